// A shop's editor: wires its tables to saving, to faults and to workbooks.
import { mayWrite, request } from "./api.js";
import { CellGrid } from "./cell_grid.js";
import { byId, element, showNotice } from "./dom.js";
import { browserZone } from "./holiday_choice.js";
import { showCollisions } from "./shop_collisions.js";
import { ShopDraft } from "./shop_draft.js";
import { ShopSettings } from "./shop_settings.js";
import { url } from "./urls.js";

const { shop, layout, tables } = JSON.parse(byId("source").textContent);
if (shop === null)
  tables.Settings[0][layout.Settings.findIndex(({ key }) => key === "timezone")] = browserZone();
const draft = new ShopDraft(shop, tables);
const tabs = [...byId("tabs").children];
// Each faulty row's messages, by column. Rows move, so they go by the row itself.
let faults = new Map();

const editor = {
  layout,
  get tables() {
    return draft.tables;
  },
  faultAt: (row, column) => faults.get(row)?.[column],
  edit(change, cell) {
    draft.edit(change, cell);
    showState();
  },
  refuse: (sentence) => showState(sentence),
};
const [grid, settings] = [new CellGrid(editor), new ShopSettings(editor)];

function showState(status = draft.isChanged ? "Not saved yet." : "") {
  for (const tab of tabs) {
    const rows = draft.tables[tab.value];
    tab.lastElementChild.textContent = rows.length || "";
    tab.classList.toggle(
      "faulty",
      rows.some((row) => faults.has(row)),
    );
  }
  if (!mayWrite) return;
  byId("status").textContent = status;
  byId("undo").disabled = !draft.canUndo;
  byId("discard").hidden = !draft.isChanged;
  byId("save").disabled = !byId("collisions").hidden;
}

function offerNames() {
  const first = (table) => draft.tables[table].map(([name]) => name);
  const skills = draft.tables.People.flatMap(([, listed]) => listed.split(",").map((skill) => skill.trim()));
  const [calendar, machine, resource] = ["Shifts", "Machines", "People"].map(first);
  for (const [kind, names] of Object.entries({
    calendar,
    machine,
    resource,
    skill: [...skills, ...resource],
  })) {
    const options = [...new Set(names)].filter(Boolean).map((value) => element("option", { value }));
    byId(`names-${kind}`).replaceChildren(...options);
  }
}

function openTab(name) {
  for (const tab of tabs) tab.ariaSelected = tab.value === name;
  byId("hint").textContent = byId(`tab-${name}`).dataset.hint;
  byId("sheet").setAttribute("aria-labelledby", `tab-${name}`);
  offerNames();
  grid.show(name);
}

function draw(status) {
  settings.draw();
  offerNames();
  grid.draw();
  showState(status);
}

function showFaults(found, count = found.length) {
  faults = new Map();
  const links = found.map(({ table, row: index, column, message }) => {
    const row = draft.tables[table][index];
    faults.set(row, { ...faults.get(row), [column]: message });
    const onclick = () => {
      if (table !== "Settings") openTab(table);
      (table === "Settings" ? settings : grid).focus(row, column);
    };
    const place = table === "Settings" ? "" : `${table}, row ${index + 1}: `;
    return element("button", { className: "link", type: "button", onclick }, place + message);
  });
  showNotice(byId("faults"), count > found.length ? [...links, `And ${count - found.length} more.`] : links);
  return links;
}

/** Nothing may be typed while a request is out, since its answer replaces the tables. */
async function whileBusy(work) {
  byId("main").inert = true;
  try {
    return await work();
  } catch (refusal) {
    showNotice(byId("faults"), refusal.faults);
  } finally {
    byId("main").inert = false;
  }
}

async function save() {
  const outcome = await whileBusy(() => draft.save());
  if (!outcome) return draw();
  if (outcome.saved && shop === null) return location.assign(url(`/shops/${outcome.saved.id}`));
  const [first] = showFaults(outcome.faults, outcome.fault_count);
  showCollisions(outcome.collisions, layout, (change) => {
    draft.edit(() => change(draft.tables));
    draw();
  });
  draw(outcome.saved && (outcome.merged ? "Saved, together with another planner's changes." : "Saved."));
  (first ?? byId("save")).focus();
  first?.click();
}

/** A workbook replaces the tables that it has, and the settings that it fills in. */
async function load(file) {
  const body = new FormData();
  body.set("file", file);
  const loaded = await whileBusy(() => request("/view/shop-workbook", { method: "POST", body }));
  if (!loaded) return;
  const Settings = [draft.tables.Settings[0].map((cell, at) => loaded.tables.Settings?.[0][at] || cell)];
  draft.edit(() => Object.assign(draft.tables, loaded.tables, { Settings }));
  showFaults([]);
  draw(`${file.name} is loaded, but not saved yet.`);
}

function afresh(change) {
  change();
  showFaults([]);
  draw();
}

byId("tabs").addEventListener(
  "click",
  ({ target }) => target.closest("button") && openTab(target.closest("button").value),
);
if (mayWrite) {
  byId("save").addEventListener("click", save);
  byId("undo").addEventListener("click", () => afresh(() => draft.undo()));
  byId("discard").addEventListener("click", () => {
    showCollisions([]);
    afresh(() => draft.edit(() => Object.assign(draft.tables, structuredClone(draft.base))));
  });
  byId("load").addEventListener("click", () => byId("picker").click());
  byId("picker").addEventListener("change", async ({ target }) => {
    await load(target.files[0]);
    target.value = "";
  });
  byId("ask-delete")?.addEventListener("click", () => byId("deleting").showModal());
  byId("deleting")?.addEventListener(
    "close",
    ({ target }) =>
      target.returnValue === "delete" &&
      whileBusy(async () => {
        await request(`/api/v1/shops/${shop}`, { method: "DELETE" });
        draft.discard(draft.base);
        location.assign(url("/shops"));
      }),
  );
  addEventListener("beforeunload", (event) => draft.isChanged && event.preventDefault());
}
openTab(tabs[0].value);
draw();
