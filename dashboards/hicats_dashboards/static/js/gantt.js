// The Gantt chart. What the planner has zoomed to or chosen lives here, apart from the plan, and so outlasts it.
import { byId } from "./dom.js";
import { TimeAxis } from "./gantt_axis.js";
import { arrange, inView } from "./gantt_rows.js";
import { describe, ganttTraces } from "./gantt_traces.js";
import { asLabel, onWidthChange, plot, textWidth } from "./plot.js";
import { hideTooltip, showTooltip } from "./tooltip.js";

const MOST_ROWS = 26;
const [NARROW_ROW, WIDE_ROW] = [27, 36];
const TICK_PIXELS = 90;
const LONGEST_LABEL = 26;

const shorten = (name) => ([...name].length > LONGEST_LABEL ? `${[...name].slice(0, LONGEST_LABEL - 1).join("")}…` : name);

export class Gantt {
  #chart = byId("gantt");
  #scroller = byId("gantt-rows");
  #plan;
  #rows;
  #groups;
  #zoom = null;
  #chosen = null;
  #dragging = false;
  #stale = false;

  /** `onPick` gets the name of an order whose bar was clicked. */
  constructor(onPick) {
    this.onPick = onPick;
    byId("rows-by").addEventListener("change", () => {
      this.#scroller.scrollTop = 0;
      this.#drawSoon();
    });
    byId("skip-closed").addEventListener("change", () => this.#drawSoon());
    byId("zoom").addEventListener("click", ({ target }) => this.#move(target.value));
    this.#scroller.addEventListener("keydown", (event) => event.ctrlKey || event.metaKey || event.altKey || this.#move(event.key));
    this.#scroller.addEventListener("scroll", () => this.#drawSoon());
    // Drawing in the middle of a drag would end it.
    this.#chart.addEventListener("pointerdown", () => { this.#dragging = true; });
    for (const type of ["pointerup", "pointercancel"]) {
      addEventListener(type, () => {
        this.#dragging = false;
        if (this.#stale) requestAnimationFrame(() => this.#draw());
      });
    }
    this.#chart.addEventListener("pointerleave", hideTooltip);
    onWidthChange(this.#chart, () => this.#drawSoon());
  }

  async show(plan) {
    const first = !this.#plan;
    this.#plan = plan;
    this.#rows = arrange(plan);
    byId("skip-closed").parentElement.hidden = plan.cuts.length === 0;
    this.#stale = true;
    await this.#draw();
    if (first) this.#listen();
  }

  /** Highlight the order with this name, or none; returns its record. */
  choose(name) {
    const row = this.#rows.order.findIndex((order) => order.name === name);
    if (name !== this.#chosen) {
      const top = this.#scroller.scrollTop / NARROW_ROW;
      const outOfView = row >= 0 && this.#rowsBy === "order" && (row < top - 1 || row >= top + MOST_ROWS);
      if (outOfView) this.#scroller.scrollTop = (row - 2) * NARROW_ROW;
      this.#drawSoon();
    }
    this.#chosen = name;
    return this.#rows.order[row];
  }

  get #rowsBy() {
    return byId("rows-by").querySelector(":checked").value;
  }

  get #axis() {
    return new TimeAxis(this.#plan, byId("skip-closed").checked);
  }

  get #range() {
    return this.#zoom ?? this.#plan.span;
  }

  #listen() {
    const markAt = ({ points: [point] }) => this.#groups[point.curveNumber][point.pointNumber];
    this.#chart.on("plotly_click", (click) => markAt(click).order && this.onPick(markAt(click).order.name));
    this.#chart.on("plotly_hover", (hover) => showTooltip(hover.event, ...describe(markAt(hover))));
    this.#chart.on("plotly_unhover", hideTooltip);
    this.#chart.on("plotly_relayout", (change) => {
      this.#zoom = change["xaxis.autorange"] ? null : this.#chart.layout.xaxis.range.map((value) => this.#axis.position(value));
      this.#drawSoon();
    });
  }

  #move(control) {
    const zoom = this.#axis.moved(this.#range, control);
    if (zoom === undefined) return;
    this.#zoom = zoom;
    this.#drawSoon();
  }

  #drawSoon() {
    if (this.#plan && !this.#stale) requestAnimationFrame(() => this.#draw());
    this.#stale = true;
  }

  async #draw() {
    if (this.#dragging || !this.#stale) return;
    this.#stale = false;
    const rowsBy = this.#rowsBy;
    const rows = this.#rows[rowsBy];
    const layout = structuredClone(this.#plan.layout);
    const [rowHeight, count] = [rows.length > 12 ? NARROW_ROW : WIDE_ROW, Math.min(rows.length, MOST_ROWS)];
    const frame = layout.margin.t + layout.margin.b;
    layout.height = frame + count * rowHeight;
    this.#scroller.style.height = `${layout.height}px`;
    this.#chart.parentElement.style.height = `${frame + rows.length * rowHeight}px`;

    const top = this.#scroller.scrollTop / rowHeight;
    const [first, last] = [Math.max(0, Math.floor(top)), Math.ceil(top) + count - 1];
    const labels = rows.slice(first, last + 1).map((row) => shorten(row.name));
    const [start, end] = this.#range;
    Object.assign(layout.xaxis, this.#axis.layout(this.#range));
    Object.assign(layout.yaxis, {
      range: [top + count - 0.5, top - 0.5],
      tickvals: labels.map((_, index) => first + index),
      ticktext: labels.map(asLabel),
    });

    const pixels = this.#chart.clientWidth - Math.max(...labels.map((label) => textWidth(label, `12px ${layout.font.family}`))) - 30;
    layout.xaxis.nticks = Math.round(pixels / TICK_PIXELS);
    const view = { first, last, start, end, pixels, rowsBy, axis: this.#axis, chosen: this.#chosen };
    const { traces, groups } = ganttTraces(this.#plan, inView(rows, view), view);
    this.#groups = groups;
    for (const trace of traces) byId("key").querySelector(`.${trace.name}`).hidden = trace.y.length === 0;
    byId("more-rows").textContent = rows.length > count ? `Rows ${Math.round(top) + 1} to ${Math.round(top) + count} of ${rows.length}; scroll for more.` : "";
    hideTooltip();
    await plot(this.#chart, traces, layout);
  }
}
