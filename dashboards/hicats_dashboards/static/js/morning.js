// Today's export on a shop's page: read it, ask about new machines, and start the day's plan.
import { Aim } from "./aim.js";
import { request } from "./api.js";
import { byId, freshKey, showNotice } from "./dom.js";
import { MachineHours } from "./machine_hours.js";
import { asForm, Reading } from "./reading.js";
import { url } from "./urls.js";

const STALE = 412;
const DAY_AND_TIME = { weekday: "short", day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" };

/** With a published plan this replans, with or without an export. Otherwise it makes the first plan. */
export function watchMorning(id, isPublished) {
  const [form, address] = [byId("launch"), `/api/v1/shops/${id}`];
  const aim = isPublished ? null : new Aim(form);
  const hours = new MachineHours(showState);
  const showFaults = (faults) => showNotice(byId("faults"), faults);
  const reading = new Reading(window, { faults: showFaults, state: onRead });
  let [state, submission, usualName] = ["none", freshKey(), ""];
  reading.shop = id;

  function onRead(newState, facts) {
    state = newState;
    if (facts) {
      aim?.fit(facts);
      if (isPublished) byId("lists-what").hidden = facts.settles_done;
      askAbout(facts.setup);
    } else if (state !== "reading") byId("hours").hidden = true;
    showState();
  }

  function askAbout({ machines, calendars }) {
    const unknown = machines.filter(({ calendar }) => !calendar);
    const title = unknown.length === 1 ? "A new machine: when does it" : "New machines: when do they";
    if (unknown.length) hours.ask(`${title} work?`, unknown, calendars);
    else byId("hours").hidden = true;
  }

  function showState() {
    const hasFiles = reading.files.length > 0;
    const isReady = hasFiles ? state === "ready" && (byId("hours").hidden || hours.isAnswered) : isPublished;
    // Both stay the same for a request that is tried again.
    [submission, usualName] = [freshKey(), `Plan of ${new Date().toLocaleString("en-GB", DAY_AND_TIME)}`];
    form.hidden = !hasFiles && !isPublished;
    form.classList.toggle("resting", !hasFiles);
    byId("start").disabled = !isReady;
    byId("start").classList.toggle("primary", hasFiles);
    byId("start").textContent = hasFiles ? "Make today's plan" : "Replan without an export";
    byId("not-ready").hidden = isReady || state === "reading" || state === "none";
    if (isPublished && !hasFiles) byId("lists-what").hidden = true;
  }

  /** The answers about new machines and about the export hold for every later day too. */
  async function keepAnswers() {
    const [asksHours, asksLists] = [!byId("hours").hidden, isPublished && !byId("lists-what").hidden];
    if (!asksHours && !asksLists) return;
    const shop = await request(address);
    const json = asksHours ? hours.applyTo(shop) : shop;
    if (asksLists) json.export_lists = form.elements.export_lists.value || undefined;
    const headers = { "If-Match": `"${shop.revision}"` };
    try {
      await request(address, { method: "PUT", json, headers });
    } catch (refusal) {
      if (refusal.status !== STALE) throw refusal;
      await keepAnswers();
    }
  }

  function firstPlan({ name, time_limit }) {
    const body = asForm(reading);
    for (const [key, value] of Object.entries({ name, time_limit, ...aim.settings() }))
      body.set(key, value ?? "");
    return ["/api/v1/runs", { body }];
  }

  function replan({ name, time_limit, move_cost, now }) {
    const json = {
      name,
      now: (form.elements.now.type === "number" && now ? Number(now) : now) || undefined,
      move_cost: Number(move_cost),
      settings: { time_limit: Number(time_limit) || undefined },
    };
    if (reading.files.length === 0) return [`${address}/replan`, { json }];
    const body = asForm({ files: reading.files, mapping: reading.mapping });
    body.set("changes", JSON.stringify(json));
    return [`${address}/replan`, { body }];
  }

  form.addEventListener("input", showState);
  byId("hours").addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (!byId("hours").hidden && !byId("hours").reportValidity()) return;
    const fields = Object.fromEntries(new FormData(form));
    const [path, options] = (isPublished ? replan : firstPlan)({
      ...fields,
      name: fields.name.trim() || usualName,
    });
    byId("start").disabled = true;
    try {
      await keepAnswers();
      const run = await request(path, {
        method: "POST",
        headers: { "Idempotency-Key": submission },
        ...options,
      });
      location.assign(url(`/runs/${run.id}`));
    } catch ({ faults }) {
      showFaults(faults);
      byId("faults").scrollIntoView({ block: "center" });
      byId("start").disabled = false;
    }
  });
  addEventListener("pageshow", ({ persisted }) => persisted && reading.read());
  showState();
  return { hasFiles: () => reading.files.length > 0 };
}
