// Follows a run: a snapshot, then its events from there on. After any break it simply starts over.
import { Refusal, request } from "./api.js";
import { paced } from "./pacing.js";

const CHANGES = ["started", "compiling", "searching", "improved", "stop_requested", "handed_over"];
const ENDINGS = ["finished", "failed"];
const [FIRST_WAIT, LONGEST_WAIT] = [500, 5000];

export class RunFeed {
  #view;
  #events;
  #listener;
  #source = null;
  #retry = null;
  #wait = FIRST_WAIT;
  // Counts connections, so that a late answer to an earlier one is dropped.
  #turn = 0;

  /** The listener has `status(status)`, `course(soFar)`, `progress(event)`, `improved(event)` and `trouble(refusal)`. */
  constructor(id, listener) {
    this.#view = `/runs/${id}/view`;
    this.#events = `/api/v1/runs/${id}/events`;
    this.#listener = listener;
    // A browser has six connections to a host, so only a visible tab may hold one.
    document.addEventListener("visibilitychange", () => (document.hidden ? this.#close() : this.#open()));
    addEventListener("offline", () => this.#open());
    this.#open();
  }

  /** Give up the connection after a request has failed, and try again. */
  recover(refusal) {
    if (!(refusal instanceof Refusal)) throw refusal;
    this.#close();
    this.#listener.trouble(refusal);
    if (refusal.status !== 404) this.#openLater();
  }

  #openLater() {
    if (!document.hidden) this.#retry = setTimeout(() => this.#open(), this.#wait);
    this.#wait = Math.min(2 * this.#wait, LONGEST_WAIT);
  }

  #close() {
    this.#turn += 1;
    clearTimeout(this.#retry);
    this.#source?.close();
    this.#source = null;
  }

  async #ask(path, use) {
    const turn = this.#turn;
    try {
      const answer = await request(`${this.#view}/${path}`);
      if (turn === this.#turn) use(answer);
    } catch (refusal) {
      if (turn === this.#turn) this.recover(refusal);
    }
  }

  #refresh = paced(() => this.#ask("status", (status) => this.#listener.status(status)), { least: 400, factor: 10 });

  #open() {
    this.#close();
    this.#ask("snapshot", ({ course, ...status }) => {
      this.#listener.course(course);
      this.#listener.status(status);
      if (status.going && !document.hidden) this.#stream(status.run.last_event);
    });
  }

  #stream(after) {
    this.#source = new EventSource(`${this.#events}?after=${after}`);
    this.#source.addEventListener("open", () => { this.#wait = FIRST_WAIT; });
    this.#source.addEventListener("generations", ({ data }) => this.#listener.progress(JSON.parse(data)));
    this.#source.addEventListener("improved", ({ data }) => this.#listener.improved(JSON.parse(data)));
    for (const type of CHANGES) this.#source.addEventListener(type, () => this.#refresh());
    for (const type of ENDINGS) this.#source.addEventListener(type, () => this.#open());
    this.#source.addEventListener("error", () => {
      this.#close();
      this.#openLater();
    });
  }
}
