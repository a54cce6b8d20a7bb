// The one place that calls Plotly.

const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false, doubleClick: "autosize" };

// A finger that drags over a chart means to scroll.
const dragmode = matchMedia("(pointer: coarse)").matches ? false : "zoom";

/** Plotly is large, so a page asks for its data without waiting for it. */
export const plotlyLoaded = window.Plotly ? Promise.resolve() : new Promise((resolve) => {
  document.querySelector("script[src$='plotly.min.js']").addEventListener("load", resolve);
});

/** Plotly reads tags and entities in labels. */
export const asLabel = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

const ruler = document.createElement("canvas").getContext("2d");

export function textWidth(text, font) {
  if (ruler.font !== font) ruler.font = font;
  return ruler.measureText(text).width;
}

export async function plot(chart, traces, layout, config = {}) {
  await plotlyLoaded;
  // Plotly writes into the layout that it is given.
  return Plotly.react(chart, traces, { ...structuredClone(layout), dragmode, width: chart.clientWidth }, { ...CONFIG, ...config });
}

export function onWidthChange(chart, redraw) {
  let width = chart.clientWidth;
  new ResizeObserver(() => {
    if (chart.clientWidth === width) return;
    width = chart.clientWidth;
    requestAnimationFrame(redraw);
  }).observe(chart);
}
