// A chart of spectra that reads out its values under the pointer or the arrow keys.
import { h, put, svg } from "../core/dom.js";
import { say } from "../core/state.js";
import { drawing, drawingWidth, label, line, rule, scale, sideLabel } from "./axes.js";
import { legendKey } from "./controls.js";

const [HEIGHT, LEFT, BOTTOM, TOP, RIGHT] = [240, 44, 34, 8, 8];
const LONGEST_PERIOD = 4;

function pointsOf(periods, values, x, y) {
  return periods.flatMap((period, index) => (period <= LONGEST_PERIOD ? [[x(period), y(values[index])]] : []));
}

function curve({ periods, values, colour, label: name, dashed, band, dots }, x, y) {
  const points = pointsOf(periods, values, x, y);
  const outline = band && [...pointsOf(periods, band.high, x, y), ...pointsOf(periods, band.low, x, y).toReversed()];
  return [
    band && svg("polygon", { points: outline.join(" "), fill: colour, "fill-opacity": 0.13 }),
    line(points, colour, { "stroke-width": name && !dashed ? 2.2 : 1.2, "stroke-dasharray": dashed && "5 3" }),
    dots && points.map(([cx, cy]) => svg("circle", { cx, cy, r: 2.5, fill: colour })),
  ];
}

function axes(x, y) {
  return [
    y.ticks.map((value) => [rule(LEFT, y(value), x(x.end), y(value)), label(LEFT - 5, y(value) + 4, value, "end")]),
    x.ticks.map((period) => [rule(x(period), TOP, x(period), y(0)), label(x(period), y(0) + 14, period)]),
    label(x(x.end / 2), HEIGHT - 4, say("Period T (s)", "Período T (s)")),
    sideLabel(y(y.end / 2), "Sa (g)"),
  ];
}

// Each series has periods, values and a colour. It has a label unless it is a faint member of an envelope,
// and may have dots at its points, and a band of { low, high, label }.
export function chart(series) {
  const width = drawingWidth();
  const peak = Math.max(...series.flatMap(({ values, band }) => band?.high ?? values));
  const x = scale(LONGEST_PERIOD, LEFT, width - RIGHT, 8);
  const y = scale(peak * 1.02, HEIGHT - BOTTOM, TOP);
  const named = series.filter((each) => each.label);
  const cursor = svg("g");
  const readout = h("div", { class: "readout", "aria-live": "polite" });
  // Only the periods that were computed are read out, never a point between them.
  const stops = series[0].periods.filter(
    (period) => period <= LONGEST_PERIOD && series.every((each) => each.periods.includes(period)),
  );
  let stop = null;

  function pointAt(index) {
    stop = index === null || !stops.length ? null : Math.max(0, Math.min(stops.length - 1, index));
    const period = stops[stop];
    const valueOf = ({ periods, values }) => values[periods.indexOf(period)];
    const dot = (each) => svg("circle", { cx: x(period), cy: y(valueOf(each)), r: 3.5, fill: each.colour });
    const key = (each) => [
      legendKey({ class: each.dashed ? "dashed line" : "line", colour: each.colour }, [
        each.label,
        stop !== null && h("b", null, `${valueOf(each).toFixed(each.band ? 2 : 3)}\u00a0g`),
      ]),
      each.band && legendKey({ class: "band", colour: each.colour }, each.band.label),
    ];
    put(cursor, stop !== null && [rule(x(period), TOP, x(period), y(0), { stroke: "#55646f" }), named.map(dot)]);
    put(readout, stop !== null && h("b", null, `T = ${period.toFixed(2)} s`), named.map(key));
  }

  function follow({ clientX }) {
    const frame = picture.getBoundingClientRect();
    const distances = stops.map((period) => Math.abs(x(period) - ((clientX - frame.left) / frame.width) * width));
    pointAt(distances.indexOf(Math.min(...distances)));
  }

  const picture = drawing(
    width,
    HEIGHT,
    say("Spectrum. The arrow keys read its values.", "Espectro. Las flechas leen sus valores."),
    {
      tabindex: 0,
      onpointermove: follow,
      onpointerdown: follow,
      onpointerleave: (event) => event.pointerType === "mouse" && pointAt(null),
      onkeydown(event) {
        const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
        if (step) pointAt((stop ?? -1) + step);
      },
    },
    axes(x, y),
    series.map((each) => curve(each, x, y)),
    cursor,
  );
  pointAt(null);
  return h("div", { class: "chart" }, picture, readout);
}
