// One plan on the page: its figures, its Gantt chart and its orders, with one order highlighted in both.
import { byId, showMarkup } from "./dom.js";
import { Gantt } from "./gantt.js";

let chosen = null;
const gantt = new Gantt(toggle);

function toggle(name) {
  chosen = name === chosen ? null : name;
  highlight();
}

function highlight() {
  const order = gantt.choose(chosen);
  byId("chosen").hidden = !order;
  byId("chosen-name").textContent = order?.name ?? "";
  byId("chosen-standing").textContent = order?.standing ?? "";
  for (const button of byId("orders").querySelectorAll("button")) button.ariaPressed = JSON.parse(button.value) === chosen;
}

byId("unchoose").addEventListener("click", () => toggle(null));
byId("gantt-rows").addEventListener("keydown", ({ key }) => key === "Escape" && toggle(null));
byId("orders").addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (!button) return;
  toggle(JSON.parse(button.value));
  byId("gantt-card").scrollIntoView({ block: "nearest", behavior: "smooth" });
});

/** Show what plan_view.py made. */
export async function showPlan(view) {
  for (const [id, markup] of Object.entries(view.markup)) showMarkup(byId(id), markup);
  await gantt.show(view.gantt);
  highlight();
}
