// Line icons on a grid of 24 units. They decorate a label, so screen readers skip them.
import { svg } from "../core/dom.js";

const PATHS = {
  locate: "M12 2v4M12 18v4M2 12h4M18 12h4M12 6a6 6 0 1 0 0 12a6 6 0 0 0 0-12M12 11a1 1 0 1 0 0 2a1 1 0 0 0 0-2",
  streets: "M3 6l6-2l6 2l6-2v14l-6 2l-6-2l-6 2zM9 4v14M15 6v14",
  address: "M11 2v3M11 13v9M4 5h13l4 4l-4 4H4z",
  upload: "M12 16V4M7 9l5-5l5 5M4 16v4h16v-4",
  download: "M12 4v12M7 11l5 5l5-5M4 20h16",
};

export const icon = (name) =>
  svg("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: PATHS[name] }));
