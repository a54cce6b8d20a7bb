// The dialog for a rush order: like one in the plan, or step by step.
import { ChangeDialog, fitFields, momentIn, option } from "./change_dialog.js";
import { byId } from "./dom.js";
import { actions, shown } from "./plan.js";

/** A step of another order, without what has happened to it. */
function copied({ pin, begun, setup_begun, rest, ...step }, factor) {
  const scaled = (way) => ({ ...way, duration: Number((way.duration * factor).toFixed(3)) });
  if (factor === 1) return step;
  return step.options ? { ...step, options: step.options.map(scaled) } : scaled(step);
}

/** A dialog about a new order. */
export class RouteDialog extends ChangeDialog {
  #steps = this.form.querySelector(".steps");

  constructor(...parts) {
    super(...parts);
    const addStep = this.form.querySelector(".add-step");
    addStep.addEventListener("click", () => this.#addStep().querySelector("select").focus());
    this.#steps.addEventListener("click", ({ target }) => {
      if (!target.matches(".close")) return;
      target.closest("li").remove();
      addStep.focus();
    });
  }

  fill() {
    const { families } = shown.view.shop;
    this.fields.family.replaceChildren(option("", "None"), ...families.map((name) => option(name)));
    this.fields.family.parentElement.hidden = families.length === 0;
    this.#steps.replaceChildren();
    this.#addStep();
    this.update();
  }

  update() {
    for (const way of ["like", "steps"]) this.fields[way].hidden = this.fields[way].disabled = this.fields.way.value !== way;
    this.form.querySelector(".route").textContent = this.order?.steps.map((step) => `${step.unit.machine} ${step.work}`).join(" → ") ?? "";
  }

  /** The order as the API takes it, and its route in words. */
  async job() {
    const id = this.fields.order.value.trim();
    if (shown.chart.orderNamed.has(id)) throw new Error(`${id} is in the plan already. A new order needs a name of its own.`);
    const [route, remark] = this.fields.way.value === "like" ? await this.#likeAnother() : this.#stepByStep();
    return [{ id, ...route }, remark];
  }

  #addStep() {
    const row = this.#steps.appendChild(byId("rush-step").content.firstElementChild.cloneNode(true));
    fitFields(row);
    return row;
  }

  async #likeAnother() {
    const [{ job }, factor] = [await actions.why(this.order.name), this.fields.factor.valueAsNumber];
    const remarks = [`like ${job.id}`, factor !== 1 && `with ${factor} times the work`, job.after && "not waiting for any parts"];
    return [{ family: job.family, operations: job.operations.map((step) => copied(step, factor)) }, remarks.filter(Boolean).join(", ")];
  }

  #stepByStep() {
    const operations = [...this.#steps.children].map((row) => ({ machine: row.querySelector("select").value, duration: row.querySelector("input").valueAsNumber }));
    return [{ family: this.fields.family.value || null, operations }, `on ${operations.map(({ machine }) => machine).join(" → ")}`];
  }
}

export class RushDialog extends RouteDialog {
  fill() {
    super.fill();
    this.fields.weight.value = Math.max(2 * shown.view.shop.top_weight, 1);
  }

  async change() {
    const [[job, remark], { times }] = [await this.job(), shown.chart];
    const item = { ...job, due: momentIn(this.fields.due), weight: this.fields.weight.valueAsNumber };
    return { subject: ["add", job.id], list: "add_jobs", item, words: `Add ${job.id}, due ${times.moment(times.position(item.due))}, ${remark}` };
  }
}
