// A button that has the server make a file, and saves it.
import { h } from "../core/dom.js";
import { say } from "../core/state.js";
import { button } from "./controls.js";
import { icon } from "./icons.js";
import { clearFailure, showFailure, wasCancelled, work } from "./work.js";

async function save(response) {
  const name = response.headers.get("Content-Disposition")?.match(/filename="(.+?)"/)?.[1] ?? "hazardmap.json";
  const href = URL.createObjectURL(await response.blob());
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

// `request` gives the request as it is when the button is pressed; it may be asynchronous.
export function downloadButton(label, request, attributes) {
  // A disabled button would lose the keyboard's focus, so it is only marked busy.
  async function download({ currentTarget: pressed }) {
    if (pressed.ariaDisabled === "true") return;
    pressed.ariaDisabled = "true";
    clearFailure();
    try {
      await work(`${say("Preparing", "Preparando")}: ${label}`, await request(), { read: save });
    } catch (error) {
      if (!wasCancelled(error)) showFailure(say("The file could not be made", "No se pudo crear el archivo"), error);
    }
    pressed.ariaDisabled = null;
  }
  return button([attributes?.class === "primary" && icon("download"), label], download, attributes);
}

// A row with a button for each format. `labels` gives them by format; `request` is told the format.
export function downloadRow(labels, request, primary) {
  const buttons = Object.entries(labels).map(([format, label]) =>
    downloadButton(label, () => request(format), { "data-format": format, class: format === primary && "primary" }),
  );
  return h("div", { class: "row downloads" }, buttons);
}
