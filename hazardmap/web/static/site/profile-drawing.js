// A borehole drawn as a column of its materials, beside each measure against depth.
import { h, svg } from "../core/dom.js";
import { say } from "../core/state.js";
import { COLOURS, drawing, drawingWidth, INK, label, line, rule, scale, sideLabel } from "../widgets/axes.js";
import { legendKey, table } from "../widgets/controls.js";
import { figure } from "../widgets/values.js";

const [HEIGHT, TOP, BOTTOM, LEFT, COLUMN, GAP] = [330, 34, 10, 40, 76, 20];
const AVERAGED_M = 30;
const MEASURES = { vs: "Vs (m/s)", n: "N", su: "Su (kPa)" };
const MATERIALS = {
  gravel: [say("gravel", "grava"), "#d9b48a"],
  sand: [say("sand", "arena"), "#f3df9b"],
  silt: [say("silt", "limo"), "#cfd8b0"],
  clay: [say("clay", "arcilla"), "#c9a9a0"],
  peat: [say("organic", "orgánico"), "#a08d78"],
  rock: [say("rock", "roca"), "#b4bcc4"],
  fill: [say("fill", "relleno"), "#ddd8d0"],
  liquefiable: [say("liquefiable", "licuable"), "#e8a9c6"],
  collapsible: [say("collapsible", "colapsable"), "#e8a9c6"],
  sensitive: [say("sensitive", "sensitivo"), "#e8a9c6"],
  special: [say("special", "especial"), "#e8a9c6"],
};
const WATER = "#0072B2";

const lookOf = ({ material }) => MATERIALS[material] ?? [material ?? "", "#eef1f4"];
const has = (stratum, measure) => typeof stratum[measure] === "number";

function band(stratum, y) {
  const [name, fill] = lookOf(stratum);
  const [top, height] = [y(stratum.top), y(stratum.bottom) - y(stratum.top)];
  return [
    svg("rect", {
      class: "stratum",
      x: LEFT,
      y: top,
      width: COLUMN,
      height,
      fill,
      stroke: "#55646f",
      "stroke-width": 0.6,
    }),
    height > 13 && label(LEFT + COLUMN / 2, top + height / 2 + 4, name, "middle", { class: "strong" }),
  ];
}

// A stratum without the measure leaves a gap in the line.
function steps(strata, measure, x, y) {
  const runs = [[]];
  for (const stratum of strata) {
    if (!has(stratum, measure)) runs.push([]);
    else runs.at(-1).push([x(stratum[measure]), y(stratum.top)], [x(stratum[measure]), y(stratum.bottom)]);
  }
  return runs.filter((points) => points.length).map((points) => line(points, COLOURS[1]));
}

function graph(strata, measure, [from, to], y) {
  const most = Math.max(...strata.map((stratum) => stratum[measure] ?? 0));
  const x = scale(most * 1.02, from, to, Math.max(2, Math.floor((to - from) / 36)));
  return [
    label((from + to) / 2, 11, MEASURES[measure], "middle", { class: "strong" }),
    y.ticks.map((depth) => rule(from, y(depth), to, y(depth))),
    x.ticks.map((value) => [
      rule(x(value), TOP, x(value), y(y.end)),
      label(x(value), TOP - 6, value, value === x.end ? "end" : "middle"),
    ]),
    steps(strata, measure, x, y),
  ];
}

// The same figures as text: to check what was read, and for those who cannot see the drawing.
function strataTable(strata, measures) {
  const title = say("Strata as read", "Estratos leídos");
  const headings = [say("Depth (m)", "Profundidad (m)"), "Material", ...measures.map((measure) => MEASURES[measure])];
  const rows = strata.map((stratum) => [
    `${figure(stratum.top)}–${figure(stratum.bottom)}`,
    lookOf(stratum)[0] || "—",
    ...measures.map((measure) => figure(stratum[measure] ?? "—")),
  ]);
  return h("details", { class: "more" }, h("summary", null, title), table(title, headings, rows, { id: "strata" }));
}

export function profileDrawing({ strata, water_table_m: water }) {
  const width = drawingWidth();
  const hasWater = typeof water === "number";
  const depth = strata.at(-1).bottom;
  const y = scale(Math.max(AVERAGED_M, depth), TOP, HEIGHT - BOTTOM, 8);
  const measures = Object.keys(MEASURES).filter((measure) => strata.some((stratum) => has(stratum, measure)));
  const start = LEFT + COLUMN;
  const share = (width - start - 14) / measures.length;
  const across = (metres, look) => rule(LEFT, y(metres), width - 14, y(metres), { "stroke-dasharray": "5 3", ...look });
  const description = say(
    `Soil profile: ${strata.length} strata, to ${depth} m.`,
    `Perfil de suelo: ${strata.length} estratos, hasta ${depth} m.`,
  );
  const picture = drawing(
    width,
    HEIGHT,
    description,
    { id: "profile-drawing" },
    sideLabel(y(y.end / 2), say("Depth (m)", "Profundidad (m)")),
    y.ticks.map((metres) => label(LEFT - 5, y(metres) + 4, metres, "end")),
    strata.map((stratum) => band(stratum, y)),
    measures.map((measure, at) => graph(strata, measure, [start + at * share + GAP, start + (at + 1) * share], y)),
    across(AVERAGED_M, { stroke: INK }),
    hasWater && water <= y.end && across(water, { class: "water", stroke: WATER, "stroke-width": 1.8 }),
  );
  const keys = [
    hasWater &&
      legendKey({ class: "dashed line", colour: WATER }, `${say("Water table", "Nivel freático")}: ${water} m`),
    legendKey(
      { class: "dashed line", colour: INK },
      say("Depth that sets the class", "Profundidad que define la clase"),
    ),
  ];
  return [picture, h("div", { class: "readout" }, keys), strataTable(strata, measures)];
}
