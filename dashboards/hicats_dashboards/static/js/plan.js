// One plan on the page: its figures, chart, orders and machines, with one order chosen and explained.
import { linked } from "./chart_data.js";
import { byId, element, showMarkup } from "./dom.js";
import { Gantt } from "./gantt.js";
import { watchKeys } from "./gantt_keys.js";
import { watchPointer } from "./gantt_pointer.js";
import { fitTools, watchTools } from "./gantt_tools.js";

export const gantt = new Gantt();

/** The page adds `why(name)`, which gives what why.py made, and whatever else gantt_pointer.js and gantt_keys.js may do. */
export const actions = { pick: (step) => choose(step.order.name === shown.chosen && step.number === shown.step ? null : step.order.name, step.number) };

/** What plan_view.py made, its linked chart, and the name of the chosen order with the number of the step that was clicked. */
export const shown = { view: null, chart: null, chosen: null, step: null };

let opener = null;
let turn = 0;

export function choose(name, step = null) {
  if (name === null && byId("why").contains(document.activeElement)) (byId(opener) ?? byId("gantt-rows")).focus({ preventScroll: true });
  if (name !== shown.chosen) {
    opener = document.activeElement.id;
    byId("why-body").replaceChildren(element("p", { className: "muted" }, shown.chart.orderNamed.get(name)?.standing ?? ""));
    gantt.set({ chosen: name, chain: [] });
  }
  Object.assign(shown, { chosen: name, step });
  explain();
  if (name !== null) keepChartInSight();
}

/** On a narrow screen, a panel covers the lower part of the page. */
export function keepChartInSight() {
  if (matchMedia("(max-width: 999px)").matches) byId("gantt-rows").scrollIntoView({ block: "nearest" });
}

async function explain() {
  const [{ chosen, view }, mine] = [shown, ++turn];
  byId("why").hidden = chosen === null;
  byId("chosen-name").textContent = chosen;
  for (const button of byId("orders").querySelectorAll("button")) button.ariaPressed = JSON.parse(button.value) === chosen;
  if (chosen === null) return gantt.set({ chain: byId("only").value === "critical" ? view.critical_chain : [] });
  try {
    const why = await actions.why(chosen);
    if (mine !== turn || !why) return;
    showMarkup(byId("why-body"), why.markup);
    gantt.set({ chain: why.chain });
  } catch ({ message }) {
    if (mine === turn) byId("why-body").replaceChildren(element("p", { className: "notice warn", role: "alert" }, message));
  }
}

function follow(order) {
  choose(order.name);
  gantt.reveal(order.steps[0]);
  byId("gantt-card").scrollIntoView({ block: "nearest" });
  byId("why").focus({ preventScroll: true });
}

watchPointer(gantt, actions);
watchKeys(gantt, actions);
watchTools(gantt, { onFind: follow, onFilter: () => choose(null) });
byId("unchoose").addEventListener("click", () => choose(null));
addEventListener("keydown", ({ key, target }) => key === "Escape" && shown.chosen !== null && !target.closest("dialog") && choose(null));
byId("orders").addEventListener("click", ({ target }) => {
  const name = target.matches("button") ? JSON.parse(target.value) : null;
  if (name !== null) name === shown.chosen ? choose(null) : follow(shown.chart.orderNamed.get(name));
});

/** Show what plan_view.py made. See `Gantt.show` for `steady`. */
export async function showPlan(view, steady = false) {
  Object.assign(shown, { view, chart: linked(view.gantt) });
  for (const [id, markup] of Object.entries(view.markup)) showMarkup(byId(id), markup);
  fitTools(shown.chart, view.shop.machines);
  explain();
  await gantt.show(shown.chart, steady);
}
