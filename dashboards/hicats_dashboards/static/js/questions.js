// The two questions that a planner puts to the workers, and the click that makes a new plan of an answer.
import { request } from "./api.js";
import { fitFields, momentIn } from "./change_dialog.js";
import { byId, showMarkup, showNotice } from "./dom.js";
import { shown } from "./plan.js";
import { RouteDialog } from "./rush_form.js";
import { url } from "./urls.js";

const POLL_MILLISECONDS = 500;
const PROGRESS = {
  queued: "Waiting for a worker.",
  running:
    "Trying overtime, one more unit and one more person. This takes ten seconds, or up to a minute in a large shop.",
};

const post = (path, json) => request(`/api/v1${path}`, { method: "POST", json });
const faultsIn = (dialog) => dialog.querySelector(".notice.bad");
const timeNow = () => byId("replanning").elements.now.value;

/** A click on a proposal's button opens the plan that it stands for. */
function watchAccepting(dialog) {
  dialog.addEventListener("click", async ({ target }) => {
    if (!target.dataset.proposal) return;
    target.disabled = true;
    try {
      const proposal = Number(target.dataset.proposal);
      const run = await post(`/questions/${dialog.dataset.question}/accept`, { proposal });
      location.assign(url(`/runs/${run.id}`));
    } catch ({ faults }) {
      showNotice(faultsIn(dialog), faults);
    }
    target.disabled = false;
  });
}

class PromiseDialog extends RouteDialog {
  #runId;

  constructor(runId) {
    const answer = byId("promised-dialog");
    super("promise", (found) => {
      if (!found) return;
      answer.dataset.question = found.question;
      showMarkup(byId("promised"), found.markup);
      showNotice(faultsIn(answer), []);
      answer.showModal();
    });
    this.#runId = runId;
    byId("ask-again").addEventListener("click", () => {
      answer.close();
      this.dialog.showModal();
    });
    watchAccepting(answer);
  }

  fill() {
    super.fill();
    this.fields.now.value = timeNow();
  }

  /** Null if the planner has not waited for it. */
  async change() {
    this.#showWaiting(true);
    try {
      const [job] = await this.job();
      const asked = { job, now: momentIn(this.fields.now), plan: shown.view.id };
      const { question } = await post(`/runs/${this.#runId}/promise`, asked);
      const { markup } = await request(`/questions/${question}/view`);
      return this.dialog.open ? { question, markup } : null;
    } finally {
      this.#showWaiting(false);
    }
  }

  #showWaiting(waiting) {
    if (waiting) this.showFaults([]);
    byId("promise-wait").hidden = !waiting;
    this.form.querySelector(".primary").disabled = waiting;
  }
}

/** The trials go on while it is closed, and their answer is kept until another plan is shown. */
class RemediesDialog {
  #dialog = byId("remedies-dialog");
  #form = byId("remedies-form");
  #askedAbout = null;
  #runId;

  constructor(runId) {
    this.#runId = runId;
    byId("close-remedies").addEventListener("click", () => this.#dialog.close());
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#ask();
    });
    watchAccepting(this.#dialog);
  }

  open() {
    this.#dialog.showModal();
    if (this.#askedAbout === shown.view.id || this.#form.lastElementChild.disabled) return;
    fitFields(this.#form);
    this.#form.elements.now.value = timeNow();
    this.#ask();
  }

  async #ask() {
    this.#askedAbout = shown.view.id;
    this.#show({ state: "queued" });
    try {
      const asked = { now: momentIn(this.#form.elements.now), plan: this.#askedAbout };
      const { id } = await post(`/runs/${this.#runId}/remedies`, asked);
      this.#dialog.dataset.question = id;
      while (this.#show(await request(`/questions/${id}/view`))) {
        await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
      }
      if (this.#dialog.open) byId("remedy-list").focus();
    } catch ({ faults }) {
      this.#askedAbout = null;
      this.#show({ faults });
    }
  }

  /** Returns whether the answer is still to come. */
  #show({ state, markup = "", faults = [] }) {
    const waiting = Object.hasOwn(PROGRESS, state);
    byId("remedies-wait").hidden = !waiting;
    if (byId("remedies-progress").textContent !== PROGRESS[state])
      byId("remedies-progress").textContent = PROGRESS[state];
    this.#form.lastElementChild.disabled = waiting;
    showMarkup(byId("remedy-list"), markup);
    showNotice(faultsIn(this.#dialog), faults);
    return waiting;
  }
}

/** Offer remedies only for a plan with late orders. */
export function fitQuestions() {
  byId("ask-remedies").hidden = !shown.chart.orders.some((order) => order.late);
}

/** Call this once the replan panel is ready, as it knows the time now. */
export function offerQuestions(runId) {
  const dialogs = { promise: new PromiseDialog(runId), remedies: new RemediesDialog(runId) };
  byId("questions").hidden = false;
  for (const [name, dialog] of Object.entries(dialogs)) {
    const button = byId(`ask-${name}`);
    button.addEventListener("click", () => dialog.open({}));
    if (location.hash === `#${name}` && !button.hidden) dialog.open({});
  }
}
