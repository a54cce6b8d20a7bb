// Positions on a plan's time axis (see timeline.py) as words, and as the times of forms and requests.
// With dates, a position is the shop's wall clock in milliseconds, read as if it were UTC.

export class Times {
  #chart;

  constructor(chart) {
    this.#chart = chart;
  }

  /** `Fri 8 Jan`, with the year if the plan starts in another. */
  day(position) {
    const date = new Date(position);
    const [weekday, day, month, year] = date.toUTCString().split(/,? /);
    const sameYear = date.getUTCFullYear() === new Date(this.#chart.span[0]).getUTCFullYear();
    return `${weekday} ${Number(day)} ${month}${sameYear ? "" : ` ${year}`}`;
  }

  time(position, seconds = this.#chart.seconds) {
    return new Date(position).toISOString().slice(11, seconds ? 19 : 16);
  }

  moment(position) {
    const { dated, suffix, repeated } = this.#chart;
    if (dated) return repeated[position] ?? `${this.day(position)} ${this.time(position)}`;
    return position.toLocaleString("en", { maximumFractionDigits: 3 }) + suffix;
  }

  /** A position as a form and the API take it. */
  value(position) {
    if (!this.#chart.dated) return Number(position.toPrecision(15));
    return new Date(position).toISOString().slice(0, position % 60_000 ? 19 : 16);
  }

  position(value) {
    return this.#chart.dated ? Date.parse(`${value}Z`) : Number(value);
  }

  /** A position moved to a round time, by no more than about `slack`. */
  rounded(position, slack) {
    const grains = this.#chart.dated
      ? [900_000, 300_000, 60_000].filter((grain) => grain <= 2 * slack).concat(this.#chart.seconds ? 1000 : 60_000)
      : [10 ** Math.floor(Math.log10(4 * slack))];
    return Math.round(position / grains[0]) * grains[0];
  }
}
