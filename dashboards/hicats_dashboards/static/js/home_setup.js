// The first page's offer to keep a shop. Without an answer, nothing is kept.
import { request } from "./api.js";
import { byId } from "./dom.js";
import { NewShop } from "./new_shop.js";
import { asForm } from "./reading.js";

export class HomeSetup {
  #form = byId("hours");
  #shop = new NewShop(() => this.#follow());
  #reading;

  constructor(reading) {
    this.#reading = reading;
    byId("no-shop").addEventListener("click", () => this.#shop.hours.clear());
    this.#form.addEventListener("submit", (event) => event.preventDefault());
    this.#form.elements.timezone.addEventListener("change", () => this.#follow());
  }

  get #isWanted() {
    return !this.#form.hidden && this.#shop.hours.isAnswered;
  }

  show(state, facts) {
    if (facts) this.#shop.ask(facts.setup);
    else if (state !== "reading") this.#form.hidden = true;
  }

  reportValidity() {
    return !this.#isWanted || this.#form.reportValidity();
  }

  /** Send the form that starts a run, for a new shop if one is wanted. */
  async startRun(form, headers) {
    form.delete("timezone");
    if (this.#isWanted) {
      const [{ files, mapping: given }, unit] = [this.#reading, this.#shop.timeUnit];
      const mapping = unit ? { ...given, time_unit: unit } : given;
      const draft = await request("/view/shop-draft", { method: "POST", body: asForm({ files, mapping }) });
      form.set("shop", await this.#shop.save(draft));
      form.set("mapping", JSON.stringify(mapping));
    }
    const run = await request("/api/v1/runs", { method: "POST", body: form, headers });
    this.#shop.release();
    return run;
  }

  /** The account must show the start that the plan will have, which goes by the shop's clock. */
  #follow() {
    const { isAnswered } = this.#shop.hours;
    const timezone = isAnswered ? this.#form.elements.timezone.value : null;
    byId("no-shop").hidden = !isAnswered;
    if (timezone === this.#reading.timezone) return;
    this.#reading.timezone = timezone;
    this.#reading.read();
  }
}
