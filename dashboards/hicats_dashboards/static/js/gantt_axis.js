// The Gantt chart's time axis, from which the hours when the whole shop is closed may be cut.
// A position is a time (see times.js). A distance is how far along the drawn axis it lies.
import { monthTicks } from "./month_ticks.js";

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const TICK_STEPS = [
  ...[1, 5, 15, 30].map((seconds) => seconds * 1000),
  ...[1, 5, 15, 30].map((minutes) => minutes * MINUTE),
  ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR),
  ...[1, 2, 7, 14].map((days) => days * DAY),
];
const A_MONDAY = 4 * DAY;
const TICK_PIXELS = 84;
const YEAR_PIXELS = 44;

/** How many of the rising values are at most `value`. */
function countUpTo(values, value) {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class TimeAxis {
  #chart;
  #cuts;
  // For each cut: its position, and its distance. `#removed[n]` is the length of the first n.
  #starts;
  #distances;
  #removed = [0];

  constructor(chart, cutting) {
    this.#chart = chart;
    this.#cuts = cutting ? chart.cuts : [];
    for (const [from, to] of this.#cuts) this.#removed.push(this.#removed.at(-1) + to - from);
    this.#starts = this.#cuts.map(([from]) => from);
    this.#distances = this.#starts.map((from, index) => from - this.#removed[index]);
  }

  distance(position) {
    const passed = countUpTo(this.#starts, position);
    return passed ? Math.max(position, this.#cuts[passed - 1][1]) - this.#removed[passed] : position;
  }

  /** At a cut, its end. */
  position(distance) {
    return distance + this.#removed[countUpTo(this.#distances, distance)];
  }

  /** The positions in view after scaling about `anchor` and moving by `shift`, both shares of the view. Null for all. */
  moved(range, whole, { scale = 1, shift = 0, anchor = 0.5 }) {
    const [start, end, earliest, latest] = [...range, ...whole].map((position) => this.distance(position));
    const length = Math.max((end - start) * scale, (latest - earliest) / 1e6, this.#chart.dated ? 1000 : 0);
    if (length >= latest - earliest) return null;
    const from = Math.max(earliest, Math.min(start + anchor * (end - start - length) + shift * length, latest - length));
    return [this.position(from), this.position(from + length)];
  }

  /** Plotly's settings for the axis between two distances. */
  layout(from, to, pixels) {
    const range = [from, to];
    if (!this.#chart.dated) return { range, nticks: Math.round(pixels / TICK_PIXELS) };
    const { times } = this.#chart;
    const showsYear = range.some((distance) => /\d{4}$/.test(times.day(this.position(distance))));
    const room = ((to - from) * (TICK_PIXELS + showsYear * YEAR_PIXELS)) / pixels;
    const step = TICK_STEPS.find((length) => length >= room);
    if (!step) {
      const [start, end] = range.map((distance) => this.position(distance));
      const months = monthTicks(start, end, ((end - start) * TICK_PIXELS) / pixels);
      return { range, tickvals: months.map(({ position }) => this.distance(position)), ticktext: months.map(({ label }) => label) };
    }
    const ticks = this.#ticks(range, step, room);
    const text = (position, index) => {
      const day = times.day(position);
      if (step >= DAY) return day;
      return `${index && day === times.day(ticks[index - 1]) ? "" : day}<br>${times.time(position, step < MINUTE)}`;
    };
    return { range, tickvals: ticks.map((position) => this.distance(position)), ticktext: ticks.map(text) };
  }

  /** The starts of the plan and of days come first, moved to when the shop opens, and hours where there is room between them. */
  #ticks(range, step, room) {
    const [start, end] = range.map((distance) => this.position(distance));
    const ticks = start === this.#chart.span[0] && step >= HOUR ? [range[0]] : [];
    for (const length of step < DAY ? [DAY, step] : [step]) {
      for (let at = Math.ceil((start - A_MONDAY) / length) * length + A_MONDAY; at <= end; at += length) {
        const distance = this.distance(at);
        const shown = length >= DAY || this.position(distance) === at;
        if (shown && ticks.every((other) => Math.abs(other - distance) >= 0.8 * room)) ticks.push(distance);
      }
    }
    return ticks.sort((one, other) => one - other).map((distance) => this.position(distance));
  }
}
