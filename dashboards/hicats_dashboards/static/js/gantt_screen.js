// Between the Gantt chart's rows and distances, and pixels on the screen.
import { byId } from "./dom.js";

/** The distance and the row under a pointer, and how far across the time in view it is. */
export function placeOf({ clientX, clientY }, { margin, from, to, pixel, top, rowHeight }) {
  const frame = byId("gantt-frame").getBoundingClientRect();
  const [distance, down] = [from + (clientX - frame.left - margin.l) * pixel, clientY - frame.top - margin.t];
  return { distance, share: (distance - from) / (to - from), row: down < 0 ? null : Math.floor(top + down / rowHeight) };
}

/** Lay an element over `rows` rows of the chart, from `row` on, as far as that is in view. */
export function layOver(box, { row, rows = 1, from, to }, view) {
  const [left, right] = [Math.max(from, view.from), Math.min(to, view.to)];
  box.hidden = left > right || row < view.top - 0.5 || row > view.top + view.count - 0.5;
  Object.assign(box.style, {
    left: `${view.margin.l + (left - view.from) / view.pixel}px`,
    width: `${(right - left) / view.pixel}px`,
    top: `${view.margin.t + (row - view.top) * view.rowHeight}px`,
    height: `${rows * view.rowHeight}px`,
  });
}
