// The mouse or a finger on the Gantt chart: pointing, clicking, zooming, and dragging a step to pin it.
import { describe, stepTitle } from "./chart_data.js";
import { byId } from "./dom.js";
import { workLength } from "./gantt_marks.js";
import { layOver, placeOf } from "./gantt_screen.js";
import { hideTooltip, showTooltip } from "./tooltip.js";

// Where marks overlap, the first of these kinds is meant.
const POINTABLE = ["wanted", "work", "ahead", "faded", "changeover", "crowd", "pause"];
const SHORTEST_DRAG = 5;
const [frame, ghost] = [byId("gantt-frame"), byId("ghost")];

function markAt({ marks, view }, { distance, row, share }) {
  if (share < 0 || share > 1) return undefined;
  const within = (slack) => marks.filter((mark) => mark.row === row && mark.from - slack <= distance && distance <= mark.to + slack);
  return [within(0), within(2 * view.pixel)].flatMap((near) => POINTABLE.map((kind) => near.find((mark) => mark.kind === kind))).find(Boolean);
}

// Each kind of drag has `move(place, event)`, and `drop()` if letting go does something.

function zoomDrag(gantt, start) {
  let shares;
  ghost.className = "band";
  return {
    move({ share, distance }) {
      shares = [start.share, share].map((one) => Math.max(0, Math.min(one, 1))).sort((one, other) => one - other);
      const { top: row, count: rows } = gantt.view;
      layOver(ghost, { row, rows, from: Math.min(start.distance, distance), to: Math.max(start.distance, distance) }, gantt.view);
    },
    drop() {
      const scale = shares[1] - shares[0];
      if (scale > 0.005) gantt.move({ scale, shift: shares[0] / scale, anchor: 0 });
    },
  };
}

function panDrag(gantt, { share: last }) {
  return {
    move({ share }) {
      gantt.move({ shift: last - share });
      last = share;
    },
  };
}

function pinDrag(gantt, start, { step, kind, from: since }, onPin) {
  const grip = start.distance - (kind === "wanted" ? since : gantt.view.axis.distance(step.start));
  let pin;
  return {
    move({ distance, row: pointed }, event) {
      const { view } = gantt;
      const { axis, chart: { times, span }, rows, rowsBy, first, last } = view;
      const row = rowsBy === "machine" ? Math.max(first, Math.min(pointed ?? first, last, rows.length - 1)) : start.row;
      const unit = rowsBy === "machine" ? rows[row] : step.unit;
      const wish = Math.max(span[0], times.rounded(axis.position(distance - grip), view.pixel));
      // Work can't start while its machine is closed. The chart's end cuts off the last closure, and is no opening.
      const position = unit.closed.find(([closes, opens]) => closes <= wish && wish < opens && opens < span[1])?.[1] ?? wish;
      const [from, able] = [axis.distance(position), step.machines.includes(unit.machine)];
      pin = { job: step.order.name, step: step.number, machine: unit.machine, unit: unit.number, start: times.value(position) };
      ghost.className = able ? "bar" : "bar refused";
      layOver(ghost, { row, from, to: from + workLength(step, axis) }, view);
      const where = able ? [["Pin to", unit.name], ["Start", times.moment(position)]] : [["Runs only on", step.machines.join(" or ")]];
      showTooltip(event, stepTitle(step), where);
    },
    drop: () => onPin(pin),
  };
}

/** `actions` has `pick(step)`, and `pin(pin)` where steps may be pinned. */
export function watchPointer(gantt, actions) {
  let press = null;
  const movable = (mark) => actions.pin && mark?.step && !mark.step.begun && !["changeover", "pause"].includes(mark.kind);

  function beginDrag({ place, mark, event }) {
    // A finger moves the time in view, unless it is on the chosen order.
    const touch = event.pointerType === "touch";
    if (movable(mark) && !event.shiftKey && (!touch || gantt.view.kept(mark.step))) return pinDrag(gantt, place, mark, actions.pin);
    return touch ? panDrag(gantt, place) : zoomDrag(gantt, place);
  }

  function release() {
    press = null;
    ghost.hidden = true;
    hideTooltip();
  }

  frame.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !gantt.view) return;
    const place = placeOf(event, gantt.view);
    press = { event, place, mark: markAt(gantt, place), drag: null };
    frame.setPointerCapture(event.pointerId);
  });
  frame.addEventListener("pointermove", (event) => {
    if (!gantt.view) return;
    const place = placeOf(event, gantt.view);
    if (press) {
      if (Math.hypot(event.clientX - press.event.clientX, event.clientY - press.event.clientY) > SHORTEST_DRAG) press.drag ??= beginDrag(press);
      press.drag?.move(place, event);
      return;
    }
    const mark = markAt(gantt, place);
    frame.style.cursor = movable(mark) ? "grab" : mark?.step ? "pointer" : "";
    if (mark) showTooltip(event, ...describe(mark, gantt.view.chart.times));
    else hideTooltip();
  });
  frame.addEventListener("pointerup", () => {
    const { drag, mark } = press ?? {};
    release();
    if (drag) drag.drop?.();
    else if (mark?.step) actions.pick(mark.step);
  });
  for (const type of ["pointercancel", "pointerleave"]) frame.addEventListener(type, release);
  addEventListener("keydown", ({ key }) => key === "Escape" && release());
  frame.addEventListener("dblclick", (event) => markAt(gantt, placeOf(event, gantt.view))?.step || gantt.move({ scale: Infinity }));
  frame.addEventListener("wheel", (event) => {
    const sideways = Math.abs(event.deltaX) > Math.abs(event.deltaY) || event.shiftKey;
    if (!event.ctrlKey && !sideways) return;
    event.preventDefault();
    // Browsers send a pinch on a touchpad as the wheel with Ctrl.
    if (event.ctrlKey) gantt.move({ scale: 2 ** Math.max(-0.5, Math.min(event.deltaY / 50, 0.5)), anchor: placeOf(event, gantt.view).share });
    else gantt.move({ shift: (event.deltaX || event.deltaY) / frame.clientWidth });
  }, { passive: false });
  gantt.addEventListener("draw", () => press || hideTooltip());
}
