// Asks when machines work: all at once, then the exceptions.
import { byId, element } from "./dom.js";

const NAMES_LISTED = 14;
const ALWAYS = { name: "Always", hours: "Day and night, every day" };
const OUTSIDE = { name: "Subcontractor", outside: true };
const AS_IN_THE_FILE = { name: "Keep it as a shop", hours: "With the hours that are given" };

export class MachineHours {
  #form = byId("hours");
  #question = "";
  #machines = [];
  #choices = [];
  #chosen = null;
  // By machine. They outlast a correction to the reading.
  #exceptions = new Map();
  #units = new Map();
  #onChange;

  constructor(onChange) {
    this.#onChange = onChange;
  }

  get isAnswered() {
    return this.#chosen !== null;
  }

  /** A choice is one of the shop's `calendars`, or a usual pattern that it lacks. */
  ask(title, machines, calendars = []) {
    const own = calendars.map((calendar) => ({ name: calendar.id, hours: "As in the shop", calendar }));
    const usual = JSON.parse(this.#form.dataset.patterns).filter(
      ({ name }) => !calendars.some(({ id }) => id === name),
    );
    this.#show(title, machines, machines, [...own, ...usual, ALWAYS]);
  }

  /** For machines whose hours are given already. */
  offerToKeep(title, machines) {
    this.#show(title, machines, [], [AS_IN_THE_FILE]);
  }

  clear() {
    for (const radio of byId("patterns").querySelectorAll("input")) radio.checked = false;
    this.#choose(null);
  }

  /** The shop's JSON with the answers. A machine that it lacks is added. */
  applyTo(shop) {
    const machines = new Map(shop.machines?.map((machine) => [machine.id, machine]));
    const calendars = new Map(shop.calendars?.map((calendar) => [calendar.id, calendar]));
    for (const { id, capacity, outside } of this.#machines) {
      const choice = this.#exceptionFor({ id, outside }) ?? this.#chosen;
      const { calendar } = choice;
      if (calendar && !calendars.has(calendar.id)) calendars.set(calendar.id, calendar);
      const units = this.#units.get(id) ?? capacity;
      machines.set(id, {
        ...(machines.get(id) ?? { id }),
        calendar: calendar?.id,
        outside: outside || choice.outside || undefined,
        capacity: units > 1 ? units : undefined,
      });
    }
    return { ...shop, machines: [...machines.values()], calendars: [...calendars.values()] };
  }

  #show(title, found, asked, choices) {
    this.#form.hidden = false;
    // Reading the same file again must not close a menu that is open.
    const question = JSON.stringify([found, choices]);
    if (question === this.#question) return;
    [this.#question, this.#machines, this.#choices] = [question, asked, choices];
    const names = found.slice(0, NAMES_LISTED).map(({ id }) => id);
    const more = found.length - names.length;
    byId("hours-title").textContent = title;
    byId("machines-found").textContent = names.join(", ") + (more ? ` and ${more} more` : "");
    const chosen = choices.find(({ name }) => name === this.#chosen?.name) ?? null;
    byId("patterns").replaceChildren(...choices.map((choice) => this.#radio(choice, choice === chosen)));
    this.#choose(chosen);
  }

  #choose(choice) {
    this.#chosen = choice;
    byId("answered").hidden = choice === null;
    byId("exceptions").hidden = this.#machines.length === 0;
    byId("machine-list").replaceChildren(...(choice ? this.#machines.map((each) => this.#row(each)) : []));
    this.#onChange();
  }

  #radio(choice, checked) {
    const onchange = () => this.#choose(choice);
    return element(
      "label",
      { className: "choice" },
      element("input", { type: "radio", name: "pattern", required: true, checked, onchange }),
      element("strong", {}, choice.name),
      element("span", { className: "samples small muted" }, choice.hours ?? ""),
    );
  }

  /** A subcontractor's lead time is in days on the calendar, so the shop's shifts are not its default. */
  #exceptionFor({ id, outside }) {
    const name = this.#exceptions.get(id) ?? (outside ? OUTSIDE.name : null);
    return [...this.#choices, OUTSIDE].find((choice) => choice.name === name);
  }

  #row(machine) {
    const { id, capacity, outside } = machine;
    const names = [...this.#choices, OUTSIDE].map(({ name }) => name);
    const hours = element(
      "select",
      { ariaLabel: `Hours of ${id}` },
      ...names.map((name) => element("option", { value: name }, name)),
    );
    const units = element("input", { type: "number", min: 1, required: true, ariaLabel: `Units of ${id}` });
    const row = element("div", {}, element("span", { title: id }, id), hours, units);
    const mark = () => {
      row.classList.toggle("exception", hours.value !== this.#chosen.name);
      units.disabled = outside || hours.value === OUTSIDE.name;
    };
    hours.value = (this.#exceptionFor(machine) ?? this.#chosen).name;
    units.value = this.#units.get(id) ?? capacity;
    hours.addEventListener("change", () => {
      this.#exceptions.set(id, hours.value);
      mark();
    });
    units.addEventListener("change", () => this.#units.set(id, units.valueAsNumber));
    mark();
    return row;
  }
}
