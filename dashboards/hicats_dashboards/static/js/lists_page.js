// The page of printable lists.
import { byId } from "./dom.js";

byId("machine").addEventListener("change", ({ target }) => target.form.submit());
byId("print").addEventListener("click", () => print());
