// One table of text cells, which is typed in and pasted into as a spreadsheet is.
import { mayWrite } from "./api.js";
import { byId, element } from "./dom.js";
import { headedColumns, pastedCells, unfoldedMatrix } from "./pasted_cells.js";

const ROWS_AT_FIRST = 100;
const EXAMPLES = { days: "Mon-Fri", time: "hh:mm", day: "yyyy-mm-dd", moment: "yyyy-mm-dd hh:mm" };

export class CellGrid {
  #table = byId("grid");
  #editor;
  #name;
  #most = ROWS_AT_FIRST;
  // The rows in view. The last is blank, and joins the table when it is typed in.
  #shown = [];

  /** The editor has `layout`, `tables`, `faultAt(row, column)`, `edit(change, cell)` and `refuse(sentence)`. */
  constructor(editor) {
    this.#editor = editor;
    this.#table.addEventListener("input", ({ target }) => this.#type(target));
    this.#table.addEventListener("paste", (event) => this.#paste(event));
    this.#table.addEventListener("keydown", (event) => this.#move(event));
    this.#table.addEventListener("click", ({ target }) => target.matches("button") && this.#remove(target));
    byId("filter").addEventListener("input", () => this.draw());
    byId("more-rows").addEventListener("click", () => {
      this.#most *= 5;
      this.draw();
    });
  }

  get #rows() {
    return this.#editor.tables[this.#name];
  }

  get #fields() {
    return this.#editor.layout[this.#name];
  }

  show(name) {
    [this.#name, this.#most, byId("filter").value] = [name, ROWS_AT_FIRST, ""];
    this.draw();
  }

  /** A row with a fault is always in view. */
  draw() {
    const matching = this.#matching();
    const wanted = new Set(matching.slice(0, this.#most));
    const isFaulty = (row) => row.some((_, column) => this.#editor.faultAt(row, column));
    const numbered = [...this.#rows.entries()].filter(([, row]) => wanted.has(row) || isFaulty(row));
    const headings = this.#fields.map(({ heading, kind }) =>
      element("th", { scope: "col", className: kind }, heading),
    );
    this.#shown = [];
    this.#table.replaceChildren(
      element(
        "thead",
        {},
        element("tr", {}, element("td"), ...headings, element("td", { className: "writes" })),
      ),
      element("tbody"),
    );
    for (const [index, row] of numbered) this.#addLine(row, index + 1);
    if (mayWrite) this.#addBlankLine();
    byId("filter").hidden = this.#rows.length < 15 && !byId("filter").value;
    byId("more-rows").hidden = matching.length <= this.#most;
    byId("more-rows").textContent = `Show more of the ${matching.length.toLocaleString("en")} rows`;
  }

  focus(row, column) {
    this.#input(this.#shown.indexOf(row), column)?.focus();
  }

  #matching() {
    const text = byId("filter").value.trim().toLowerCase();
    return this.#rows.filter((row) => row.some((cell) => cell.toLowerCase().includes(text)));
  }

  #input(line, column) {
    return this.#table.tBodies[0].rows[line]?.cells[column + 1].firstChild;
  }

  #placeOf(control) {
    return [control.closest("tr").sectionRowIndex, control.parentElement.cellIndex - 1];
  }

  #addBlankLine() {
    const blank = this.#fields.map(() => "");
    this.#addLine(blank, this.#rows.length + 1);
  }

  #addLine(row, number) {
    const cells = this.#fields.map(({ heading, kind, refers_to: names }, column) => {
      const fault = this.#editor.faultAt(row, column);
      const input = element("input", { value: row[column], readOnly: !mayWrite, autocomplete: "off" });
      Object.assign(input, { ariaLabel: `${heading}, row ${number}`, placeholder: EXAMPLES[kind] ?? "" });
      if (fault) Object.assign(input, { ariaInvalid: true, title: fault });
      if (names) input.setAttribute("list", `names-${names}`);
      return element("td", {}, input);
    });
    const remove = element(
      "button",
      { className: "close", type: "button", ariaLabel: `Remove row ${number}` },
      "×",
    );
    const heading = element("th", { scope: "row" }, String(number));
    this.#table.tBodies[0].append(
      element("tr", {}, heading, ...cells, element("td", { className: "writes" }, remove)),
    );
    this.#shown.push(row);
  }

  #type(input) {
    const [line, column] = this.#placeOf(input);
    const row = this.#shown[line];
    this.#editor.edit(() => {
      row[column] = input.value;
      if (line < this.#shown.length - 1) return;
      this.#rows.push(row);
      this.#addBlankLine();
    }, input);
    Object.assign(input, { ariaInvalid: null, title: "" });
  }

  #remove(button) {
    const [line] = this.#placeOf(button);
    this.#editor.edit(() => this.#rows.splice(this.#rows.indexOf(this.#shown[line]), 1));
    this.draw();
    this.#input(line, 0)?.focus();
  }

  #move(event) {
    const step = { ArrowUp: -1, ArrowDown: 1, Enter: event.shiftKey ? -1 : 1 }[event.key];
    // In a cell with a list of names, the arrows choose from the list.
    if (!step || !event.target.matches("input") || (event.target.list && event.key !== "Enter")) return;
    const [line, column] = this.#placeOf(event.target);
    event.preventDefault();
    this.#input(line + step, column)?.focus();
    this.#input(line + step, column)?.select();
  }

  /** Cells go down from the cursor, over the rows that the filter lets through, and then into new rows. */
  #paste(event) {
    const text = event.clipboardData.getData("text/plain");
    if (!mayWrite || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    const [line, column] = this.#placeOf(event.target);
    const [cells, columns] = this.#laidOut(pastedCells(text), column);
    const stray = cells.flatMap((row) => row.filter((cell, at) => cell && !this.#fields[columns[at]]));
    if (stray.length)
      return this.#editor.refuse(`Nothing was pasted: this table has no column for “${stray[0]}”.`);
    const [first, matching] = [this.#shown[line], this.#matching()];
    const targets = matching.includes(first) ? matching.slice(matching.indexOf(first)) : [];
    this.#editor.edit(() => {
      for (const [index, values] of cells.entries()) {
        if (!targets[index]) this.#rows.push(this.#fields.map(() => ""));
        const row = targets[index] ?? this.#rows.at(-1);
        for (const [at, cell] of values.entries()) if (this.#fields[columns[at]]) row[columns[at]] = cell;
      }
    });
    this.draw();
    this.#input(line, column)?.focus();
  }

  /** The rows to paste, and the column that each of their cells goes to. */
  #laidOut(cells, column) {
    const matrix = this.#name === "Changeovers" && unfoldedMatrix(cells);
    if (matrix) return [matrix, [1, 2, 3]];
    const headed = headedColumns(cells, this.#fields);
    return headed ? [cells.slice(1), headed] : [cells, this.#fields.map((_, at) => column + at)];
  }
}
