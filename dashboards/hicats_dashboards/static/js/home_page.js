// The first page: read what the planner brings, take corrections, and start the run.
import { request } from "./api.js";
import { byId, element, showMarkup, showNotice } from "./dom.js";
import { correct, editable } from "./mapping.js";
import { watchRuns } from "./run_list.js";
import { watchSources } from "./sources.js";

let files = [];
// Null until the server has said which corrections it remembers for these files.
let mapping = null;
let signature = null;
let turn = 0;
let submission;

const showFaults = ({ faults }) => showNotice(byId("faults"), faults);
// The same request again, after a lost answer, must not make a second run.
const newSubmission = () => { submission = crypto.getRandomValues(new Uint32Array(4)).join("-"); };

function upload() {
  const form = new FormData();
  for (const file of files) form.append("file", file);
  if (mapping) form.set("mapping", JSON.stringify(mapping));
  return form;
}

/** `earlier` corrections are taken up again if the files turn out to have the same headings as before. */
async function read(earlier = null) {
  const mine = ++turn;
  newSubmission();
  showFaults({ faults: [] });
  byId("start").disabled = true;
  byId("understood").ariaBusy = true;
  byId("reading").hidden = files.length === 0 || !byId("understood").hidden;
  if (files.length === 0) return;
  try {
    const reading = await request("/view/reading", { method: "POST", body: upload() });
    if (mine !== turn) return;
    if (earlier && signature && reading.signature === signature) {
      // Other rows may be unusable now, and the planner has not seen them.
      delete earlier.skip_unusable_rows;
      mapping = earlier;
      return await read();
    }
    [mapping, signature] = [editable(reading.mapping), reading.signature];
    showMarkup(byId("understood"), reading.markup);
    byId("understood").hidden = byId("launch").hidden = false;
    byId("start").disabled = !reading.ready;
    byId("not-ready").hidden = reading.ready;
  } catch (refusal) {
    if (mine !== turn) return;
    showFaults(refusal);
  }
  byId("understood").ariaBusy = false;
  byId("reading").hidden = true;
}

function applyCorrection({ dataset, type, checked, value }) {
  const typed = { checkbox: checked, number: value && Number(value) };
  correct(mapping, JSON.parse(dataset.path), typed[type] ?? value);
  read();
}

watchSources((chosen) => {
  const earlier = mapping && Object.keys(mapping).length ? mapping : null;
  [files, mapping] = [chosen, null];
  byId("understood").replaceChildren();
  byId("understood").hidden = byId("launch").hidden = true;
  read(earlier);
}, showFaults);

// A date is complete, and so changes, with each digit that is typed: it counts once the planner leaves it.
const isDate = (control) => control.type === "datetime-local";
byId("understood").addEventListener("change", ({ target }) => isDate(target) || applyCorrection(target));
byId("understood").addEventListener("focusout", ({ target }) => isDate(target) && target.value !== target.defaultValue && applyCorrection(target));
byId("understood").addEventListener("click", ({ target }) => {
  if (target.matches("button[data-path]")) applyCorrection(target);
  if (target.id === "forget") {
    mapping = editable({});
    read();
  }
  if (target.dataset.reveal) {
    byId("reading-options").open = true;
    byId(target.dataset.reveal).focus();
  }
});
byId("zones").append(...Intl.supportedValuesOf("timeZone").map((value) => element("option", { value })));

byId("launch").addEventListener("input", ({ target, currentTarget: { elements } }) => {
  newSubmission();
  if (target.name === "time") elements.time_limit.value = "";
});
byId("launch").addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = upload();
  const { time, ...settings } = Object.fromEntries(new FormData(event.target));
  for (const [name, value] of Object.entries({ ...settings, time_limit: settings.time_limit || time })) form.set(name, value);
  byId("start").disabled = true;
  try {
    const run = await request("/api/v1/runs", { method: "POST", body: form, headers: { "Idempotency-Key": submission } });
    newSubmission();
    location.assign(`/runs/${run.id}`);
  } catch (refusal) {
    showFaults(refusal);
    byId("start").disabled = false;
  }
});
// Coming back by the browser's history finds the page as it was left.
addEventListener("pageshow", ({ persisted }) => persisted && read());

watchRuns();
