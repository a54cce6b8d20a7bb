// "What I understood": has the server read what the planner brings, and takes corrections.
import { focusWhatIsNext, takeAnswer, watchAnswers } from "./answers.js";
import { request } from "./api.js";
import { byId, element, showMarkup } from "./dom.js";
import { watchFilters } from "./filters.js";
import { correct, editable } from "./mapping.js";
import { watchSources } from "./sources.js";

/** The files as they were read, as fields of a request. */
export function asForm({ files, mapping, shop, timezone }) {
  const form = new FormData();
  if (shop) form.set("shop", shop);
  else if (timezone) form.set("timezone", timezone);
  for (const file of files) form.append("file", file);
  if (mapping) form.set("mapping", JSON.stringify(mapping));
  return form;
}

export class Reading {
  files = [];
  // Null until the server has said which corrections it remembers for these files.
  mapping = null;
  // The shop whose way of reading applies, or else the time zone of one that is being set up.
  shop = null;
  timezone = null;
  #signature = null;
  #turn = 0;
  // The mapping before each correction to these files.
  #before = [];
  #listener;

  /** The listener has `state(state, shop)`, with "none", "reading", "unsettled" or "ready", and `faults(sentences)`. */
  constructor(area, listener) {
    this.#listener = listener;
    this.sources = watchSources(area, (files) => this.#take(files), ({ faults }) => listener.faults(faults));
    // A date is complete, and so changes, with each digit that is typed: it counts once the planner leaves it.
    const isDate = (control) => control.type === "datetime-local";
    const understood = byId("understood");
    understood.addEventListener("change", ({ target }) => target.dataset.path && !isDate(target) && this.#correct(target));
    understood.addEventListener("focusout", ({ target }) => isDate(target) && target.value !== target.defaultValue && this.#correct(target));
    understood.addEventListener("click", ({ target }) => {
      if (target.id === "forget" || target.id === "undo") {
        if (target.id === "forget") this.#before = [];
        this.mapping = this.#before.pop() ?? editable({});
        this.read();
      }
      if (target.dataset.reveal) {
        byId("reading-options").open = true;
        byId(target.dataset.reveal).focus();
      }
    });
    watchAnswers(understood, (answer) => this.#answer(answer));
    watchFilters(understood, () => this.mapping, (answer) => this.#answer(answer));
  }

  /** `earlier` corrections are taken up again if the files turn out to have the same headings as before. */
  async read(earlier = null) {
    const mine = ++this.#turn;
    this.#listener.faults([]);
    this.#listener.state(byId("understood").hidden ? "none" : "reading");
    byId("understood").ariaBusy = true;
    byId("reading").hidden = this.files.length === 0 || !byId("understood").hidden;
    if (this.files.length === 0) return;
    try {
      const reading = await request("/view/reading", { method: "POST", body: asForm(this) });
      if (mine !== this.#turn) return;
      if (earlier && this.#signature && reading.signature === this.#signature) {
        // Other rows may be unusable now, and the planner has not seen them.
        delete earlier.skip_unusable_rows;
        delete earlier.plan_anyway;
        this.mapping = earlier;
        return await this.read();
      }
      [this.mapping, this.#signature] = [editable(reading.mapping), reading.signature];
      showMarkup(byId("understood"), reading.markup);
      if (byId("undo")) byId("undo").hidden = this.#before.length === 0;
      if (byId("zones").children.length === 0) byId("zones").append(...Intl.supportedValuesOf("timeZone").map((value) => element("option", { value })));
      byId("understood").hidden = false;
      this.#listener.state(reading.ready ? "ready" : "unsettled", reading.shop);
    } catch ({ faults }) {
      if (mine !== this.#turn) return;
      this.#listener.faults(faults);
    }
    byId("understood").ariaBusy = false;
    byId("reading").hidden = true;
  }

  #take(files) {
    const earlier = this.mapping && Object.keys(this.mapping).length ? this.mapping : null;
    [this.files, this.mapping, this.#before] = [files, null, []];
    byId("understood").replaceChildren();
    byId("understood").hidden = true;
    this.read(earlier);
  }

  #correct({ dataset, type, checked, value }) {
    const typed = { checkbox: checked, number: value && Number(value) };
    this.#before.push(editable(this.mapping));
    correct(this.mapping, JSON.parse(dataset.path), typed[type] ?? value);
    this.read();
  }

  async #answer(answer) {
    this.#before.push(editable(this.mapping));
    takeAnswer(this.mapping, answer);
    await this.read();
    focusWhatIsNext(byId("understood"));
  }
}
