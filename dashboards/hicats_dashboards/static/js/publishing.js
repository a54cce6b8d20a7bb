// The bar on the page of a shop's run, which publishes it.
import { request } from "./api.js";
import { byId, showNotice } from "./dom.js";
import { keepFresh } from "./fresh.js";
import { url } from "./urls.js";

const run = byId("run").dataset.id;

// The run's own feed tells of a lost connection.
const unseen = document.createElement("p");
keepFresh(byId("publishing"), () => `/runs/${run}/view/publishing`, { every: 5000, trouble: unseen });

byId("publishing").addEventListener("click", async ({ target }) => {
  if (target.id !== "publish") return;
  target.disabled = true;
  try {
    await request(`/api/v1/shops/${target.value}/publish`, { method: "POST", json: { run } });
    location.assign(url(`/shops/${target.value}`));
  } catch ({ faults }) {
    showNotice(byId("refused"), faults);
  }
  target.disabled = false;
});
