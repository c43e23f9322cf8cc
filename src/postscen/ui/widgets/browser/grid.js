// A table of number cells. A cell keeps what is typed in it until the server has answered that.

const outbox = () => window.postscenOutbox;

function make(tag, parent, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function commit(input) {
  if (!input.typedOn) return;
  const { control, row, column } = input.typedOn;
  input.typedOn = null;
  input.sent = outbox().post(control, { row, column, text: input.value });
}

function startTyping(grid, input) {
  input.typedOn ??= { control: grid.data.control, row: input.row, column: input.column };
}

function cellAt(input, down, right) {
  const lines = [...input.closest("table").querySelectorAll("tbody:not([hidden])")];
  const line = input.closest("tbody");
  const position = [...line.querySelectorAll("input")].indexOf(input);
  return lines[lines.indexOf(line) + down]?.querySelectorAll("input")[position + right];
}

function onKey(grid, input, event) {
  const down = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (down) {
    event.preventDefault();
    commit(input);
    const next = cellAt(input, down, 0) ?? input;
    next.focus();
    next.select();
  } else if (event.key === "Escape") {
    input.typedOn = null;
    input.value = input.stored;
    input.select();
    const cell = { row: input.row, column: input.column };
    if (input.ariaInvalid === "true") input.sent = outbox().post(grid.data.control, cell);
  }
}

// Several cells, as a spreadsheet copies them.
function onPaste(grid, input, event) {
  const text = event.clipboardData.getData("text").replace(/\r?\n$/, "");
  if (!/[\t\n]/.test(text)) return;
  event.preventDefault();
  const pasted = text.split(/\r?\n/).flatMap((line, down) =>
    line.split("\t").map((value, right) => [cellAt(input, down, right), value]),
  );
  if (pasted.some(([cell]) => !cell)) {
    grid.note.textContent = "Nothing was pasted, as those cells do not fit in the table from here.";
    return;
  }
  for (const [cell, value] of pasted) {
    startTyping(grid, cell);
    cell.value = value;
    commit(cell);
  }
}

function newCell(grid, line, row, column) {
  const input = make("input", make("td", line), { row, column, sent: 0, autocomplete: "off" });
  input.oninput = () => {
    grid.note.textContent = "";
    startTyping(grid, input);
  };
  input.onfocus = () => input.select();
  input.onblur = () => document.hasFocus() && commit(input); // not on leaving the window
  input.onkeydown = (event) => onKey(grid, input, event);
  input.onpaste = (event) => onPaste(grid, input, event);
  return input;
}

function newLine(grid, row) {
  const body = Object.assign(document.createElement("tbody"), { row: row.key, removedAt: 0 });
  const line = make("tr", body);
  if (grid.data.heading) body.heading = make("th", line, { scope: "row" });
  body.inputs = grid.data.columns.map((column) => newCell(grid, line, row.key, column.key));
  if (grid.data.removal) {
    body.button = make("button", make("td", line, { className: "end" }), { textContent: "✕" });
    body.button.onclick = (event) => {
      body.removedAt = outbox().click(event, grid.data.removal, { row: row.key });
      body.hidden = body.removedAt > 0;
    };
  }
  body.fault = make("td", make("tr", body), { className: "fault", role: "alert" });
  body.fault.colSpan = line.cells.length;
  return body;
}

function showCell(input, cell, column, handled) {
  input.ariaLabel = cell.label;
  input.placeholder = column.blank;
  input.stored = cell.stored;
  if (input.typedOn || input.sent > handled) return;
  input.ariaInvalid = String(Boolean(cell.fault));
  if (input.value === cell.text) return;
  input.value = cell.text;
  if (input.getRootNode().activeElement === input) input.select();
}

// Half a number must not be saved, nor vanish without a word.
function dropLine(grid, body) {
  for (const input of body.inputs.filter((own) => own.typedOn)) {
    input.typedOn = null;
    grid.note.textContent = `“${input.value}” was not saved, as its row has gone.`;
  }
  body.remove();
}

function showHeadings(grid) {
  const { heading, columns, removal } = grid.data;
  grid.table.tHead?.remove();
  const line = make("tr", grid.table.createTHead());
  if (heading) make("th", line, { textContent: heading, className: "name" });
  for (const column of columns) make("th", line, { textContent: column.title, title: column.help });
  if (removal) make("td", line, { className: "end" });
}

function showLines(grid) {
  const { rows, columns, handled, shape } = grid.data;
  const keys = new Set(rows.map((row) => row.key));
  for (const body of [...grid.table.tBodies]) {
    if (grid.shape !== shape || !keys.has(body.row)) dropLine(grid, body);
  }
  if (grid.shape !== shape) showHeadings(grid);
  grid.shape = shape;
  const bodies = new Map([...grid.table.tBodies].map((body) => [body.row, body]));
  let previous = grid.table.tHead;
  for (const row of rows) {
    const body = bodies.get(row.key) ?? newLine(grid, row);
    if (previous.nextSibling !== body) previous.after(body);
    previous = body;
    body.hidden = body.removedAt > handled;
    if (body.heading) body.heading.textContent = body.heading.title = row.title;
    if (body.button) {
      body.button.ariaLabel = body.button.title = `Delete ${row.title}`;
      body.button.disabled = rows.length === 1;
    }
    row.cells.forEach((cell, at) => showCell(body.inputs[at], cell, columns[at], handled));
    body.fault.textContent = row.cells.map((cell) => cell.fault).filter(Boolean).join(" ");
  }
}

export default function ({ data, parentElement }) {
  const frame = parentElement.querySelector(".frame");
  const grid = (frame.grid ??= {
    table: frame.querySelector("table"),
    note: parentElement.querySelector(".note"),
  });
  grid.data = data;
  grid.table.ariaLabel = data.name;
  frame.style.maxHeight = data.height ? `${data.height}px` : "";
  showLines(grid);
}
