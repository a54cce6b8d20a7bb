// The top of the run page: the state, the clock, and what stands in for the plan until there is one.
import { byId, showNotice } from "./dom.js";

let clock = { seconds: 0, allowed: null, going: false, ticking: false, at: 0 };

function length(seconds) {
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  if (hours) return `${hours} h ${minutes} min`;
  return minutes ? `${minutes} min ${seconds % 60} s` : `${seconds} s`;
}

function drawClock() {
  const { allowed, going, ticking, at } = clock;
  const seconds = Math.min(clock.seconds + (ticking ? (performance.now() - at) / 1000 : 0), allowed ?? Infinity);
  const left = allowed === null ? "" : ` · ${length(Math.ceil(allowed - seconds))} left`;
  const total = seconds < 0.95 ? "under a second" : length(Math.round(seconds));
  byId("clock").textContent = going ? `${length(Math.floor(seconds))} so far${left}` : `Searched for ${total}`;
  byId("time-used").hidden = !going || allowed === null;
  if (allowed !== null) byId("time-used").value = seconds / allowed;
}

export function setClock(changes) {
  clock = { ...clock, ...changes, at: performance.now() };
}

export function showStatus({ run, going, label, detail }) {
  const hasPlan = run.plan !== null;
  byId("connection").hidden = true;
  Object.assign(byId("state"), { className: `pill ${run.state}`, textContent: label });
  Object.assign(byId("stop"), { hidden: !going, disabled: run.stop_requested });
  showNotice(byId("faults"), run.faults);
  byId("outputs").hidden = !hasPlan;
  byId("progress").hidden = !hasPlan && run.phase !== "searching";
  byId("detail").textContent = hasPlan ? detail : "";

  byId("waiting").hidden = !byId("plan").hidden || (run.state === "failed" && !hasPlan);
  byId("spinner").hidden = !going && !hasPlan;
  byId("waiting-title").textContent = hasPlan ? "Drawing the plan" : label;
  byId("waiting-detail").textContent = hasPlan ? "" : detail;

  const ticking = run.phase === "searching";
  // The stream may have told a later time than this answer knows.
  const keepsTime = ticking && clock.ticking;
  if (!keepsTime) setClock({ seconds: run.seconds, allowed: run.seconds_allowed, going, ticking });
  drawClock();
}

export function showTrouble({ status, message }) {
  byId("connection").hidden = false;
  byId("connection-cause").textContent = status ? message : "The connection was lost.";
  setClock({ ticking: false });
}

setInterval(() => clock.ticking && !document.hidden && drawClock(), 500);
