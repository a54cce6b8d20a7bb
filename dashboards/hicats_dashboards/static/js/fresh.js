// Keeps a part of a page up to date by asking the server for its markup.
import { request } from "./api.js";
import { showMarkup } from "./dom.js";

// A tablet that leaves the network may never get an answer, nor an error.
const PATIENCE = 60_000;

/** Say this in a notice, which hides while there is nothing to say. A screen reader hears each sentence once. */
export function say(notice, sentence) {
  if (notice.textContent !== sentence) notice.textContent = sentence;
  notice.hidden = !sentence;
}

/**
 * Fills `container` from `address()` now, and `every` ms while the tab is in view, until an answer is `settled`.
 * A failure is told in `trouble`, and the last markup stays. Returns a function that asks again at once.
 */
export function keepFresh(container, address, { every, trouble, onAnswer = () => {} }) {
  let [shown, latest, timer] = [null, 0, null];

  async function refresh() {
    clearTimeout(timer);
    const turn = ++latest;
    const answer = await request(address(), { signal: AbortSignal.timeout(PATIENCE) }).catch((refusal) => ({ refusal }));
    if (turn !== latest) return;
    if (!answer.settled) timer = setTimeout(() => document.hidden || refresh(), every);
    if (answer.refusal) return say(trouble, `${answer.refusal.message}${shown ? " What you see may be out of date." : ""}`);
    say(trouble, "");
    if (answer.markup !== shown) showMarkup(container, shown = answer.markup);
    onAnswer(answer);
  }

  document.addEventListener("visibilitychange", () => document.hidden || refresh());
  refresh();
  return refresh;
}
