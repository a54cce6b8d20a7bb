// The run page: wires the run's feed to its status, its plan and its search charts.
import { mayWrite, request } from "./api.js";
import { thinned } from "./course.js";
import { byId } from "./dom.js";
import { showFloorChanges } from "./floor_changes.js";
import { watchHeatMap } from "./heat_map.js";
import { paced } from "./pacing.js";
import { actions, showPlan, shown } from "./plan.js";
import { plotlyLoaded } from "./plot.js";
import { fitQuestions, offerQuestions } from "./questions.js";
import { offerReplan } from "./replan.js";
import { Replay } from "./replay.js";
import { watchControls } from "./run_controls.js";
import { RunFeed } from "./run_feed.js";
import { setClock, showStatus, showTrouble } from "./run_status.js";
import { showSearch } from "./search_charts.js";

const { id, operations, edition: firstEdition } = byId("run").dataset;
const LONGEST_REST = 6000;
// An edition of the best plan, or the id of an earlier one.
let [latest, drawn] = [firstEdition || null, null];
let course = null;
let searchFigures = null;
let [going, inSight] = [true, false];

// While the search needs the cores, its charts are drawn only when they are in sight.
const refreshSearch = paced(() => course && searchFigures && showSearch(searchFigures, course, inSight || !going), { least: 1000, most: LONGEST_REST, factor: 40 });
new IntersectionObserver((changes) => {
  inSight = changes.at(-1).isIntersecting;
  if (inSight) refreshSearch(true);
}).observe(byId("search"));

async function fetchPlan(earlier) {
  try {
    return await request(`/runs/${id}/view/plan${earlier ? `?plan=${earlier}` : ""}`);
  } catch (refusal) {
    // A long run thins out its plans.
    if (earlier && refusal.status === 404) replay.leave();
    else feed.recover(refusal);
    return null;
  }
}

const refreshPlan = paced(async () => {
  const earlier = replay.wanted;
  if ((earlier ?? latest) === drawn) return;
  const view = await fetchPlan(earlier);
  if (!view) return;
  await plotlyLoaded;
  byId("waiting").hidden = true;
  byId("plan").hidden = false;
  await showPlan(view, earlier !== null);
  showFloorChanges(view);
  fitQuestions();
  refreshHeatMap();
  drawn = earlier ?? view.edition;
  replay.shown(view);
  if (searchFigures) return;
  searchFigures = view.search;
  // After the browser has painted the plan.
  requestAnimationFrame(() => setTimeout(() => {
    if (mayWrite) offerReplan(id);
    if (mayWrite) offerQuestions(id);
    if (location.hash === "#weekly-load") byId("weekly-load").scrollIntoView();
    refreshSearch(true);
  }));
}, { least: 1000, most: LONGEST_REST + Number(operations), factor: 25 });

const refreshHeatMap = watchHeatMap(id, Number(operations));
const replay = new Replay(() => refreshPlan(true));
actions.why = (job) => request(`/runs/${id}/view/why?${new URLSearchParams({ job, plan: shown.view.id })}`);
if (latest) refreshPlan();

const feed = new RunFeed(id, {
  status(status) {
    showStatus(status);
    byId("search").classList.toggle("unsearched", status.run.ended_by === "accepted");
    [latest, going] = [status.edition, status.going];
    if (latest !== drawn && (drawn === null || replay.wanted === null)) refreshPlan(!going || shown.view === null);
  },
  course(soFar) {
    course = soFar;
    refreshSearch(true);
  },
  progress({ seconds, generations, leading }) {
    if (!leading) return;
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

watchControls(id, () => feed.open());
