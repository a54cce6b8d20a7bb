// Cells that were copied from a spreadsheet.

// A cell with a tab, a line break or a quotation mark comes in quotation marks.
const CELL = /(?:"((?:[^"]|"")*)"(?=\t|\n)|([^\t\n]*))([\t\n])/gy;

export function pastedCells(text) {
  const rows = [[]];
  for (const [, quoted, bare, end] of `${text.replace(/\r\n?/g, "\n").replace(/\n+$/, "")}\n`.matchAll(
    CELL,
  )) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? bare).replace(/\s+/g, " ").trim());
    if (end === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}

const folded = (heading) =>
  heading
    .replace(/\(min\)/, "")
    .trim()
    .toLowerCase();

/** The column that each cell of the first row names, if that row is headings. One that names none gets -1. */
export function headedColumns([first], fields) {
  const columns = first.map((cell) => fields.findIndex(({ heading }) => folded(heading) === folded(cell)));
  const named = columns.filter((column) => column >= 0).length;
  return named > first.length / 2 ? columns : null;
}

/** A matrix with the family before down its side and the same families across, as rows of from, to and time. */
export function unfoldedMatrix([[, ...across], ...rows]) {
  const down = new Set(rows.map(([family]) => family));
  if (across.length < 2 || down.size < rows.length) return null;
  if (!across.every((family) => family && down.has(family))) return null;
  return rows.flatMap(([from, ...times]) =>
    across.map((to, column) => [from, to, times[column] ?? ""]).filter(([, , time]) => time && time !== "-"),
  );
}
