// Load by week: kept fresh while it is in sight, walked with the arrow keys, and a way into the Gantt chart.
import { request } from "./api.js";
import { byId, element, showMarkup } from "./dom.js";
import { paced } from "./pacing.js";
import { gantt, shown } from "./plan.js";

const MOVES = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

// Adding up a larger plan's loads holds up the page's other questions, so it waits to be looked at.
const MOST_OPERATIONS_UNSEEN = 5000;

const card = byId("weekly-load");
const clamped = (value, least, most) => Math.min(Math.max(value, least), most);

function openChart(cell) {
  const { kind, id } = cell.parentElement.dataset;
  const name = JSON.parse(id);
  const span = JSON.parse(card.querySelector("thead tr").cells[cell.cellIndex].dataset.span);
  const machine = kind === "machine" ? name : "";
  byId("only-machine").value = machine;
  byId("rows-by").querySelector(`[value=${kind}]`).checked = true;
  gantt.set({ rowsBy: kind, machine });
  gantt.lookAt(span, name);
  byId("gantt-card").scrollIntoView({ block: "nearest" });
  byId("gantt-rows").focus({ preventScroll: true });
}

function step(cell, [down, right]) {
  const { rows } = cell.closest("tbody");
  const { cells } = rows[clamped(cell.parentElement.sectionRowIndex + down, 0, rows.length - 1)];
  cells[clamped(cell.cellIndex + right, 1, cells.length - 1)].firstElementChild.focus();
}

/** Returns what to call whenever another plan is shown. */
export function watchHeatMap(runId, operations) {
  let [grain, inSight, drawn] = ["week", false, null];
  const refresh = paced(
    async () => {
      const query = `${new URLSearchParams({ plan: shown.view?.id, grain })}`;
      const isWanted = inSight || (!drawn && operations <= MOST_OPERATIONS_UNSEEN);
      if (!isWanted || !shown.view || query === drawn) return;
      try {
        showMarkup(card, (await request(`/runs/${runId}/view/load?${query}`)).markup);
        drawn = query;
      } catch ({ message }) {
        if (!drawn) card.replaceChildren(element("p", { className: "notice warn" }, message));
      }
    },
    { least: 1000, most: 10_000, factor: 20 },
  );

  new IntersectionObserver((changes) => {
    inSight = changes.at(-1).isIntersecting;
    if (inSight) refresh(true);
  }).observe(card);
  card.addEventListener("change", ({ target }) => {
    grain = target.value;
    refresh(true);
  });
  card.addEventListener(
    "click",
    ({ target }) => target.matches("td button") && openChart(target.parentElement),
  );
  card.addEventListener("keydown", (event) => {
    if (!event.target.matches("td button") || !Object.hasOwn(MOVES, event.key)) return;
    event.preventDefault();
    step(event.target.parentElement, MOVES[event.key]);
  });
  // The grid is one stop for the Tab key.
  card.addEventListener("focusin", ({ target }) => {
    if (!target.matches("td button")) return;
    card.querySelector("[tabindex='0']").tabIndex = -1;
    target.tabIndex = 0;
  });
  return refresh;
}
