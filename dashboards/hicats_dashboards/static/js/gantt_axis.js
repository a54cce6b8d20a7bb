// The Gantt chart's time axis, from which the hours when the whole shop is closed may be cut.

// How much each control scales the time in view, and how far it moves it.
const MOVES = new Map([
  ["+", [0.5, 0]], ["=", [0.5, 0]], ["-", [2, 0]], ["0", [Infinity, 0]], ["ArrowLeft", [1, -0.3]], ["ArrowRight", [1, 0.3]],
]);

export class TimeAxis {
  #plan;
  #cuts;

  constructor(plan, cutting) {
    this.#plan = plan;
    this.#cuts = cutting ? plan.cuts : [];
  }

  /** Positions with dates are the shop's wall clock read as UTC. Plotly would move a number into the browser's zone. */
  value(position) {
    return this.#plan.dated ? new Date(position).toISOString().slice(0, -1) : position;
  }

  position(value) {
    return this.#plan.dated ? Date.parse(value.replace(/[ T](.*)/, "T$1Z")) : value;
  }

  /** How far along the drawn axis a position is. */
  along(position) {
    return this.#cuts.reduce((left, [from, to]) => left - Math.max(0, Math.min(position, to) - from), position);
  }

  #positionAlong(distance) {
    return this.#cuts.reduce((position, [from, to]) => (position >= from ? position + to - from : position), distance);
  }

  /** Plotly drops what lies in a cut, so that moves to the cut's end. */
  outsideCuts(position) {
    return this.#positionAlong(this.along(position));
  }

  layout(range) {
    const values = (positions) => positions.map((position) => this.value(position));
    return { range: values(range), rangebreaks: this.#cuts.map((cut) => ({ bounds: values(cut) })) };
  }

  /** The range after a control is used: null for the whole plan, undefined if it is no control. */
  moved(range, control) {
    if (!MOVES.has(control)) return undefined;
    const [scale, shift] = MOVES.get(control);
    const [start, end, earliest, latest] = [...range, ...this.#plan.span].map((position) => this.along(position));
    const length = Math.max((end - start) * scale, (latest - earliest) / 1e6, this.#plan.dated ? 1000 : 0);
    if (length >= latest - earliest) return null;
    const from = Math.max(earliest, Math.min((start + end - length) / 2 + shift * length, latest - length));
    return [this.#positionAlong(from), this.#positionAlong(from + length)];
  }
}
