// What the panel shows for a text that gave no site: why, and the way on.
import { described } from "../core/api.js";
import { say } from "../core/state.js";
import { button, field, fields, row, select } from "../widgets/controls.js";
import { problem } from "../widgets/messages.js";
import { addressOffer } from "./address.js";

const PROJECTED_PAIR = /^[-\d.,]{6,}[\s;,]+[-\d.,]{6,}$/;
const isInMetres = (text) => PROJECTED_PAIR.test(text) && /(^|[\s;-])(\d{5}|\d+\.\d{3}\.\d{3})/.test(text);

function systemMenu(text, showSite) {
  const systems = described.systems_of_coordinates.map(({ id, name }) => [id, name]);
  const menu = select("crs", [["", "—"], ...systems]);
  menu.addEventListener("change", () => showSite(`${text} ${menu.value}`));
  return fields(field(say("Coordinate system", "Sistema de coordenadas"), menu, "whole"));
}

export function notFound(error, text, showSite) {
  if (error.temporary) return problem(error, () => showSite(text));
  if (error.candidates) {
    const choices = error.candidates.map(({ label }) => button(label, () => showSite(label)));
    return [problem(new Error(error.message.split("\n")[0])), row(choices)];
  }
  return [problem(error), isInMetres(text.trim()) ? systemMenu(text.trim(), showSite) : addressOffer(text, showSite)];
}
