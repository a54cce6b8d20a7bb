// The page of workers and the queue.
import { byId } from "./dom.js";
import { keepFresh } from "./fresh.js";

keepFresh(byId("workers"), () => "/view/workers", { every: 2000, trouble: byId("trouble") });
