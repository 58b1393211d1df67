// Taking a file from the user: chosen in a dialogue, or dropped anywhere on the page.
import { h } from "../core/dom.js";
import { icon } from "./icons.js";

const takers = new WeakMap();

// `take` is called with the file.
export function dropZone({ id, accept, title, formats, take }) {
  const chooser = h("input", {
    id,
    type: "file",
    accept,
    onchange() {
      const [file] = chooser.files;
      // Emptied, so that choosing the same file again, once mended, counts as a change.
      chooser.value = "";
      if (file) take(file);
    },
  });
  const words = h("span", null, h("b", null, title), h("small", null, formats));
  const zone = h("label", { class: "drop" }, chooser, icon("upload"), words);
  takers.set(zone, take);
  return zone;
}

// A dropped file goes to the zone that is showing, or else to `fallback`.
export function startDropping(fallback) {
  for (const name of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(name, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", name === "dragover");
      const [file] = event.dataTransfer.files;
      const showing = [...document.querySelectorAll(".drop")].find((zone) => zone.offsetParent);
      if (name === "drop" && file) (takers.get(showing) ?? fallback)(file);
    });
  }
}
