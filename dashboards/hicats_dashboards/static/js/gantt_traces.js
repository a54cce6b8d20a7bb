// The marks in view, poured into the traces that figures.py has styled.
import { asLabel } from "./plot.js";

const FADED = 0.16;
const LETTER_PIXELS = 6.6;

// Positions on a date axis are the shop's wall clock read as UTC. Plotly would move a number into the browser's zone.
export const toAxis = (plan, position) => (plan.dated ? new Date(position).toISOString().slice(0, -1) : position);

const BELONGS = {
  "late-work": (mark) => mark.kind === "work" && mark.order.late,
  pinned: (mark) => mark.kind === "work" && mark.step.pinned,
};

/** One trace for each kind of mark, and the marks behind each trace's points. */
export function ganttTraces(plan, marks, { start, end, pixels, chosen, rowsBy }) {
  const pixel = (end - start) / pixels;
  const from = (mark) => Math.max(mark.start, start);
  const length = (mark) => Math.max(Math.min(mark.end, end) - from(mark), 2 * pixel);
  const opacity = (mark) => (chosen === null || mark.order?.name === chosen ? 1 : FADED);
  const label = (mark) => {
    const { name } = rowsBy === "machine" ? mark.order : mark.unit;
    const fits = length(mark) / pixel > name.length * LETTER_PIXELS + 6;
    return fits && opacity(mark) === 1 ? asLabel(name) : "";
  };

  const groups = plan.traces.map(({ name }) => marks.filter(BELONGS[name] ?? ((mark) => mark.kind === name)));
  const traces = structuredClone(plan.traces).map((trace, index) => {
    const group = groups[index];
    const starts = group.map((mark) => toAxis(plan, from(mark)));
    Object.assign(trace, { y: group.map((mark) => mark.row) }, trace.type === "bar" ? { base: starts, x: group.map(length) } : { x: starts });
    if (chosen !== null && !["closed", "down", "due"].includes(trace.name)) trace.marker.opacity = group.map(opacity);
    if (trace.name === "work") {
      trace.marker.color = group.map((mark) => mark.order.colour);
      trace.text = group.map(label);
    }
    return trace;
  });
  return { traces, groups };
}
