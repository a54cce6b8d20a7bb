// The marks in view, poured into the traces that figures.py has styled, and what each says on hover.
import { asLabel, textWidth } from "./plot.js";

const FADED = 0.16;

/** One trace for each kind of mark, and the marks behind each trace's points. */
export function ganttTraces(plan, marks, { axis, start, end, pixels, chosen, rowsBy }) {
  const pixel = (axis.along(end) - axis.along(start)) / pixels;
  const from = (mark) => axis.outsideCuts(Math.max(mark.start, start));
  const length = (mark) => Math.max(Math.min(mark.end, end) - from(mark), 2 * pixel);
  const opacity = (mark) => (chosen === null || mark.order?.name === chosen ? 1 : FADED);
  const label = (mark) => {
    const names = rowsBy === "machine" ? [mark.order.name, mark.order.short] : [mark.unit.name];
    const fitting = names.find((name) => textWidth(name, `11px ${plan.layout.font.family}`) + 3 < length(mark) / pixel);
    return fitting && opacity(mark) === 1 ? asLabel(fitting) : "";
  };

  const groups = plan.traces.map(({ name }) => marks.filter((mark) => mark.kind === name));
  const traces = structuredClone(plan.traces).map((trace, index) => {
    const group = groups[index];
    const starts = group.map((mark) => axis.value(from(mark)));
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

/** The title and the facts to show when a mark is pointed at. */
export function describe({ kind, order, step, unit }) {
  if (kind === "crowd") return ["Many short steps", [["To see them", "zoom in"]]];
  if (kind === "changeover") return [`Changeover, ${step.changeover}`, [["Machine", unit.name], ["Before", `${order.name} · ${step.name}`]]];
  return [`${order.name} · ${step.name}`, [
    ["Machine", unit.name],
    ["Starts", step.pinned ? `${step.starts} (pinned)` : step.starts],
    ["Ends", step.ends],
    ["Work", step.work],
    ["Paused", step.paused],
    ["Changeover", step.changeover],
    ["Order", order.standing],
  ]];
}
