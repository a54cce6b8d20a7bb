// Small helpers for the document. Users' text only ever enters it as text nodes.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** Show markup that the server's templates have escaped, keeping the focus and what is scrolled or open. */
export function showMarkup(container, markup) {
  const focused = container.contains(document.activeElement) && document.activeElement.id;
  const opened = [...container.querySelectorAll("details[id][open]")].map((details) => details.id);
  const scrolled = [...container.querySelectorAll(".scrolls[id]")].map((box) => [box.id, box.scrollLeft, box.scrollTop]);
  container.innerHTML = markup;
  for (const id of opened) byId(id)?.setAttribute("open", "");
  for (const [id, left, top] of scrolled) byId(id)?.scrollTo(left, top);
  if (focused) byId(focused)?.focus({ preventScroll: true });
}

/** Fill the list in a notice, which hides while there is nothing to say. */
export function showNotice(notice, lines) {
  notice.querySelector("ul").replaceChildren(...lines.map((line) => element("li", {}, line)));
  notice.hidden = lines.length === 0;
}

const MOST_OFFERED = 40;

/** Keep an input's list filled with the things whose `name` has its text. Returns a function that gives them, the best first. */
export function offerNames(input, things) {
  function found() {
    const [typed, text] = [input.value.trim(), input.value.trim().toLowerCase()];
    const rank = ({ name }) => (name === typed ? 0 : name.toLowerCase() === text ? 1 : 2);
    return things().filter(({ name }) => name.toLowerCase().includes(text)).sort((one, other) => rank(one) - rank(other));
  }
  const offer = () => input.list.replaceChildren(...found().slice(0, MOST_OFFERED).map(({ name: value }) => element("option", { value })));
  for (const type of ["focus", "input"]) input.addEventListener(type, offer);
  return found;
}

/** Close a `details` menu on Escape, and on any click but the one that opens it. */
export function watchMenu(menu) {
  addEventListener("click", ({ target }) => {
    if (!menu.firstElementChild.contains(target)) menu.open = false;
  });
  menu.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    menu.open = false;
    menu.firstElementChild.focus();
  });
}

/** For `Idempotency-Key`: the same request again, after a lost answer, must not make a second run. */
export const freshKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");
