// Where a shop comes from: dropped or chosen files, pasted cells, or an example.
import { Refusal } from "./api.js";
import { byId, element } from "./dom.js";

let files = [];
let example = null;

/** What is planned must be what was shown, even if the file on disk changes in between. */
async function copy(file) {
  try {
    return new File([await file.arrayBuffer()], file.name);
  } catch {
    throw new Refusal(0, [`${file.name} can't be opened. If it is a folder, drop the files that are in it.`]);
  }
}

/** Calls `onChange(files)` whenever the planner adds or removes something, and `onRefusal` if that fails. Takes what is dropped or pasted on `area`. */
export function watchSources(area, onChange, onRefusal) {
  function keep(kept) {
    files = kept;
    byId("files").replaceChildren(...files.map((file) => element("li", {}, file.name, element("button", {
      className: "link", type: "button", ariaLabel: `Remove ${file.name}`, onclick: () => keep(files.filter((other) => other !== file)),
    }, "×"))));
    byId("files").hidden = files.length === 0;
    byId("sources").classList.toggle("chosen-files", files.length > 0);
    byId("browse").classList.toggle("primary", files.length === 0);
    byId("browse").textContent = files.length ? "Add files" : "Choose files";
    onChange(files);
  }

  async function add(added) {
    // A file that is saved again and dropped again takes its own place.
    const others = () => files.filter((file) => file !== example && !added.some(({ name }) => name === file.name));
    const limit = byId("picker").dataset.mostBytes;
    try {
      if ([...others(), ...added].reduce((bytes, { size }) => bytes + size, 0) > limit) {
        throw new Refusal(413, [`That is too large. The limit is ${Math.floor(limit / 1e6)} MB, all files together.`]);
      }
      const copies = await Promise.all(added.map(copy));
      if (copies.length) keep([...others(), ...copies]);
    } catch (refusal) {
      onRefusal(refusal);
    }
  }

  function addCells(text) {
    const taken = (name) => files.some((file) => file.name === name);
    let name = "Pasted cells";
    for (let count = 2; taken(name); count += 1) name = `Pasted cells ${count}`;
    if (text.trim()) add([new File([text], name)]);
  }

  function showPasteBox(shown) {
    byId("paste-box").hidden = !shown;
    byId("paste").ariaExpanded = shown;
    byId(shown ? "pasted" : "paste").focus();
  }

  byId("browse").addEventListener("click", () => byId("picker").click());
  byId("picker").addEventListener("change", ({ target }) => {
    add([...target.files]);
    target.value = "";
  });
  byId("paste").addEventListener("click", () => showPasteBox(byId("paste-box").hidden));
  byId("use-pasted").addEventListener("click", () => {
    addCells(byId("pasted").value);
    byId("pasted").value = "";
    showPasteBox(false);
  });
  area.addEventListener("paste", ({ target, clipboardData }) => {
    if (target.closest?.("input, textarea")) return;
    // Spreadsheets put a picture of the cells beside their text.
    const text = clipboardData.getData("text/plain");
    if (text.trim().includes("\n") || clipboardData.files.length === 0) addCells(text);
    else add([...clipboardData.files]);
  });
  for (const type of ["dragover", "dragleave", "drop"]) {
    area.addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", type === "dragover");
      if (type === "drop") add([...event.dataTransfer.files]);
    });
  }

  return { showExample: (file) => keep([example = file]) };
}
