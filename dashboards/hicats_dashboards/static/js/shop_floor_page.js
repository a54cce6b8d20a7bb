// A shop's floor: follows the published plan, and shows each press of a button before the server has heard of it.
import { byId, showNotice } from "./dom.js";
import { refresh } from "./floor_page.js";
import { say } from "./fresh.js";
import { Outbox } from "./outbox.js";
import { onShopEvent } from "./shop_feed.js";

// The second half of a double tap must not press what has just taken the button's place.
const SETTLING_MS = 500;
const STATUSES = { started: "Started", done: "Done", down: "Down" };

const [floor, refused] = ["floor", "refused"].map(byId);
const { shop } = byId("outbox").dataset;
let [delivered, refusals, publication, clockError] = [[], [], null, 0];

const outbox = new Outbox(shop, {
  changed: show,
  delivered(entry) {
    delivered.push(entry);
    refresh();
  },
  refused({ label }, reason) {
    refusals.push(`Not taken (${label}). ${reason}`);
    showNotice(refused, refusals);
  },
});

/** A step's or machine's reports that can be undone, the server's and then those on their way, and its state by them. */
function standing(element) {
  const subject = JSON.parse(element.dataset.subject);
  const about = JSON.stringify(subject.keys);
  const own = [...delivered, ...outbox.entries].filter((entry) => entry.about === about);
  const sent = own
    .filter(({ report, withdrawn }) => report && !withdrawn)
    .map((entry) => ({ ...entry, state: entry.report.state }));
  const reports = [...subject.reports, ...sent].filter(
    ({ id }) => !id || !own.some(({ undo }) => undo === id),
  );
  const state = own.length ? (reports.at(-1)?.state ?? subject.first_state) : subject.state;
  return { subject, about, reports, state };
}

function show() {
  for (const element of floor.querySelectorAll("[data-subject]")) {
    const { subject, reports, state } = standing(element);
    const status = element.querySelector(".status");
    status.dataset.served ??= status.textContent;
    status.textContent = state === subject.state ? status.dataset.served : (STATUSES[state] ?? "");
    element.dataset.state = state;
    element.classList.toggle("undoable", reports.length > 0 && state !== "waiting");
  }
  for (const list of floor.querySelectorAll(".jobs")) {
    const running = [...list.querySelectorAll("[data-state=started]")];
    const current = running.length ? running : [list.querySelector(".job:not([data-state=done])")];
    for (const job of list.children) job.classList.toggle("current", current.includes(job));
  }
  const waiting = outbox.isStuck ? outbox.entries.length : 0;
  const kept = waiting === 1 ? "1 report is" : `${waiting} reports are`;
  say(
    byId("unsent"),
    waiting ? `${kept} kept on this device, to be sent when the server can be reached.` : "",
  );
}

/** This moment by the server's clock, in this screen's time zone. */
function now() {
  const ahead = -new Date().getTimezoneOffset();
  const clock = (milliseconds) => new Date(milliseconds).toISOString();
  const zone = (ahead < 0 ? "-" : "+") + clock(Math.abs(ahead) * 60_000).slice(11, 16);
  return clock(Date.now() - clockError + ahead * 60_000).slice(0, 19) + zone;
}

floor.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-action]");
  if (!button) return;
  const { subject, about, reports } = standing(button.closest("[data-subject]"));
  const [state, label, last] = [button.dataset.action, button.getAttribute("aria-label"), reports.at(-1)];
  if (state !== "undo")
    outbox.put({ about, label, report: { ...subject.keys, state, at: now(), publication } });
  else outbox.put(last.id ? { about, label, undo: last.id } : { ...last, withdrawn: true });
  floor.classList.add("settling");
  setTimeout(() => floor.classList.remove("settling"), SETTLING_MS);
});

// Only the latest request is answered here, and that was sent after every delivery.
floor.addEventListener("answered", ({ detail }) => {
  [delivered, publication, clockError] = [[], detail.publication, Date.now() - detail.time];
  show();
});

refused.querySelector("button").addEventListener("click", () => {
  refusals = [];
  showNotice(refused, refusals);
});
onShopEvent(shop, refresh);
outbox.send();
