// The panel in which a planner gathers what has changed, hears whether it can be planned, and starts the new run.
import { Aim } from "./aim.js";
import { request } from "./api.js";
import { fitFields, momentIn } from "./change_dialog.js";
import { DropDialog, ExportDialog, PinDialog, ProgressDialog } from "./change_forms.js";
import { stepTitle } from "./chart_data.js";
import { byId, element, freshKey, showNotice } from "./dom.js";
import { Draft, pinChange, unpinChange } from "./draft.js";
import { showKnownDowntime } from "./known_downtime.js";
import { paced } from "./pacing.js";
import { AbsenceDialog, BreakdownDialog, OvertimeDialog } from "./period_forms.js";
import { actions, choose, gantt, keepChartInSight, shown } from "./plan.js";
import { RushDialog } from "./rush_form.js";
import { showSteadiness, steadiness } from "./steadiness.js";
import { url } from "./urls.js";

const DIALOGS = { breakdown: BreakdownDialog, absence: AbsenceDialog, overtime: OvertimeDialog, rush: RushDialog, progress: ProgressDialog, pin: PinDialog, drop: DropDialog, export: ExportDialog };
const MOST_PINS_LISTED = 200;

/** The shop's clock, if the plan is running by it, and else where the plan begins. */
function likelyNow({ chart: { dated, now, span, times }, view: { shop } }) {
  const begins = now ?? span[0];
  const clock = dated && times.position(new Date().toLocaleString("sv", { timeZone: shop.zone ?? undefined }).slice(0, 16).replace(" ", "T"));
  // A shop's floor goes on after its plan has run out.
  const isRunning = dated && begins < clock && (clock < span[1] || byId("publishing"));
  return times.value(isRunning ? clock : begins);
}

function listItem(words, label, onRemove) {
  const remove = () => {
    onRemove();
    byId("start-replan").focus();
  };
  return element("li", {}, words, element("button", { className: "close", type: "button", ariaLabel: `${label}: ${words}`, title: label, onclick: remove }, "×"));
}

/** Call this once a plan is shown. */
export function offerReplan(id) {
  const [draft, panel, form] = [new Draft(`replan ${id}`), byId("replan"), byId("replanning")];
  const fields = form.elements;
  const aim = new Aim(form);
  let submission = null;

  const check = paced(async () => {
    if (!fields.now.value) return;
    const asked = submission;
    const { notes = [], faults = [] } = await request(`/runs/${id}/view/check`, { method: "POST", ...body() }).catch((refusal) => refusal);
    if (asked !== submission) return;
    showNotice(byId("replan-faults"), faults);
    showNotice(byId("replan-notes"), notes);
  }, { least: 300, most: 2000, factor: 1 });

  function body() {
    const settings = { ...aim.settings(), time_limit: Number(fields.time_limit.value) || undefined };
    return draft.body({ now: momentIn(fields.now), plan: shown.view.id, name: fields.name.value.trim() || undefined, settings, ...steadiness(fields, aim.objective) });
  }

  function showPins() {
    const { steps, times } = shown.chart;
    const pinned = steps.filter((step) => step.pinned && !draft.has(["pin", step.order.name, step.number])).slice(0, MOST_PINS_LISTED);
    byId("pins").hidden = pinned.length === 0;
    byId("pins").lastElementChild.replaceChildren(...pinned.map((step) => listItem(
      `${stepTitle(step)}, ${step.unit.name}, ${times.moment(step.start)}`, "Unpin", () => draft.add(unpinChange(step.order.name, step.number)),
    )));
  }

  function showDraft() {
    const { changes } = draft;
    submission = freshKey();
    draft.keep(fields.now.value);
    byId("changes").replaceChildren(...changes.map((change) => listItem(change.words, "Take back", () => draft.remove(change))));
    byId("open-replan").textContent = changes.length ? `Replan (${changes.length})` : "Replan";
    showPins();
    showKnownDowntime(draft, (downtime) => dialogs[downtime.kind === "machine" ? "breakdown" : "absence"].open({ downtime }));
    // A rush order brings a due date, and an export may.
    const { shop } = shown.view;
    aim.fit({ ...shop, has_due_dates: shop.has_due_dates || draft.list("add_jobs").length > 0 || (draft.has(["export"]) && null) });
    showSteadiness(fields, aim.objective);
    const now = fields.now.value ? shown.chart.times.position(fields.now.value) : null;
    gantt.set({ draft: panel.hidden ? null : { now, pins: draft.list("pins"), downtime: changes.flatMap(({ drawn }) => drawn ?? []) } });
    if (!panel.hidden) check();
  }

  function showPanel(open) {
    if (open) choose(null);
    panel.hidden = !open;
    byId("open-replan").ariaExpanded = open;
    if (open) keepChartInSight();
    showDraft();
  }

  function add(change) {
    draft.add(change);
    showPanel(true);
    byId("changes").lastElementChild.scrollIntoView({ block: "nearest" });
    // An export may drop orders without a word from the planner.
    if (change.upload) byId("replan-notes").open = true;
    if (!panel.contains(document.activeElement)) byId("start-replan").focus({ preventScroll: true });
  }

  function close() {
    showPanel(false);
    byId("open-replan").focus();
  }

  const dialogs = Object.fromEntries(Object.entries(DIALOGS).map(([kind, Dialog]) => [kind, new Dialog(kind, add)]));
  const ask = (kind, job, step) => dialogs[kind]?.open({ now: fields.now.value || likelyNow(shown), job, step });
  actions.pin = (pin) => add(pinChange(pin, shown.chart.times));
  actions.askPin = (step) => ask("pin", step.order.name, step.number);
  byId("kinds").addEventListener("click", ({ target }) => ask(target.value));
  byId("order-actions").addEventListener("click", ({ target }) => ask(target.value, shown.chosen, shown.step));
  byId("open-replan").addEventListener("click", () => {
    showPanel(true);
    fields.now.focus();
  });
  byId("close-replan").addEventListener("click", close);
  panel.addEventListener("keydown", ({ key }) => key === "Escape" && close());
  draft.addEventListener("change", showDraft);
  form.addEventListener("input", showDraft);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    byId("start-replan").disabled = true;
    // A key stands for one request, and the search may have found another plan since the last try.
    const key = `${submission}-${shown.view.id}`;
    try {
      const run = await request(`/api/v1/runs/${id}/replan`, { method: "POST", headers: { "Idempotency-Key": key }, ...body() });
      location.assign(url(`/runs/${run.id}`));
    } catch ({ faults }) {
      showNotice(byId("replan-faults"), faults);
    }
    byId("start-replan").disabled = false;
  });

  fitFields(form);
  for (const button of byId("kinds").children) button.hidden = dialogs[button.value].applies === false;
  aim.fit(shown.view.shop);
  aim.recall(JSON.parse(form.dataset.settings));
  fields.now.value = draft.now ?? likelyNow(shown);
  showDraft();
  byId("open-replan").hidden = false;
}
