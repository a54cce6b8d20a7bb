// The course of the search: convergence, and the empires' rise and fall.
import { byId } from "./dom.js";
import { onWidthChange, plot } from "./plot.js";

const MOST_POINTS = 400;
let redraw = () => {};
onWidthChange(byId("convergence"), () => redraw());

/** Points evenly spread over time, with the first and the last, however many there have been. */
export function thinned(generations) {
  if (generations.length <= MOST_POINTS) return generations;
  // Slots that double in length leave the points kept so far where they are.
  const slot = 2 ** Math.ceil(Math.log2(generations.at(-1).seconds / MOST_POINTS || 1));
  const slotOf = (generation) => generation && Math.floor(generation.seconds / slot);
  return generations.filter((generation, index) => index === 0 || slotOf(generation) !== slotOf(generations[index + 1]));
}

function drawConvergence({ traces, layout }, points, scale) {
  const lines = traces.map((trace) => {
    const known = points.filter((point) => point[trace.meta] != null);
    return { ...trace, x: known.map(({ seconds }) => seconds), y: known.map((point) => point[trace.meta] * scale) };
  });
  return plot(byId("convergence"), lines, layout);
}

/** An empire keeps its band for life, and a new one takes the first that is free. */
function bands(generations) {
  let owners = [];
  return generations.map(({ empires }) => {
    owners = owners.map((owner) => owner && empires.find(({ id }) => id === owner.id));
    for (const empire of empires.filter((living) => !owners.includes(living))) {
      owners[[...owners, undefined].indexOf(undefined)] = empire;
    }
    return owners;
  });
}

function drawEmpires({ traces, layout }, generations, scale) {
  const x = generations.map(({ seconds }) => seconds);
  const owners = bands(generations);
  const words = (empire) => (empire ? `${empire.size} plans, cost ${(empire.cost * scale).toLocaleString("en", { maximumFractionDigits: 1 })}` : "");
  const filled = owners.at(-1).map((_, band) => ({
    ...traces[band % traces.length],
    x,
    y: owners.map((empires) => empires[band]?.size ?? 0),
    text: owners.map((empires) => words(empires[band])),
  }));
  return plot(byId("empires"), structuredClone(filled), layout);
}

/** `plans` are better plans seen between generations, which on a large shop lie far apart. */
export async function showSearch(figures, generations, plans = []) {
  redraw = () => showSearch(figures, generations, plans);
  const hasCourse = generations.length > 1;
  // The rough plans from before the first generation would flatten all that follows.
  const points = [...generations, ...plans.filter(({ seconds }) => !hasCourse || seconds > generations[0].seconds)];
  points.sort((one, other) => one.seconds - other.seconds);
  byId("search").hidden = points.length < 2;
  byId("empires").parentElement.hidden = !hasCourse;
  if (points.length > 1) await drawConvergence(figures.convergence, falling(points), figures.scale);
  if (hasCourse) await drawEmpires(figures.empires, generations, figures.scale);
}

/** A plan is announced a little after it is found, when a generation may already know a better one. */
function falling(points) {
  let best = Infinity;
  return points.map((point) => (point.best === null ? point : { ...point, best: best = Math.min(best, point.best) }));
}
