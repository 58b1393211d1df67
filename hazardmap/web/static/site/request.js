// What is asked about the current site: its place, the options in the address, and its tables.
import { described } from "../core/api.js";
import { state } from "../core/state.js";
import { borehole, sizeFromStoreys, storeys, tablesRead, usesBorehole } from "./tables.js";

const SITE_OPTIONS = ["zone", "soil", "vs30"];
const DESIGN_OPTIONS = ["category", "importance", "system", "r", "height", "period", "weight"];
const namesOf = (options) => options.map(({ name }) => name);
export const CODES_OWN_OPTIONS = described.codes.flatMap((code) => namesOf(code.options));
const FORCE_OPTIONS = described.codes.flatMap((code) => namesOf(code.force_options));
export const COMPONENT_OPTIONS = ["type", "ap", "rp", "ip"];
// These hold under any code; the others name one code's classes, systems or factors.
const UNIVERSAL = ["vs30", "height", "period", "weight"];
const OPTIONS = [
  "code",
  ...SITE_OPTIONS,
  ...DESIGN_OPTIONS,
  ...CODES_OWN_OPTIONS,
  ...FORCE_OPTIONS,
  ...COMPONENT_OPTIONS,
];

export const clearOptions = (names) => state.set(Object.fromEntries(names.map((name) => [name, null])));
export const clearCodeOptions = () => clearOptions(OPTIONS.filter((name) => !UNIVERSAL.includes(name)));
export const given = (names) => Object.fromEntries(names.filter(state.get).map((name) => [name, state.get(name)]));

// A coordinate system's name may follow a projected pair in the one search box.
export function whereOf(text) {
  const [, q, crs] = text.match(/^(.*(?:\d{5}|\d\.\d{3}\.\d{3})\S*)\s+(?:--crs\s+)?([a-z]{3}[\w:-]+(?: \w+)?)$/i) ?? [];
  return q && !/^(http|geo)/i.test(q) ? { q, crs } : { q: text };
}

export const current = { site: null, where: null };

export function moveTo(site, where) {
  // Another country's soil classes and systems mean something else, even under the same names.
  if (current.site && current.site.country !== site.country) clearOptions(OPTIONS);
  // A hazard value given for one site does not carry over to the next.
  else if (current.site) clearOptions(["zone", "s0", "sn"]);
  Object.assign(current, { site, where });
}

export function currentCode() {
  const codes = described.codes.filter(({ country }) => country === current.site.country);
  return codes.find(({ id }) => id === state.get("code")) ?? codes[0];
}

const ownOptions = (design) => namesOf(currentCode().options.filter((option) => option.design === design));

// A request with all that is known of the site and its ground.
export async function siteRequest(path, more) {
  await tablesRead();
  const query = { ...current.where, code: currentCode().id, ...given([...SITE_OPTIONS, ...ownOptions(false)]) };
  if (!usesBorehole(current.site)) return { path, query: { ...query, ...more }, files: {} };
  const ground = { ...given(["water_table"]), ...borehole.query, vs30: "" };
  return { path, query: { ...query, ...ground, ...more }, files: { profile: borehole.file } };
}

// The same, and the building too.
export async function designRequest(path, more) {
  await tablesRead();
  const names = [...DESIGN_OPTIONS, ...ownOptions(true)];
  const size = Object.entries(sizeFromStoreys() ?? {}).filter(([name]) => names.includes(name));
  return siteRequest(path, { ...given(names), ...Object.fromEntries(size), ...more });
}

// The same, with the storeys themselves in place of the building's height and weight.
export async function storeysRequest(path, more) {
  await tablesRead();
  const own = given(namesOf(currentCode().force_options));
  const request = await designRequest(path, {
    ...own,
    height: "",
    weight: "",
    storey_count: "",
    ...storeys.query,
    ...more,
  });
  return { ...request, files: { ...request.files, storeys: storeys.file } };
}
