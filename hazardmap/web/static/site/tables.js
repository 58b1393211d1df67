// The two tables that a site can be given, and whether each is in use.
import { say, session } from "../core/state.js";
import { TableInput } from "../widgets/table-input.js";

// A borehole says little about ground that is farther away than this.
const SAME_GROUND_M = 300;

export const borehole = new TableInput({
  field: "profile",
  label: say("Borehole", "Sondeo"),
  typedName: say("borehole.csv", "sondeo.csv"),
  headings: [
    say("Thickness (m)", "Espesor (m)"),
    "Vs (m/s)",
    "N SPT",
    "Su (kPa)",
    "Material",
    say("PI", "IP"),
    "D50 (mm)",
  ],
  dropTitle: say("Upload a borehole", "Suba un sondeo"),
  choices: [
    { name: "borehole", label: say("Borehole to use", "Sondeo que usar") },
    { name: "profile_columns", label: say("Borehole's columns", "Columnas del sondeo"), placeholder: "vs=Vs 2; n=#3" },
  ],
});

export const storeys = new TableInput({
  field: "storeys",
  label: say("Storeys", "Pisos"),
  typedName: say("storeys.csv", "pisos.csv"),
  headings: [say("Elevation (m)", "Cota (m)"), say("Weight", "Peso")],
  dropTitle: say("Upload the storeys", "Suba los pisos"),
  choices: [
    { name: "storey_sheet", label: say("Storeys' sheet", "Hoja de los pisos") },
    { name: "storey_columns", label: say("Storeys' columns", "Columnas de los pisos"), placeholder: "weight=#3" },
  ],
});

// Notes that the borehole was drilled at this site.
export const placeBorehole = (site) => session.set("borehole-site", site);

export function isBoreholeElsewhere(site) {
  const drilled = session.get("borehole-site");
  if (!borehole.reading || !drilled) return false;
  if (site.lat === null || drilled.lat === null) return JSON.stringify(site) !== JSON.stringify(drilled);
  return L.latLng(site.lat, site.lon).distanceTo([drilled.lat, drilled.lon]) > SAME_GROUND_M;
}

export const usesBorehole = (site) => Boolean(borehole.reading) && !isBoreholeElsewhere(site);

// The building's height, weight and count of storeys, if they follow from its storeys.
export function sizeFromStoreys() {
  const levels = storeys.reading?.storeys;
  const weight = levels?.reduce((sum, level) => sum + level.weight, 0);
  return (
    levels && { height: levels.at(-1).elevation, weight: Number(weight.toPrecision(12)), storey_count: levels.length }
  );
}

export const tablesRead = () => Promise.all([borehole.settled, storeys.settled]);
