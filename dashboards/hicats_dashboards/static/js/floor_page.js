// The floor's pages: kept fresh for a screen that nobody touches, and printed as whole lists.
import { request } from "./api.js";
import { byId } from "./dom.js";
import { keepFresh, say } from "./fresh.js";

const [floor, paper, trouble] = ["floor", "paper", "trouble"].map(byId);

function view(name) {
  const query = new URLSearchParams(location.search);
  query.set("utc_offset", -new Date().getTimezoneOffset());
  return `${floor.dataset.owner}/view/${name}?${query}`;
}

const onAnswer = (detail) => floor.dispatchEvent(new CustomEvent("answered", { detail }));
export const refresh = keepFresh(floor, () => view("floor"), { every: 15_000, trouble, onAnswer });

byId("print").addEventListener("click", async () => {
  try {
    paper.innerHTML = (await request(view("lists"))).markup;
    print();
  } catch ({ message }) {
    say(trouble, message);
  }
});
// Else the browser's own Print would later give these lists, however old.
addEventListener("afterprint", () => paper.replaceChildren());
