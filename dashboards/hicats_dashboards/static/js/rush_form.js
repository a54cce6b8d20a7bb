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

export class RushDialog extends ChangeDialog {
  constructor(...parts) {
    super(...parts);
    byId("add-step").addEventListener("click", () => this.#addStep().querySelector("select").focus());
    byId("rush-steps").addEventListener("click", ({ target }) => {
      if (!target.matches(".close")) return;
      target.closest("li").remove();
      byId("add-step").focus();
    });
  }

  fill() {
    const { families, top_weight: topWeight } = shown.view.shop;
    this.fields.weight.value = Math.max(2 * topWeight, 1);
    this.fields.family.replaceChildren(option("", "None"), ...families.map((name) => option(name)));
    this.fields.family.parentElement.hidden = families.length === 0;
    byId("rush-steps").replaceChildren();
    this.#addStep();
    this.update();
  }

  update() {
    for (const way of ["like", "steps"]) this.fields[way].hidden = this.fields[way].disabled = this.fields.way.value !== way;
    byId("route").textContent = this.order?.steps.map((step) => `${step.unit.machine} ${step.work}`).join(" → ") ?? "";
  }

  async change() {
    const { order, due, weight, way } = this.fields;
    const [id, { times, orderNamed }] = [order.value.trim(), shown.chart];
    if (orderNamed.has(id)) throw new Error(`${id} is in the plan already. A new order needs a name of its own.`);
    const [route, remark] = way.value === "like" ? await this.#likeAnother() : this.#stepByStep();
    const item = { id, due: momentIn(due), weight: weight.valueAsNumber, ...route };
    return { subject: ["add", id], list: "add_jobs", item, words: `Add ${id}, due ${times.moment(times.position(item.due))}, ${remark}` };
  }

  #addStep() {
    const row = byId("rush-steps").appendChild(byId("rush-step").content.firstElementChild.cloneNode(true));
    fitFields(row);
    return row;
  }

  async #likeAnother() {
    const [{ job }, factor] = [await actions.why(this.order.name), this.fields.factor.valueAsNumber];
    const remarks = [`like ${job.id}`, factor !== 1 && `with ${factor} times the work`, job.after && "not waiting for any parts"];
    return [{ family: job.family, operations: job.operations.map((step) => copied(step, factor)) }, remarks.filter(Boolean).join(", ")];
  }

  #stepByStep() {
    const operations = [...byId("rush-steps").children].map((row) => ({ machine: row.querySelector("select").value, duration: row.querySelector("input").valueAsNumber }));
    return [{ family: this.fields.family.value || null, operations }, `on ${operations.map(({ machine }) => machine).join(" → ")}`];
  }
}
