// Reports on their way to the server. Each is stored before it is sent, and sent with one key until it is answered.
import { request } from "./api.js";
import { freshKey } from "./dom.js";

const RETRY_MS = 3000;
const PATIENCE_MS = 15_000;
// Any other failure may pass: no connection, a server that is restarting, a session that has ended.
const FINAL_STATUSES = [400, 404, 409, 413, 422];

/** Where the browser allows no storage, reports last as long as the page. */
function storage() {
  try {
    localStorage.setItem("hicats:probe", "");
    localStorage.removeItem("hicats:probe");
    return localStorage;
  } catch {
    return {};
  }
}

/**
 * An entry is `{ report }`, or `{ undo }` with a report's id. One that is `withdrawn` may have arrived
 * all the same, so it is sent to learn its id, and then undone.
 */
export class Outbox {
  #stored = storage();
  #sending = false;
  #retry = null;
  #path;
  #listener;
  isStuck = false;

  /** The listener is told of each entry that is `delivered` or `refused`, and whenever the outbox has `changed`. */
  constructor(shopId, listener) {
    [this.#path, this.#listener] = [`/api/v1/shops/${shopId}/reports`, listener];
    addEventListener("online", () => this.send());
    addEventListener("storage", () => listener.changed());
  }

  /** Oldest first. Each has an item of its own, so that two tabs never overwrite each other's. */
  get entries() {
    const names = Object.keys(this.#stored).filter((name) => name.startsWith(this.#name("")));
    return names.map((name) => JSON.parse(this.#stored[name])).sort((one, other) => one.turn - other.turn);
  }

  /** Add an entry, or replace the one with its key. */
  put(entry) {
    const whole = { key: freshKey(), turn: (this.entries.at(-1)?.turn ?? 0) + 1, ...entry };
    this.#stored[this.#name(whole.key)] = JSON.stringify(whole);
    this.#listener.changed();
    this.send();
  }

  async send() {
    if (this.#sending) return;
    clearTimeout(this.#retry);
    this.#sending = true;
    let [entry] = this.entries;
    while (entry && (await this.#settle(entry))) [entry] = this.entries;
    [this.#sending, this.isStuck] = [false, Boolean(entry)];
    if (entry) this.#retry = setTimeout(() => this.send(), RETRY_MS);
    this.#listener.changed();
  }

  #name(key) {
    return `hicats:${this.#path}:${key}`;
  }

  /** Whether the entry got its answer. */
  async #settle(entry) {
    const [name, signal] = [this.#name(entry.key), AbortSignal.timeout(PATIENCE_MS)];
    let answer;
    try {
      answer = entry.undo
        ? await request(`${this.#path}/${entry.undo}`, { method: "DELETE", signal })
        : await request(this.#path, {
            method: "POST",
            json: entry.report,
            headers: { "Idempotency-Key": entry.key },
            signal,
          });
    } catch (refusal) {
      if (!FINAL_STATUSES.includes(refusal.status)) return false;
      delete this.#stored[name];
      if (!entry.withdrawn) this.#listener.refused(entry, refusal.message);
      return true;
    }
    const { withdrawn, report, ...rest } = JSON.parse(this.#stored[name] ?? "{}");
    if (withdrawn && report) {
      this.#stored[name] = JSON.stringify({ ...rest, undo: answer.id });
    } else {
      delete this.#stored[name];
      this.#listener.delivered({ ...entry, id: answer?.id });
    }
    return true;
  }
}
