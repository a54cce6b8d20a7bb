// The first page: read what the planner brings, or an example, and start the run.
import { Aim } from "./aim.js";
import { request } from "./api.js";
import { byId, element, freshKey, showNotice } from "./dom.js";
import { HomeSetup } from "./home_setup.js";
import { asForm, Reading } from "./reading.js";
import { url } from "./urls.js";

let submission;
const aim = new Aim(byId("launch"));
const showFaults = ({ faults }) => showNotice(byId("faults"), faults);

/**
 * While the planner reads, the browser compiles Plotly, which would otherwise hold up the first plan.
 * In a frame, because Chromium reuses that work only for a script that a page's markup names.
 */
function warmUp() {
  const srcdoc = `<script async src="${document.querySelector("link[href$='plotly.min.js']").href}"></script>`;
  if (!document.querySelector("iframe")) document.body.append(element("iframe", { srcdoc, hidden: true }));
}

const reading = new Reading(window, {
  faults: (faults) => showFaults({ faults }),
  state(state, shop) {
    if (shop) aim.fit(shop);
    setup.show(state, shop);
    byId("aim").hidden = !shop && state !== "reading";
    submission = freshKey();
    byId("launch").hidden = state === "none";
    byId("start").disabled = state !== "ready";
    if (state === "ready") setTimeout(warmUp, 100);
    if (state !== "reading") byId("not-ready").hidden = state === "ready";
  },
});

const setup = new HomeSetup(reading);

async function useExample({ id, name }) {
  reading.sources.showExample(new File([JSON.stringify(await request(`/api/v1/examples/${encodeURIComponent(id)}`))], name));
}

request("/api/v1/examples").then(({ examples }) => {
  byId("examples").append(...examples.map((one) => element(
    "button",
    { className: "button", type: "button", onclick: () => useExample(one).catch(showFaults) },
    element("strong", {}, one.name),
    element("span", { className: "small muted" }, `${one.jobs} orders on ${one.machines} machines`),
  )));
  byId("examples").hidden = examples.length === 0;
}, showFaults);

byId("launch").addEventListener("input", ({ target, currentTarget: { elements } }) => {
  submission = freshKey();
  if (target.name === "time") elements.time_limit.value = "";
});
byId("launch").addEventListener("submit", async (event) => {
  event.preventDefault();
  if (!setup.reportValidity()) return;
  const form = asForm(reading);
  const { time, just_in_time, margin, ...settings } = Object.fromEntries(new FormData(event.target));
  for (const [name, value] of Object.entries({ ...settings, ...aim.settings(), time_limit: settings.time_limit || time })) form.set(name, value ?? "");
  byId("start").disabled = true;
  try {
    const run = await setup.startRun(form, { "Idempotency-Key": submission });
    location.assign(url(`/runs/${run.id}`));
  } catch (refusal) {
    showFaults(refusal);
    byId("start").disabled = false;
  }
});
// Coming back by the browser's history finds the page as it was left.
addEventListener("pageshow", ({ persisted }) => persisted && reading.read());
