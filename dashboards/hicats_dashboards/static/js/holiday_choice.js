// The menus for a country and its region, which together give one code such as DE-BY.
import { request } from "./api.js";
import { byId, element } from "./dom.js";

export class HolidayChoice {
  #value = "";

  constructor(onChange = () => {}) {
    for (const menu of [byId("country"), byId("region")]) {
      menu.addEventListener("change", () => {
        this.value = menu.value;
        onChange(this.value);
      });
    }
  }

  get value() {
    return this.#value;
  }

  set value(code) {
    if (code === this.#value) return;
    this.#value = code;
    byId("country").value = code.split("-")[0];
    this.#show(code);
  }

  async #show(code) {
    const asking = code ? request(`/view/holidays?${new URLSearchParams({ region: code })}`) : {};
    const { regions = [], outlook = "" } = await Promise.resolve(asking).catch(({ message }) => ({
      outlook: message,
    }));
    if (code !== this.#value) return;
    const choices = [[byId("country").value, "The whole country"], ...regions];
    byId("region").replaceChildren(...choices.map(([value, name]) => element("option", { value }, name)));
    byId("region").value = code;
    byId("region").parentElement.hidden = regions.length === 0;
    byId("holiday-outlook").textContent = outlook;
  }
}

export function offerZones() {
  const zones = Intl.supportedValuesOf("timeZone").map((value) => element("option", { value }));
  byId("zones").replaceChildren(...zones);
}

export const browserZone = () => Intl.DateTimeFormat().resolvedOptions().timeZone;
