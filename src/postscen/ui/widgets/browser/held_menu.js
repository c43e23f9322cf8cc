// Keeps a menu open from the choice of a file until the server has answered with a new field.

(function () {
  if (window.postscenHoldsMenus) return;
  window.postscenHoldsMenus = true;

  const MENU = '[data-testid="stPopoverBody"]';
  const LONGEST_WAIT = 20000; // milliseconds, for a file that the browser itself refuses
  let input = null;
  let since = 0;

  function noteChoice(event) {
    const field = event.target.closest?.(`${MENU} [data-testid="stFileUploader"]`);
    if (field) [input, since] = [field.querySelector("input"), performance.now()];
  }

  function holdOpen(event) {
    if (!input?.isConnected || performance.now() - since > LONGEST_WAIT) return;
    const closes = event.key ? event.key === "Escape" : !event.target.closest?.(MENU);
    if (!closes) return;
    event.stopImmediatePropagation();
    event.preventDefault();
  }

  for (const type of ["change", "drop"]) window.addEventListener(type, noteChoice, true);
  for (const type of ["keydown", "pointerdown", "mousedown", "click"]) {
    window.addEventListener(type, holdOpen, true);
  }
})();
