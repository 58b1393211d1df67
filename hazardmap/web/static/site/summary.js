// The head of a site's panel: where it is, its main values, and what to beware of.
import { described } from "../core/api.js";
import { h } from "../core/dom.js";
import { say } from "../core/state.js";
import { hint, warningList } from "../widgets/messages.js";
import { siteName } from "../widgets/values.js";
import { entriesNamed, entriesOf } from "./entries.js";
import { tiles } from "./figures.js";

const isDefault = ({ id }) => id.startsWith("default-");
// The tiles already show a fault nearby, and each default stands beside the result that it shapes.
const isShownElsewhere = (warning) => isDefault(warning) || ["near-fault", "near-fault-possible"].includes(warning.id);
// What holds at every site of a country gives way to what is particular to this one.
const isRoutine = ({ id }) => ["soil-from-coarse-map", "pga-estimate"].includes(id);
const messagesOf = (warnings) => warnings.map(({ message }) => message);
let allWarningsOpen = false;

export function title(site, action) {
  const name = siteName({ site });
  const position =
    site.lat === null
      ? say("position unknown", "posición desconocida")
      : `${site.lat.toFixed(5)},\u00a0${site.lon.toFixed(5)}`;
  const [, ...within] = new Set([name, ...site.admin.toReversed(), described.countries[site.country]]);
  const municipality = site.municipality && `${say("Municipality of", "Municipio de")} ${site.municipality} (2024)`;
  return h(
    "div",
    { class: "title" },
    h(
      "div",
      null,
      h("h2", null, name),
      h("small", null, `${within.join(", ")} · ${position}`),
      municipality && h("small", { id: "municipality" }, municipality),
    ),
    action,
  );
}

export function headline(answer, code) {
  const { values } = answer.codes[0];
  const hazard = ["zone", "s0", "sds"].find((name) => values[name]);
  const entries = entriesOf(answer, code);
  const pga = typeof answer.pga?.value === "number" && "pga";
  return tiles(entriesNamed(entries, [hazard, pga, "soil_class", "near_fault"]));
}

export function siteWarnings(answer) {
  const shown = answer.warnings.filter((warning) => !isShownElsewhere(warning));
  const particular = messagesOf(shown.filter((warning) => !isRoutine(warning)));
  const routine = messagesOf(shown.filter(isRoutine));
  // A zone's note says where it was model-read from the published map.
  const all = [answer.codes[0].values.zone?.note, ...particular, ...routine].filter(Boolean);
  const count = Math.max(1, all.length - routine.length);
  const [first, rest] = [all.slice(0, count), all.slice(count)];
  const more =
    rest.length === 1
      ? say("1 more warning", "1 advertencia más")
      : say(`${rest.length} more warnings`, `${rest.length} advertencias más`);
  return [
    warningList(first),
    rest.length > 0 &&
      h(
        "details",
        { class: "more", open: allWarningsOpen, ontoggle: ({ target }) => (allWarningsOpen = target.open) },
        h("summary", null, more),
        warningList(rest),
      ),
  ];
}

// The warnings of a calculation that the site's own answer does not have.
export function furtherWarnings(result, answer) {
  const said = new Set(messagesOf(answer.warnings));
  const further = result.warnings.filter(({ message }) => !said.has(message));
  const defaults = messagesOf(result.warnings.filter(isDefault));
  return [
    warningList(messagesOf(further.filter((each) => !isDefault(each)))),
    defaults.length > 0 && hint(defaults.join(" ")),
  ];
}
