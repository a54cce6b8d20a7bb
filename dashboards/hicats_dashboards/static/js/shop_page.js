// A shop's page: its trials and earlier plans, kept fresh.
import { mayWrite, request } from "./api.js";
import { byId, showNotice } from "./dom.js";
import { keepFresh } from "./fresh.js";
import { watchMorning } from "./morning.js";
import { onShopEvent } from "./shop_feed.js";

const LISTED_AT_FIRST = 5;
const { id, published } = byId("shop").dataset;
const morning = mayWrite ? watchMorning(id, published !== "") : null;
let most = LISTED_AT_FIRST;

const refresh = keepFresh(byId("plans"), () => `/shops/${id}/view/plans?most=${most}`, {
  every: 10_000,
  trouble: byId("plans-trouble"),
  onAnswer(answer) {
    if (String(answer.published ?? "") === published) return;
    // Reloading would drop an export that is being checked.
    if (morning?.hasFiles()) byId("republished").hidden = false;
    else location.reload();
  },
});
onShopEvent(id, refresh);

byId("plans").addEventListener("click", async ({ target }) => {
  if (target.id === "older") most *= 4;
  else if (target.name === "publication") {
    target.disabled = true;
    const json = { publication: Number(target.value) };
    await request(`/api/v1/shops/${id}/publish`, { method: "POST", json }).catch(({ faults }) =>
      showNotice(byId("refused"), faults),
    );
    target.disabled = false;
  } else return;
  refresh();
});
