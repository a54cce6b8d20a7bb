// Keeps the first page's list of runs fresh.
import { request } from "./api.js";
import { byId, showMarkup } from "./dom.js";

const EVERY = 3000;

export function watchRuns() {
  let pages = 1;
  let shown = null;

  async function refresh() {
    try {
      const { markup } = await request(`/view/runs?pages=${pages}`);
      if (markup !== shown) showMarkup(byId("run-list"), shown = markup);
      byId("runs-trouble").hidden = true;
    } catch ({ message }) {
      Object.assign(byId("runs-trouble"), { hidden: false, textContent: message });
    }
  }

  async function poll() {
    if (!document.hidden) await refresh();
    setTimeout(poll, EVERY);
  }

  byId("run-list").addEventListener("click", ({ target }) => {
    if (target.id !== "older") return;
    pages += 1;
    refresh();
  });
  poll();
}
