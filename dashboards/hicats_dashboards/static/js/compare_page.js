// The page that compares two runs, and follows them while either is going.
import { records } from "./course.js";
import { byId, showMarkup } from "./dom.js";
import { keepFresh } from "./fresh.js";
import { onWidthChange, plot } from "./plot.js";

const [before, after, find, changes, chart] = ["a", "b", "find", "changes", "convergence"].map(byId);
let pages = 1;
let searches = null;

function drawSearches() {
  if (!searches) return;
  const lines = searches.traces.map((trace, side) => {
    const points = records(searches.courses[side]).filter(({ best }) => best != null);
    return { ...trace, x: points.map(({ seconds }) => seconds), y: points.map(({ best }) => best * trace.meta) };
  });
  plot(chart, lines, searches.layout);
}

function showDetails(answer) {
  byId("details").hidden = !answer.searches;
  byId("details").ariaBusy = byId("summary").ariaBusy = false;
  showMarkup(changes, answer.changes);
  ({ searches } = answer);
  drawSearches();
}

function start() {
  const query = () => new URLSearchParams({ with: before.value, find: find.value.trim(), pages });
  const refresh = keepFresh(byId("summary"), () => `/runs/${after.value}/view/comparison?${query()}`, {
    every: 3000,
    trouble: byId("trouble"),
    onAnswer: showDetails,
  });

  function choose() {
    history.replaceState(null, "", `?a=${before.value}&b=${after.value}`);
    for (const side of [before, after]) byId(`open-${side.id}`).href = `/runs/${side.value}`;
    byId("details").ariaBusy = byId("summary").ariaBusy = true;
    pages = 1;
    refresh();
  }

  byId("sides").addEventListener("change", choose);
  byId("swap").addEventListener("click", () => {
    [before.value, after.value] = [after.value, before.value];
    choose();
  });

  let typing;
  find.addEventListener("input", () => {
    clearTimeout(typing);
    typing = setTimeout(refresh, 200);
  });
  changes.addEventListener("click", ({ target }) => {
    if (target.name !== "more") return;
    pages *= 2;
    refresh();
  });
  onWidthChange(chart, drawSearches);
}

if (!byId("sides").hidden) start();
