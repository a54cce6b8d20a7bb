// The single-file report, whose data is in the page.
import { byId } from "./dom.js";
import { showPlan } from "./plan.js";
import { showSearch } from "./search_charts.js";

const view = JSON.parse(byId("view").textContent);
showPlan(view);
showSearch(view.search, view.course);
