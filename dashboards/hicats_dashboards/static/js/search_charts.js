// The course of the search: convergence, and the empires' rise and fall.
import { byId } from "./dom.js";
import { onWidthChange, plot } from "./plot.js";

const MOST_POINTS = 400;
let redraw = () => {};
onWidthChange(byId("convergence"), () => redraw());

/** Generations evenly spread over time, with the first and the last, however many there have been. */
export function thinned(generations) {
  if (generations.length <= MOST_POINTS) return generations;
  // Slots that double in length leave the points kept so far where they are.
  const slot = 2 ** Math.ceil(Math.log2(generations.at(-1).seconds / MOST_POINTS || 1));
  const slotOf = (generation) => generation && Math.floor(generation.seconds / slot);
  return generations.filter((generation, index) => index === 0 || slotOf(generation) !== slotOf(generations[index + 1]));
}

function drawConvergence({ traces, layout }, generations, scale) {
  const x = generations.map(({ seconds }) => seconds);
  const lines = traces.map((trace) => ({ ...trace, x, y: generations.map((at) => (at[trace.meta] === null ? null : at[trace.meta] * scale)) }));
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

export async function showSearch(figures, generations) {
  redraw = () => showSearch(figures, generations);
  // One generation is no course.
  byId("search").hidden = generations.length < 2;
  if (generations.length < 2) return;
  await drawConvergence(figures.convergence, generations, figures.scale);
  await drawEmpires(figures.empires, generations, figures.scale);
}
