// The card that says what is behind the published plan.
import { byId } from "./dom.js";
import { keepFresh } from "./fresh.js";
import { onShopEvent } from "./shop_feed.js";

const { shop } = byId("behind").dataset;
const address = () => `/shops/${shop}/view/behind?utc_offset=${-new Date().getTimezoneOffset()}`;

onShopEvent(
  shop,
  keepFresh(byId("behind-lists"), address, { every: 30_000, trouble: byId("behind-trouble") }),
);
