// The Gantt chart. What the planner has zoomed to or chosen lives here, apart from the plan, and so outlasts it.
import { byId } from "./dom.js";
import { arrange, inView } from "./gantt_rows.js";
import { ganttTraces, toAxis } from "./gantt_traces.js";
import { asLabel, onWidthChange, plot } from "./plot.js";
import { hideTooltip, showTooltip } from "./tooltip.js";

const MOST_ROWS = 26;
const LONGEST_LABEL = 26;
// How much each control scales the time in view, and how far it moves it.
const MOVES = new Map([["+", [0.5, 0]], ["=", [0.5, 0]], ["-", [2, 0]], ["ArrowLeft", [1, -0.3]], ["ArrowRight", [1, 0.3]]]);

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
    this.#stale = true;
    await this.#draw();
    if (first) this.#listen();
  }

  /** Highlight the order with this name, or none; returns its record. */
  choose(name) {
    this.#chosen = name;
    this.#drawSoon();
    return this.#rows.order.find((order) => order.name === name);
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
      const position = (value) => (this.#plan.dated ? Date.parse(`${value.replace(" ", "T")}${value.includes(" ") ? "Z" : ""}`) : value);
      this.#zoom = change["xaxis.autorange"] ? null : this.#chart.layout.xaxis.range.map(position);
      this.#drawSoon();
    });
  }

  #move(control) {
    if (control !== "0" && !MOVES.has(control)) return;
    const [scale, shift] = MOVES.get(control) ?? [Infinity, 0];
    const [[start, end], [earliest, latest]] = [this.#range, this.#plan.span];
    const length = Math.max((end - start) * scale, (latest - earliest) / 1e6, this.#plan.dated ? 1000 : 0);
    const from = Math.max(earliest, Math.min((start + end - length) / 2 + shift * length, latest - length));
    this.#zoom = length < latest - earliest ? [from, from + length] : null;
    this.#drawSoon();
  }

  #drawSoon() {
    if (this.#plan && !this.#stale) requestAnimationFrame(() => this.#draw());
    this.#stale = true;
  }

  async #draw() {
    if (this.#dragging || !this.#stale) return;
    this.#stale = false;
    const rowsBy = byId("rows-by").querySelector(":checked").value;
    const rows = this.#rows[rowsBy];
    const layout = structuredClone(this.#plan.layout);
    const [rowHeight, count] = [rows.length > 12 ? 27 : 36, Math.min(rows.length, MOST_ROWS)];
    const frame = layout.margin.t + layout.margin.b;
    layout.height = frame + count * rowHeight;
    this.#scroller.style.height = `${layout.height}px`;
    this.#chart.parentElement.style.height = `${frame + rows.length * rowHeight}px`;

    const top = this.#scroller.scrollTop / rowHeight;
    const [first, last] = [Math.max(0, Math.floor(top)), Math.ceil(top) + count - 1];
    const labels = rows.slice(first, last + 1).map((row) => shorten(row.name));
    const [start, end] = this.#range;
    layout.xaxis.range = [toAxis(this.#plan, start), toAxis(this.#plan, end)];
    Object.assign(layout.yaxis, {
      range: [top + count - 0.5, top - 0.5],
      tickvals: labels.map((_, index) => first + index),
      ticktext: labels.map(asLabel),
    });

    const pixels = this.#chart.clientWidth - 7 * Math.max(...labels.map((label) => label.length)) - 20;
    const view = { first, last, start, end, pixels, rowsBy, chosen: this.#chosen };
    const { traces, groups } = ganttTraces(this.#plan, inView(rows, view), view);
    this.#groups = groups;
    for (const trace of traces) byId("key").querySelector(`.${trace.name}`).hidden = trace.y.length === 0;
    hideTooltip();
    await plot(this.#chart, traces, layout);
  }
}

function describe({ kind, order, step, unit }) {
  if (kind === "crowd") return ["Many short steps", [["To see them", "zoom in"]]];
  if (kind === "changeover") return [`Changeover, ${step.changeover}`, [["Machine", unit.name], ["Before", `${order.name} · ${step.name}`]]];
  return [`${order.name} · ${step.name}`, [
    ["Machine", unit.name],
    ["Starts", step.pinned ? `${step.starts} (pinned)` : step.starts],
    ["Ends", step.ends],
    ["Work", step.work],
    ["Paused", step.paused],
    ["Changeover", step.changeover],
    ["Order", order.standing],
  ]];
}
