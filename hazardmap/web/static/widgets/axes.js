// Scales, rules and labels that the drawings share.
import { svg } from "../core/dom.js";

export const INK = "#1d2b36";
export const FAINT = "#e1e6ea";
// Okabe and Ito's colours, which colour-blind readers tell apart.
export const COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];

// A scale from 0 to a round number past `most`, laid between two pixels. It has `ticks` and that number as `end`.
export function scale(most, from, to, mostTicks = 6) {
  const reach = most > 0 ? most : 1;
  const power = 10 ** Math.floor(Math.log10(reach / mostTicks));
  const step = [1, 2, 5, 10].map((each) => each * power).find((each) => reach / each <= mostTicks + 1e-9);
  const count = Math.ceil(reach / step - 1e-9);
  const ticks = Array.from({ length: count + 1 }, (_, index) => Number((index * step).toPrecision(6)));
  const end = ticks.at(-1);
  return Object.assign((value) => from + (value / end) * (to - from), { ticks, end });
}

export const rule = (x1, y1, x2, y2, look) => svg("line", { x1, y1, x2, y2, stroke: FAINT, ...look });
export const label = (x, y, text, anchor = "middle", look = {}) =>
  svg("text", { x, y, "text-anchor": anchor, ...look }, String(text));
export const sideLabel = (y, text) =>
  svg("text", { transform: `translate(10 ${y}) rotate(-90)`, "text-anchor": "middle" }, text);
export const line = (points, colour, look) =>
  svg("polyline", {
    points: points.join(" "),
    fill: "none",
    stroke: colour,
    "stroke-width": 2.2,
    "stroke-linejoin": "round",
    ...look,
  });

// Drawings are laid out for the width that they are shown at, so that their text keeps its size on a phone.
export const drawingWidth = () => Math.max(320, Math.min(470, innerWidth - 26));

export const drawing = (width, height, description, attributes, ...children) =>
  svg(
    "svg",
    { class: "drawing", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": description, ...attributes },
    children,
  );
