// A shop's tables while they are edited: undone step by step, kept over a reload, and saved.
import { request } from "./api.js";
import { freshKey } from "./dom.js";

const STALE = 412;
const MOST_UNDONE = 50;

export class ShopDraft {
  #history = [];
  #lastCell = null;
  #key = freshKey();

  /** `base` is the tables that the edits began from, which the server needs to merge them with others'. */
  constructor(shop, tables) {
    const kept = JSON.parse(sessionStorage.getItem(`shop ${shop}`));
    Object.assign(this, { shop, base: tables, tables: structuredClone(tables) }, kept);
  }

  get isChanged() {
    return JSON.stringify(this.tables) !== JSON.stringify(this.base);
  }

  get canUndo() {
    return this.#history.length > 0;
  }

  /** Typing on in one cell is one step. */
  edit(change, cell = null) {
    if (cell === null || cell !== this.#lastCell) {
      this.#history = [...this.#history.slice(1 - MOST_UNDONE), JSON.stringify(this.tables)];
    }
    [this.#lastCell, this.#key] = [cell, freshKey()];
    change();
    this.#keep();
  }

  undo() {
    [this.tables, this.#lastCell] = [JSON.parse(this.#history.pop()), null];
    this.#keep();
  }

  /** Back to the tables that the server has. */
  discard(tables) {
    this.#rebase(tables, structuredClone(tables));
  }

  /** Returns the `faults` and `collisions` that stand in the way, or else the `saved` shop. */
  async save() {
    const { shop, base, tables } = this;
    const checked = await request("/view/shop-tables", { method: "POST", json: { shop, base, tables } });
    const merged = JSON.stringify(checked.base) !== JSON.stringify(base);
    if (merged) this.#rebase(checked.base, checked.tables);
    if (checked.faults.length || checked.collisions.length) return checked;
    try {
      const saved = await this.#store(checked);
      const stored = await request(`/shops/${saved.id}/view/tables`).catch(() => checked);
      this.discard(stored.tables);
      return { ...checked, saved, merged };
    } catch (refusal) {
      if (refusal.status !== STALE) throw refusal;
      return this.save();
    }
  }

  #store({ shop: json, revision }) {
    if (this.shop === null) {
      return request("/api/v1/shops", { method: "POST", json, headers: { "Idempotency-Key": this.#key } });
    }
    return request(`/api/v1/shops/${this.shop}`, {
      method: "PUT",
      json,
      headers: { "If-Match": `"${revision}"` },
    });
  }

  /** Undoing past this would take the other planner's edits back too. */
  #rebase(base, tables) {
    [this.base, this.tables, this.#history, this.#lastCell] = [base, tables, [], null];
    this.#keep();
  }

  #keep() {
    const [name, { base, tables }] = [`shop ${this.shop}`, this];
    sessionStorage.removeItem(name);
    try {
      if (this.isChanged) sessionStorage.setItem(name, JSON.stringify({ base, tables }));
    } catch {
      // Too large to keep. The page still asks before it is left.
    }
  }
}
