// The slider that takes the page through a run's kept plans.
import { byId } from "./dom.js";
import { length } from "./run_status.js";

const [WHOLE_REPLAY, LONGEST_FRAME] = [8000, 700];
const slider = byId("history");

export class Replay {
  /** The id of the plan that is wanted; null for the best, whichever that is. */
  wanted = null;
  #plans = [];
  #playing = false;
  #timer = null;
  #onChange;

  constructor(onChange) {
    this.#onChange = onChange;
    slider.addEventListener("input", () => {
      this.#play(false);
      this.#go(slider.valueAsNumber);
    });
    byId("play").addEventListener("click", () => {
      this.#play(!this.#playing);
      if (this.#playing) this.#go(this.wanted === null ? 0 : slider.valueAsNumber + 1);
    });
  }

  /** A plan has been drawn. The slider keeps its stops while it is in use, and a replay goes no faster than the drawing. */
  shown({ id, kept }) {
    if (this.wanted === null) {
      this.#plans = kept;
      slider.max = kept.length - 1;
      this.#describe(kept.length - 1);
      byId("replay").hidden = kept.length < 2;
    } else if (this.#playing && id === this.wanted) {
      clearTimeout(this.#timer);
      this.#timer = setTimeout(() => this.#go(slider.valueAsNumber + 1), Math.min(WHOLE_REPLAY / this.#plans.length, LONGEST_FRAME));
    }
  }

  /** Back to the best plan. */
  leave() {
    this.#go(this.#plans.length - 1);
  }

  #play(playing) {
    this.#playing = playing;
    clearTimeout(this.#timer);
    byId("play").textContent = playing ? "Pause" : "Replay";
  }

  #go(index) {
    const atBest = index >= this.#plans.length - 1;
    if (atBest) this.#play(false);
    this.wanted = atBest ? null : this.#plans[index].id;
    this.#describe(index);
    this.#onChange();
  }

  #describe(index) {
    const { seconds } = this.#plans[index];
    const found = `found after ${seconds < 10 ? `${seconds.toFixed(1)} s` : length(Math.round(seconds))}`;
    const words = this.wanted === null ? `The best plan, ${found}` : `Plan ${index + 1} of ${this.#plans.length}, ${found}`;
    Object.assign(slider, { value: index, ariaValueText: words });
    byId("replayed").textContent = words;
    byId("plan").classList.toggle("replaying", this.wanted !== null);
  }
}
