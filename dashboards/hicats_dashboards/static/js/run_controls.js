// What a planner can do to a run: stop, resume and rename it.
import { request } from "./api.js";
import { byId, showNotice, watchMenu } from "./dom.js";

/** `onChange` is called once the server has accepted something. */
export function watchControls(id, onChange) {
  async function send(method, path, json) {
    try {
      await request(`/api/v1/runs/${id}${path}`, { method, json });
      showNotice(byId("refused"), []);
      onChange();
      return true;
    } catch ({ faults }) {
      showNotice(byId("refused"), faults);
      return false;
    }
  }

  byId("stop").addEventListener("click", async ({ target }) => {
    target.disabled = true;
    if (!await send("POST", "/stop")) target.disabled = false;
  });
  byId("resume").addEventListener("click", ({ target }) => target.value && send("POST", "/resume", { time_limit: Number(target.value) }));
  for (const menu of ["downloads", "resume"]) watchMenu(byId(menu));

  const form = byId("renaming");
  const field = form.elements.name;
  function showRenaming(shown) {
    [form.hidden, byId("title").hidden] = [!shown, shown];
    field.value = byId("name").textContent;
    (shown ? field : byId("rename")).focus();
    if (shown) field.select();
  }
  byId("rename").addEventListener("click", () => showRenaming(true));
  form.addEventListener("reset", () => showRenaming(false));
  form.addEventListener("keydown", ({ key }) => key === "Escape" && showRenaming(false));
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (await send("PATCH", "", { name: field.value })) showRenaming(false);
  });
}
