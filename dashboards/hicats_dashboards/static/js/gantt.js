// The Gantt chart. What the planner has zoomed to or chosen lives here, apart from the plan, and so outlasts it.
import { byId } from "./dom.js";
import { TimeAxis } from "./gantt_axis.js";
import { marksInView } from "./gantt_marks.js";
import { ganttTraces } from "./gantt_traces.js";
import { asLabel, onWidthChange, plot, textWidth } from "./plot.js";

const MOST_ROWS = 26;
const [NARROW_ROW, WIDE_ROW] = [27, 36];
const LONGEST_LABEL = 26;
const NO_DRAFT = { now: null, pins: [], downtime: [] };

const shorten = (name) => ([...name].length > LONGEST_LABEL ? `${[...name].slice(0, LONGEST_LABEL - 1).join("")}…` : name);

/** Dispatches `draw` after each drawing. `view` and `marks` are then what is on the screen. */
export class Gantt extends EventTarget {
  view = null;
  marks = [];
  #scroller = byId("gantt-rows");
  #chart;
  #whole;
  #zoom = null;
  #stale = false;
  #options = { chosen: null, chain: [], only: "", machine: "", rowsBy: "machine", cutting: true, draft: null };

  constructor() {
    super();
    this.#scroller.addEventListener("scroll", () => this.#drawSoon());
    onWidthChange(byId("gantt"), () => this.#drawSoon());
  }

  /** Draw what chart_data.js has linked. A `steady` axis only grows, so that one plan can be held against the last. */
  async show(chart, steady) {
    this.#whole = [chart.span[0], Math.max(chart.span[1], steady ? this.#whole[1] : -Infinity)];
    this.#chart = chart;
    this.#stale = true;
    await this.#draw();
  }

  /** `chosen` is an order's name, `chain` a list of [order, step], and `draft` the changes of a replan to come. */
  set(options) {
    Object.assign(this.#options, options);
    this.#drawSoon();
  }

  /** Takes what `TimeAxis.moved` does. */
  move(how) {
    this.#zoom = this.view.axis.moved(this.#zoom ?? this.#whole, this.#whole, how);
    this.#drawSoon();
  }

  /** Scroll and move as little as it takes to have a step's start in view. */
  reveal(step) {
    const { axis, rowOf, top, count, rowHeight, from, to } = this.#arrange();
    const [row, start] = [rowOf(step), axis.distance(step.start)];
    if (row < top || row > top + count - 1) this.#scroller.scrollTop = (row < top ? row : row - count + 1) * rowHeight;
    if (start < from || start >= to) this.move({ shift: (start - from) / (to - from) - 0.3 });
    this.#drawSoon();
  }

  /** Zoom to the time between two positions, and scroll to the first row of a machine or resource. */
  lookAt([from, to], name) {
    const { rows, rowHeight, axis } = this.#arrange();
    const span = [Math.max(from, this.#whole[0]), Math.min(to, this.#whole[1])];
    // A day on which the whole shop is closed may have been cut from the axis.
    if (axis.distance(span[0]) < axis.distance(span[1])) this.#zoom = span;
    this.#scroller.scrollTop = rows.findIndex((row) => row.machine === name) * rowHeight;
    this.#drawSoon();
  }

  #drawSoon() {
    if (this.#chart && !this.#stale) requestAnimationFrame(() => this.#draw());
    this.#stale = true;
  }

  #rows() {
    const { rowsBy, machine, only } = this.#options;
    if (rowsBy === "machine") return this.#chart.units.filter((unit) => !machine || unit.machine === machine);
    if (rowsBy === "resource") return this.#chart.resources.filter((row) => !machine || row.bars.some((bar) => bar.step.unit.machine === machine));
    const visits = (order) => !machine || order.steps.some((step) => step.unit.machine === machine);
    return this.#chart.orders.filter((order) => visits(order) && (only !== "late" || order.late));
  }

  /** Which steps stand out. */
  #emphasis() {
    const { chosen, only } = this.#options;
    const chain = this.#options.chain.map((key) => this.#chart.stepOf(...key)).filter(Boolean);
    const [chained, kept] = [new Set(chain), (step) => step.order.name === chosen];
    if (chosen !== null || only === "critical") return { chain, kept, lit: (step) => kept(step) || chained.has(step) };
    return { chain, kept, lit: (step) => only !== "late" || step.order.late };
  }

  /** The rows and the time in view, and the size of the box that scrolls through them. */
  #arrange() {
    const [chart, rows, { rowsBy, cutting }] = [this.#chart, this.#rows(), this.#options];
    const [rowHeight, count] = [rows.length > 12 ? NARROW_ROW : WIDE_ROW, Math.max(1, Math.min(rows.length, MOST_ROWS))];
    const frame = chart.layout.margin.t + chart.layout.margin.b;
    const height = frame + count * rowHeight;
    this.#scroller.style.height = `${height}px`;
    this.#scroller.firstElementChild.style.height = `${frame + rows.length * rowHeight}px`;

    const top = this.#scroller.scrollTop / rowHeight;
    const [first, last] = [Math.max(0, Math.floor(top)), Math.ceil(top) + count - 1];
    const axis = new TimeAxis(chart, cutting);
    const [from, to] = (this.#zoom ?? this.#whole).map((position) => axis.distance(position));
    const indexes = new Map(rows.map((row, index) => [row, index]));
    const holderOf = (step) => [step.cursorRow, ...(step.holders ?? [])].find((row) => indexes.has(row));
    const rowOf = (step) => indexes.get(rowsBy === "resource" ? holderOf(step) : rowsBy === "machine" ? step.unit : step.order);
    return { chart, rows, rowsBy, rowOf, rowHeight, height, top, count, first, last, axis, from, to };
  }

  async #draw() {
    if (!this.#stale) return;
    this.#stale = false;
    const arranged = this.#arrange();
    const { chart, rows, top, count, first, last, axis, from, to, height } = arranged;
    const layout = { ...structuredClone(chart.layout), height };
    const labels = rows.slice(first, last + 1).map((row) => shorten(row.name));
    layout.margin.l = Math.ceil(Math.max(24, ...labels.map((label) => textWidth(label, `12px ${layout.font.family}`)))) + 12;
    const pixels = byId("gantt").clientWidth - layout.margin.l - layout.margin.r;
    const draft = this.#options.draft ?? NO_DRAFT;
    const now = draft.now ?? chart.now;
    const view = { ...arranged, ...this.#emphasis(), chosen: this.#options.chosen, draft, now, margin: layout.margin, pixel: (to - from) / pixels };

    Object.assign(layout.xaxis, axis.layout(from, to, pixels));
    Object.assign(layout.yaxis, {
      range: [top + count - 0.5, top - 0.5],
      tickvals: labels.map((_, index) => first + index),
      ticktext: labels.map(asLabel),
    });
    if (now !== null) layout.annotations = [{ ...chart.now_label, x: axis.distance(now) }];
    const marks = marksInView(view);
    // Pointing and dragging are in gantt_pointer.js.
    await plot(byId("gantt"), ganttTraces(marks, view), layout, { staticPlot: true });
    Object.assign(this, { view, marks });
    this.dispatchEvent(new Event("draw"));
  }
}
