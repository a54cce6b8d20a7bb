// The fields above a shop's tables. They are the one row of the table Settings.
import { byId } from "./dom.js";
import { HolidayChoice, offerZones } from "./holiday_choice.js";

export class ShopSettings {
  #editor;
  #keys;
  #holidays = new HolidayChoice((code) => this.#set("public_holidays", code));

  constructor(editor) {
    this.#editor = editor;
    this.#keys = editor.layout.Settings.map(({ key }) => key);
    byId("settings").addEventListener("input", ({ target }) => {
      if (!target.name) return;
      this.#set(target.name, target.value, target);
      target.ariaInvalid = null;
    });
    offerZones();
  }

  draw() {
    const [row] = this.#editor.tables.Settings;
    for (const [column, key] of this.#keys.entries()) {
      if (key === "public_holidays") this.#holidays.value = row[column];
      else this.#control(column).value = row[column];
      this.#control(column).ariaInvalid = this.#editor.faultAt(row, column) ? true : null;
    }
  }

  focus(_, column) {
    const control = this.#control(column);
    byId("more-settings").open ||= byId("more-settings").contains(control);
    control.focus();
  }

  #control(column) {
    return byId("settings").elements.namedItem(this.#keys[column]) ?? byId("country");
  }

  #set(key, text, cell) {
    this.#editor.edit(() => {
      this.#editor.tables.Settings[0][this.#keys.indexOf(key)] = text;
    }, cell);
  }
}
