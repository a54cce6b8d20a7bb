// Rows that two planners have changed in different ways, each with the choice between them.
import { byId, element } from "./dom.js";

const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

function inWords(rows, fields) {
  const cells = (row) => row.flatMap((cell, at) => (cell ? [`${fields[at].heading}: ${cell}`] : []));
  return rows.map((row) => cells(row).join(", ")).join("; ") || "Removed";
}

/** Of the settings, only those in dispute. */
const disputed = (table, rows, others) =>
  table === "Settings" ? [rows[0].map((cell, at) => (cell === others[0][at] ? "" : cell))] : rows;

function takeTheirs(rows, { mine, theirs }) {
  const places = mine.map((row) => rows.findIndex((each) => same(each, row))).filter((place) => place >= 0);
  for (const place of places.toSorted((one, other) => other - one)) rows.splice(place, 1);
  rows.splice(Math.min(...places, rows.length), 0, ...theirs);
}

/** The tables have mine. Calls `onChoice(change)` with each choice, as a change to the tables. */
export function showCollisions(collisions, layout, onChoice) {
  const list = byId("collisions").querySelector("ul");
  const item = (collision) => {
    const { table, mine, theirs } = collision;
    const choice = (label, rows, change) => {
      const onclick = ({ target }) => {
        target.closest("li").remove();
        byId("collisions").hidden = list.children.length === 0;
        onChoice(change);
      };
      const button = element("button", { className: "button", type: "button", onclick }, label);
      return element("div", {}, button, inWords(rows, layout[table]));
    };
    return element(
      "li",
      {},
      element("strong", {}, table),
      choice("Keep mine", disputed(table, mine, theirs), () => {}),
      choice("Take theirs", disputed(table, theirs, mine), (tables) => takeTheirs(tables[table], collision)),
    );
  };
  list.replaceChildren(...collisions.map(item));
  byId("collisions").hidden = collisions.length === 0;
}
