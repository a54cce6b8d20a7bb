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
