// A card of facts beside the pointer.
import { element } from "./dom.js";

const GAP = 14;
const card = document.body.appendChild(element("div", { className: "tooltip", role: "tooltip", hidden: true }));

export function showTooltip({ clientX, clientY }, title, facts) {
  const rows = facts.filter(([, value]) => value).flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]);
  card.replaceChildren(element("strong", {}, title), element("dl", {}, ...rows));
  card.hidden = false;
  card.style.left = "0";
  const place = (pointer, size, room) => `${Math.max(0, pointer + GAP + size > room ? pointer - GAP - size : pointer + GAP)}px`;
  card.style.top = place(clientY, card.offsetHeight, innerHeight);
  card.style.left = place(clientX, card.offsetWidth, innerWidth - GAP);
}

export function hideTooltip() {
  card.hidden = true;
}
