// What the dialogs of a replan have in common.
import { byId, element, offerNames, showNotice } from "./dom.js";
import { shown } from "./plan.js";

export const option = (value, words = value) => element("option", { value }, words);

/** A time in a form, as the API takes it. */
export const momentIn = (input) => (input.type === "number" ? input.valueAsNumber : input.value);

/** Give the fields under `root` the plan's kind of times, its unit and its machines. */
export function fitFields(root) {
  const { chart: { dated, seconds }, view: { shop } } = shown;
  for (const input of root.querySelectorAll(".moment")) Object.assign(input, dated ? { type: "datetime-local", step: seconds ? 1 : "any" } : { type: "number", step: "any" });
  for (const unit of root.querySelectorAll(".unit")) unit.textContent = shop.unit ? `, in ${shop.unit}s` : "";
  for (const menu of root.querySelectorAll("select.machines")) menu.replaceChildren(...shop.machines.map((name) => option(name)));
}

/** One kind of change. A subclass has `change()`, which may throw an error for the planner, and may have `fill` and `update`. */
export class ChangeDialog {
  constructor(kind, onChange) {
    this.dialog = byId(`${kind}-dialog`);
    this.form = this.dialog.querySelector("form");
    this.fields = this.form.elements;
    if (this.fields.job) offerNames(this.fields.job, () => shown.chart.orders);
    this.form.querySelector(".cancel").addEventListener("click", () => this.dialog.close());
    this.form.addEventListener("input", ({ target }) => {
      this.#checkOrder();
      this.update(target);
    });
    this.form.addEventListener("submit", async (event) => {
      event.preventDefault();
      try {
        const change = await this.change();
        this.dialog.close();
        onChange(change);
      } catch ({ message }) {
        this.showFaults(message.split("\n"));
      }
    });
  }

  /** `known` has the time `now`, and may have a `job` with a `step`. */
  open(known) {
    this.form.reset();
    this.showFaults([]);
    fitFields(this.form);
    if (this.fields.job) this.fields.job.value = known.job ?? "";
    this.#checkOrder();
    this.fill(known);
    this.dialog.showModal();
  }

  showFaults(faults) {
    showNotice(this.form.querySelector(".faults"), faults);
  }

  /** The order that the form names, if there is one. */
  get order() {
    return shown.chart.orderNamed.get(this.fields.job.value.trim());
  }

  #checkOrder() {
    this.fields.job?.setCustomValidity(this.order ? "" : "Choose an order that is in the plan.");
  }

  fill() {}

  /** Called with the field that has changed. */
  update() {}
}
