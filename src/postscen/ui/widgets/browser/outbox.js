// Numbers what the user does, and sends it until the page says that it has been handled.
// It runs as the body of a function of `session`, before any control is drawn.

const DOUBLE_CLICK = 600; // milliseconds
const LONGEST_WAIT = 20000; // for a page that never finishes drawing

const isFirstLoad = !window.postscenOutbox;
const outbox = (window.postscenOutbox ??= { count: 0, sent: 0, events: [], lastClick: null });
outbox.session = session;

function handled() {
  const receipt = document.querySelector(`[data-receipt="${outbox.session}"]`);
  return Number(receipt?.dataset.handled ?? 0);
}

outbox.post = (control, content = {}) => {
  const done = handled();
  outbox.events = outbox.events.filter((e) => e.session === outbox.session && e.number > done);
  outbox.events.push({ session: outbox.session, number: ++outbox.count, control, ...content });
  outbox.sendWaiting();
  return outbox.count;
};

outbox.sendWaiting = () => {
  if (!window.postscenSend || outbox.sent === outbox.count) return;
  outbox.sent = outbox.count;
  window.postscenSend([...outbox.events]);
};

function named(element, prefix) {
  return element.className.match(new RegExp(`st-key-${prefix}-([0-9a-f]+)`))[1];
}

// What each field of a form shows: its input's text, or the options picked in it.
function fieldTexts() {
  const texts = {};
  for (const field of document.querySelectorAll('[class*="st-key-field-"]')) {
    const input = field.querySelector("input");
    if (!input) continue;
    const picked = [];
    const walker = document.createTreeWalker(field, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const node = walker.currentNode;
      if (!node.parentElement.closest("label")) picked.push(node.data);
    }
    texts[named(field, "field")] = { text: input.value, picked };
  }
  return texts;
}

// The same click counts again only after another action, or once the first has been answered.
function isRepeat(control) {
  const last = outbox.lastClick;
  if (last?.control !== control || last.number !== outbox.count) return false;
  const waited = performance.now() - last.time;
  return waited < DOUBLE_CLICK || (handled() < last.number && waited < LONGEST_WAIT);
}

outbox.click = (event, control, content, mayRepeat = false) => {
  if (event.detail > 1 || (!mayRepeat && isRepeat(control))) return 0;
  const number = outbox.post(control, content);
  outbox.lastClick = { control, number, time: performance.now() };
  return number;
};

function onClick(event) {
  const button = event.target.closest?.("button");
  const holder = button?.closest('[class*="st-key-act-"]');
  if (!holder) {
    if (button && event.detail > 1) event.stopPropagation();
    return;
  }
  event.stopPropagation();
  const mayRepeat = holder.className.includes("-repeats");
  const fields = fieldTexts();
  const seen = JSON.stringify(fields);
  if (outbox.lastFields !== seen) outbox.lastClick = null;
  outbox.lastFields = seen;
  outbox.click(event, named(holder, "act"), { fields }, mayRepeat);
}

if (isFirstLoad) document.addEventListener("click", onClick, true);
