// A plan (see gantt.py) arranged in rows, and the part of those rows that is in view.

const MOST_BARS = 3000;

/** Turn a table of `{columns, rows}` into objects. */
const records = ({ columns, rows }) => rows.map((row) => {
  const record = {};
  columns.forEach((name, index) => { record[name] = row[index]; });
  return record;
});

/** The plan's rows by machine and by order. Each has its bars in order of time. */
export function arrange(plan) {
  const orders = records(plan.orders).map((order) => ({ ...order, bars: [], closed: plan.closures, down: [] }));
  const units = records(plan.units).map((unit) => ({ ...unit, bars: [], closed: plan.gaps[unit.closed], down: plan.gaps[unit.down] }));
  const steps = records(plan.steps);
  for (const bar of records(plan.bars)) {
    bar.step = steps[bar.step];
    bar.order = orders[bar.step.order];
    bar.unit = units[bar.step.unit];
    bar.unit.bars.push(bar);
    // A changeover may pass while the order is still elsewhere.
    if (bar.kind !== "changeover") bar.order.bars.push(bar);
  }
  return { machine: units, order: orders };
}

/** Neighbours that are all narrow become one bar of this `kind`, so that drawing takes as long for any plan. */
function gather(bars, narrow, kind) {
  const gathered = [];
  let crowd = null;
  for (const bar of bars) {
    if (bar.end - bar.start > narrow) {
      gathered.push(bar);
    } else if (crowd && bar.start - crowd.end < narrow / 2) {
      crowd.end = Math.max(crowd.end, bar.end);
    } else {
      crowd = { kind, row: bar.row, start: bar.start, end: bar.end };
      gathered.push(crowd);
    }
  }
  return gathered;
}

/** What to draw of rows `first` to `last` between two positions. Bars of the `chosen` order are never gathered. */
export function inView(rows, { first, last, start, end, chosen }) {
  const visible = (from, to) => to >= start && from <= end;
  const shown = rows.slice(first, last + 1);
  const bars = shown.map((row, index) => row.bars.filter((bar) => visible(bar.start, bar.end)).map((bar) => ({ ...bar, row: first + index })));
  const crowded = bars.reduce((count, row) => count + row.length, 0) > MOST_BARS;
  const narrow = ((end - start) * shown.length) / MOST_BARS;
  const isChosen = (bar) => bar.order.name === chosen;
  const stripes = (row) => row.filter((bar) => bar.kind === "work" && bar.order.late).map((bar) => ({ ...bar, kind: "late-work" }));
  const fewer = (row, kind) => (crowded ? [...gather(row.filter((bar) => !isChosen(bar)), narrow, kind), ...row.filter(isChosen)] : row);
  const gaps = (kind) => {
    const all = shown.flatMap((row, index) =>
      row[kind].filter(([from, to]) => visible(from, to)).map(([from, to]) => ({ kind, row: first + index, start: from, end: to })));
    return all.length > MOST_BARS ? all.filter((gap) => gap.end - gap.start > narrow) : all;
  };
  return [
    ...gaps("closed"),
    ...gaps("down"),
    ...bars.flatMap((row) => [...fewer(row, "crowd"), ...fewer(stripes(row), "late-work")]),
    ...bars.flat().filter((bar) => bar.kind === "work" && bar.step.pinned).slice(0, MOST_BARS).map((bar) => ({ ...bar, kind: "pinned" })),
    ...shown.flatMap((row, index) => (row.due != null && visible(row.due, row.due) ? [{ kind: "due", row: first + index, start: row.due }] : [])),
  ];
}
