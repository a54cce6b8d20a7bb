// Makes a shop of what a problem says, and of the planner's answers about its hours.
import { request } from "./api.js";
import { byId, freshKey } from "./dom.js";
import { browserZone, HolidayChoice } from "./holiday_choice.js";
import { MachineHours } from "./machine_hours.js";

export class NewShop {
  #fields = byId("hours").elements;
  #holidays = new HolidayChoice();
  #key = freshKey();
  // A plan that is refused must not leave a second shop behind when it is tried again.
  #id = null;

  constructor(onChange = () => {}) {
    this.hours = new MachineHours(onChange);
    byId("hours").addEventListener("input", () => {
      this.#key = freshKey();
    });
  }

  /** The unit that the planner gives to times that state none. */
  get timeUnit() {
    return this.#fields.time_unit.disabled ? null : this.#fields.time_unit.value;
  }

  ask({ machines, name, timezone, time_unit: unit }) {
    const fields = this.#fields;
    fields.shop_name.defaultValue = name ?? "My shop";
    fields.timezone.defaultValue = timezone ?? browserZone();
    fields.time_unit.disabled = fields.time_unit.parentElement.hidden = unit !== null;
    if (machines.some(({ calendar }) => calendar)) {
      this.hours.offerToKeep("Will you plan these machines again?", machines);
    } else {
      const these = machines.length === 1 ? "does this machine" : `do these ${machines.length} machines`;
      this.hours.ask(`When ${these} work?`, machines);
    }
  }

  /** Store the shop, and return its id. */
  async save(draft) {
    const json = {
      ...this.hours.applyTo(draft),
      name: this.#fields.shop_name.value,
      timezone: this.#fields.timezone.value,
      time_unit: draft.time_unit ?? this.timeUnit,
      public_holidays: this.#holidays.value || undefined,
    };
    const headers = { "Idempotency-Key": this.#key };
    const shop = await (this.#id
      ? request(`/api/v1/shops/${this.#id}`, { method: "PUT", json })
      : request("/api/v1/shops", { method: "POST", json, headers }));
    this.#id = shop.id;
    return shop.id;
  }

  /** Once a plan is made, the shop is that plan's. */
  release() {
    [this.#id, this.#key] = [null, freshKey()];
  }
}
