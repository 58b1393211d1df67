// A chart of spectra that reads out its values under the pointer or the arrow keys.
import { h, key, put, svg } from "./dom.js";
import { say } from "./state.js";

// Okabe and Ito's colours, which colour-blind readers tell apart.
export const COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];
const [WIDTH, HEIGHT, LEFT, BOTTOM, TOP, RIGHT] = [430, 235, 40, 32, 8, 8];
const LONGEST_PERIOD = 4;

// Each series has periods, values, a colour and, unless it is a faint member of an envelope, a label.
export function chart(series) {
  const peak = Math.max(...series.flatMap(({ values }) => values));
  const step = [0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5].find((each) => peak / each <= 6) ?? 20;
  const top = Math.ceil(peak / step + 0.05) * step;
  const x = (period) => LEFT + (period / LONGEST_PERIOD) * (WIDTH - LEFT - RIGHT);
  const y = (value) => HEIGHT - BOTTOM - (value / top) * (HEIGHT - BOTTOM - TOP);
  const rule = (x1, y1, x2, y2, stroke = "#e1e6ea") => svg("line", { x1, y1, x2, y2, stroke });
  const ticks = (count, size) => Array.from({ length: count + 1 }, (_, index) => Number((index * size).toFixed(3)));

  const lines = series.map(({ periods, values, colour, label, dashed }) => {
    const points = periods.flatMap((period, index) =>
      period <= LONGEST_PERIOD ? [`${x(period)},${y(values[index])}`] : [],
    );
    const look = {
      fill: "none",
      stroke: colour,
      "stroke-width": label && !dashed ? 2.2 : 1.1,
      "stroke-dasharray": dashed && "5 3",
      "stroke-linejoin": "round",
    };
    return svg("polyline", { points: points.join(" "), ...look });
  });
  const cursor = svg("g");
  const readout = h("div", { class: "readout", "aria-live": "polite" });
  // Only the periods that were computed are read out, never a point between them.
  const stops = series[0].periods.filter(
    (period) => period <= LONGEST_PERIOD && series.every((each) => each.periods.includes(period)),
  );
  let stop = null;

  function point(at) {
    stop = at === null ? null : Math.max(0, Math.min(stops.length - 1, at));
    const period = stops[stop];
    const named = series
      .filter(({ label }) => label)
      .map((each) => ({ ...each, value: stop === null ? null : each.values[each.periods.indexOf(period)] }));
    put(
      cursor,
      stop !== null && [
        rule(x(period), TOP, x(period), y(0), "#55646f"),
        named.map(({ colour, value }) => svg("circle", { cx: x(period), cy: y(value), r: 3.5, fill: colour })),
      ],
    );
    put(
      readout,
      stop !== null && h("b", null, `T = ${period.toFixed(2)} s`),
      named.map(({ colour, label, value }) =>
        key({ class: "line", colour }, [label, value !== null && h("b", null, `${value.toFixed(3)} g`)]),
      ),
    );
  }

  const picture = svg(
    "svg",
    {
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: "img",
      tabindex: 0,
      "aria-label": say("Spectrum. The arrow keys read its values.", "Espectro. Las flechas leen sus valores."),
      onpointermove(event) {
        const frame = picture.getBoundingClientRect();
        const distances = stops.map((period) =>
          Math.abs(x(period) - ((event.clientX - frame.left) / frame.width) * WIDTH),
        );
        point(distances.indexOf(Math.min(...distances)));
      },
      onpointerleave: (event) => event.pointerType === "mouse" && point(null),
      onkeydown(event) {
        const move = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
        if (move) point((stop ?? -1) + move);
      },
    },
    ticks(Math.round(top / step), step).map((value) => [
      rule(LEFT, y(value), x(LONGEST_PERIOD), y(value)),
      svg("text", { x: LEFT - 5, y: y(value) + 4, "text-anchor": "end" }, String(value)),
    ]),
    ticks(8, 0.5).map((period) => [
      rule(x(period), TOP, x(period), y(0)),
      svg("text", { x: x(period), y: y(0) + 14, "text-anchor": "middle" }, String(period)),
    ]),
    svg(
      "text",
      { x: x(LONGEST_PERIOD / 2), y: HEIGHT - 3, "text-anchor": "middle" },
      say("Period T (s)", "Período T (s)"),
    ),
    svg("text", { transform: `translate(9 ${y(top / 2)}) rotate(-90)`, "text-anchor": "middle" }, "Sa (g)"),
    lines,
    cursor,
  );
  point(null);
  return h("div", { class: "chart" }, picture, readout);
}
