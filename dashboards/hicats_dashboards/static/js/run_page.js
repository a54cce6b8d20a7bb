// The run page: wires the run's feed to its status, its plan and its search charts.
import { request } from "./api.js";
import { byId } from "./dom.js";
import { paced } from "./pacing.js";
import { showPlan } from "./plan.js";
import { RunFeed } from "./run_feed.js";
import { setClock, showStatus, showTrouble } from "./run_status.js";
import { showSearch, thinned } from "./search_charts.js";

const { id } = byId("run").dataset;
const edition = { wanted: null, shown: null };
let searchFigures = null;
let course;

const refreshSearch = paced(() => searchFigures && showSearch(searchFigures, course), { least: 1000, factor: 15 });

const refreshPlan = paced(async () => {
  const { wanted } = edition;
  if (wanted === edition.shown) return;
  const view = await request(`/runs/${id}/view/plan`).catch((refusal) => feed.recover(refusal));
  if (!view) return;
  byId("waiting").hidden = true;
  byId("plan").hidden = false;
  await showPlan(view);
  edition.shown = wanted;
  const first = !searchFigures;
  searchFigures = view.search;
  refreshSearch(first);
}, { least: 800, factor: 6 });

const feed = new RunFeed(id, {
  status(status) {
    showStatus(status);
    edition.wanted = status.edition;
    if (edition.wanted !== edition.shown) refreshPlan(!status.going || edition.shown === null);
  },
  course(soFar) {
    course = soFar;
    refreshSearch(true);
  },
  progress({ seconds, generations }) {
    setClock({ seconds });
    Object.assign(course, { seconds, generations: thinned(course.generations.concat(generations)) });
    refreshSearch();
  },
  improved({ seconds, objective: best, lower_bound }) {
    course.plans = thinned([...course.plans, { seconds, best, lower_bound }]);
    refreshSearch();
  },
  trouble(refusal) {
    // A run that was deleted meanwhile: the server has a page for that.
    if (refusal.status === 404) location.reload();
    else showTrouble(refusal);
  },
});

byId("stop").addEventListener("click", ({ target }) => {
  target.disabled = true;
  request(`/api/v1/runs/${id}/stop`, { method: "POST" }).catch((refusal) => feed.recover(refusal));
});

addEventListener("click", ({ target }) => {
  if (!target.closest("#downloads > summary")) byId("downloads").open = false;
});
byId("downloads").addEventListener("keydown", ({ key, currentTarget }) => {
  if (key === "Escape") currentTarget.open = false;
});
