// Makes a shop from a run's machines, and plans the run's orders in it.
import { request } from "./api.js";
import { byId, freshKey, showNotice } from "./dom.js";
import { offerZones } from "./holiday_choice.js";
import { NewShop } from "./new_shop.js";
import { url } from "./urls.js";

const MOST_SECONDS = 60;
const { run, facts, draft } = JSON.parse(byId("source").textContent);
const shop = new NewShop();
let submission = freshKey();

async function planAgain() {
  const problem = await request(`/api/v1/runs/${run.id}/problem`);
  const { objective, hold_back, time_limit } = run.settings;
  const settings = { objective, hold_back, time_limit: Math.min(time_limit ?? MOST_SECONDS, MOST_SECONDS) };
  const json = { problem, settings, name: run.name, shop: await shop.save(draft) };
  return request("/api/v1/runs", { method: "POST", json, headers: { "Idempotency-Key": submission } });
}

byId("hours").addEventListener("input", () => {
  submission = freshKey();
});
byId("hours").addEventListener("submit", async (event) => {
  event.preventDefault();
  byId("start").disabled = true;
  try {
    location.assign(url(`/runs/${(await planAgain()).id}`));
  } catch ({ faults }) {
    showNotice(byId("faults"), faults);
  }
  byId("start").disabled = false;
});
shop.ask(facts);
offerZones();
