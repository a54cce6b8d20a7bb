// A shop's events as they happen, on one connection for the whole page.
import { url } from "./urls.js";

const TYPES = ["open", "revised", "published", "reported", "undone"];
const RETRY_MS = 5000;
const GATHER_MS = 300;

const listeners = [];

/** Calls back with the latest type soon after any event, and with `open` whenever some may have been missed. */
export function onShopEvent(shopId, callback) {
  if (listeners.push(callback) > 1) return;
  let [source, retry, gathering, latest] = [null, null, null, null];

  function hear({ type }) {
    latest = type;
    if (gathering) return;
    gathering = setTimeout(() => {
      gathering = null;
      for (const listener of listeners) listener(latest);
    }, GATHER_MS);
  }

  // A browser has only six connections to a server, so a tab that is out of view gives its own back.
  function connect() {
    clearTimeout(retry);
    source?.close();
    if (document.hidden) return;
    source = new EventSource(url(`/api/v1/shops/${shopId}/events`));
    for (const type of TYPES) source.addEventListener(type, hear);
    source.addEventListener("error", () => {
      if (source.readyState === EventSource.CLOSED) retry = setTimeout(connect, RETRY_MS);
    });
  }

  document.addEventListener("visibilitychange", connect);
  addEventListener("online", connect);
  connect();
}
