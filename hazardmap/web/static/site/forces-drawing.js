// A building's storey forces as arrows, beside its shear and overturning moment over the height.
import { svg } from "../core/dom.js";
import { say } from "../core/state.js";
import { COLOURS, drawing, drawingWidth, INK, label, line, rule, sideLabel } from "../widgets/axes.js";
import { figure } from "../widgets/values.js";

const [TOP, BOTTOM, LEFT, BUILDING, GAP] = [34, 24, 46, 30, 16];
const LABEL_ROOM = 13;

// The levels that have room for a label, counted from the top.
function labelled(storeys, y) {
  const kept = [];
  for (const storey of storeys.toReversed())
    if (!kept.length || y(storey.elevation) - y(kept.at(-1).elevation) >= LABEL_ROOM) kept.push(storey);
  return kept;
}

function forces(storeys, [from, to], y) {
  const wall = to - BUILDING;
  const most = Math.max(...storeys.map(({ force }) => force)) || 1;
  function arrow({ elevation, force }) {
    const at = y(elevation);
    return [
      rule(wall - (force / most) * (wall - from - 4), at, wall - 3, at, {
        class: "force",
        stroke: COLOURS[1],
        "stroke-width": 2,
      }),
      svg("path", { d: `M${wall} ${at}l-7 -3.5v7z`, fill: COLOURS[1] }),
      rule(wall, at, to, at, { stroke: INK, "stroke-width": 2 }),
    ];
  }
  const roof = y(storeys.at(-1).elevation);
  return [
    svg("rect", { x: wall, y: roof, width: BUILDING, height: y(0) - roof, fill: "#eef1f4", stroke: "#55646f" }),
    storeys.map(arrow),
    labelled(storeys, y).map(({ elevation, force }) => [
      label(LEFT - 5, y(elevation) + 4, figure(elevation), "end"),
      label(wall - 9, y(elevation) - 4, figure(force), "end", { class: "strong" }),
    ]),
  ];
}

// `outline` holds pairs of value and elevation, from the base up.
function diagram(outline, [from, to], y, colour) {
  const [[atBase]] = outline;
  const points = outline.map(([value, elevation]) => [from + (value / (atBase || 1)) * (to - from), y(elevation)]);
  const closed = [[from, y(0)], ...points, [from, points.at(-1)[1]]];
  return [
    svg("polygon", { points: closed.join(" "), fill: colour, "fill-opacity": 0.15, stroke: "#aab6c0" }),
    line(points, colour),
    label(to, y(0) + 15, figure(atBase), "end", { class: "strong" }),
  ];
}

// Each storey's shear holds from its level down to the one below, where its overturning moment is taken.
export function forcesDrawing(storeys) {
  const width = drawingWidth();
  const height = Math.max(190, Math.min(360, 70 + 36 * storeys.length));
  const roof = storeys.at(-1).elevation;
  const y = (elevation) => height - BOTTOM - (elevation / roof) * (height - BOTTOM - TOP);
  const below = (index) => storeys[index - 1]?.elevation ?? 0;
  const shears = storeys.flatMap(({ shear, elevation }, index) => [
    [shear, below(index)],
    [shear, elevation],
  ]);
  const moments = [...storeys.map(({ overturning }, index) => [overturning, below(index)]), [0, roof]];
  const edge = (share) => LEFT + share * (width - LEFT - 4);
  const panels = [
    [LEFT, edge(0.4)],
    [edge(0.4) + GAP, edge(0.7)],
    [edge(0.7) + GAP, edge(1)],
  ];
  const titles = [say("Force", "Fuerza"), say("Shear", "Corte"), say("Overturning", "Vuelco")];
  return drawing(
    width,
    height,
    say(
      "Forces, shear and overturning over the height. The table has their values.",
      "Fuerzas, corte y vuelco en altura. La tabla tiene sus valores.",
    ),
    { id: "forces-drawing" },
    sideLabel(y(roof / 2), say("Elevation (m)", "Cota (m)")),
    panels.map(([from, to], index) => label((from + to) / 2, 12, titles[index], "middle", { class: "strong" })),
    forces(storeys, panels[0], y),
    diagram(shears, panels[1], y, COLOURS[0]),
    diagram(moments, panels[2], y, COLOURS[2]),
    rule(LEFT, y(0), edge(1), y(0), { stroke: INK }),
  );
}
