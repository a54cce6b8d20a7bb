// The single-file report, whose data is in the page.
import { byId } from "./dom.js";
import { actions, showPlan } from "./plan.js";
import { showSearch } from "./search_charts.js";

const view = JSON.parse(byId("view").textContent);
const whys = new Map(view.whys);
actions.why = (name) => whys.get(name);
showPlan(view);
showSearch(view.search, view.course);
