// The one place that calls Plotly.

const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false, doubleClick: "autosize" };

/** Plotly reads tags and entities in labels. */
export const asLabel = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

export function plot(chart, traces, layout) {
  // Plotly writes into the layout that it is given.
  return Plotly.react(chart, traces, { ...structuredClone(layout), width: chart.clientWidth }, CONFIG);
}

export function onWidthChange(chart, redraw) {
  let width = chart.clientWidth;
  new ResizeObserver(() => {
    if (chart.clientWidth === width) return;
    width = chart.clientWidth;
    requestAnimationFrame(redraw);
  }).observe(chart);
}
