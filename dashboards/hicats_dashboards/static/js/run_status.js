// The top of the run page: the state, the clock, and what stands in for the plan until there is one.
import { byId, showNotice } from "./dom.js";

let clock = { seconds: 0, allowed: null, backstop: false, going: false, ticking: false, at: 0 };

export function length(seconds) {
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  if (hours) return `${hours} h ${minutes} min`;
  return minutes ? `${minutes} min ${seconds % 60} s` : `${seconds} s`;
}

function drawClock() {
  const { allowed, backstop, going, ticking, at } = clock;
  const seconds = Math.min(clock.seconds + (ticking ? (performance.now() - at) / 1000 : 0), allowed ?? Infinity);
  const left = allowed === null ? "" : ` · ${backstop ? "at most " : ""}${length(Math.ceil(allowed - seconds))} left`;
  const total = seconds < 0.95 ? "under a second" : length(Math.round(seconds));
  byId("clock").textContent = going ? `${length(Math.floor(seconds))} so far${left}` : `Searched for ${total}`;
  byId("time-used").hidden = !going || allowed === null || backstop;
  if (allowed !== null) byId("time-used").value = seconds / allowed;
}

export function setClock(changes) {
  clock = { ...clock, ...changes, at: performance.now() };
}

function warn(title, cause) {
  byId("connection").hidden = false;
  byId("connection-title").textContent = title;
  byId("connection-cause").textContent = cause;
  setClock({ ticking: false });
}

export function showStatus({ run, going, label, detail, store_full: storeFull }) {
  const hasPlan = run.plan !== null;
  byId("connection").hidden = true;
  byId("name").textContent = run.name;
  document.title = `${run.name} · HICATS`;
  Object.assign(byId("state"), { className: `pill ${run.state}`, textContent: label });
  Object.assign(byId("stop"), { hidden: !going, disabled: run.stop_requested });
  byId("resume").hidden = going || run.ended_by === "bound";
  showNotice(byId("faults"), run.faults);
  byId("outputs").hidden = !hasPlan;
  byId("progress").hidden = !hasPlan && run.phase !== "searching";
  byId("islands").textContent = run.settings.workers > 1 ? `Each of up to ${run.settings.workers} workers has an island of its own, and they swap their best plans. This is the leading island.` : "";
  byId("detail").textContent = hasPlan ? detail : "";

  byId("waiting").hidden = !byId("plan").hidden || (run.state === "failed" && !hasPlan);
  byId("spinner").hidden = !going && !hasPlan;
  byId("waiting-title").textContent = hasPlan ? "Drawing the plan" : label;
  byId("waiting-detail").textContent = hasPlan ? "" : detail;

  const ticking = run.phase === "searching";
  // The stream may have told a later time than this answer knows.
  const keepsTime = ticking && clock.ticking;
  if (!keepsTime) setClock({ seconds: run.seconds, going, ticking });
  // Such a search ends by itself, usually long before its time is up.
  const backstop = !run.resumes && (run.settings.generations !== null || run.settings.preset === "paper");
  Object.assign(clock, { allowed: run.seconds_allowed, backstop });
  drawClock();
  if (storeFull) warn("The server's database is full", "No better plan can be saved until old runs are deleted.");
}

export function showTrouble({ status, message }) {
  const title = status === 503 ? "The server can't reach its database" : "Out of touch with the server";
  warn(title, `${status && status !== 503 ? `${message} ` : ""}This page keeps trying, and will catch up by itself.`);
}

setInterval(() => clock.ticking && !document.hidden && drawClock(), 1000);
