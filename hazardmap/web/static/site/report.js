// The calculation report, and what it will hold.
import { h, put } from "../core/dom.js";
import { lang, say, state } from "../core/state.js";
import { downloadRow } from "../widgets/download.js";
import { current, currentCode, designRequest, storeysRequest } from "./request.js";
import { storeys, tablesRead, usesBorehole } from "./tables.js";

const PROJECT = say("Project's name", "Nombre del proyecto");
const project = h("input", {
  name: "project",
  placeholder: PROJECT,
  "aria-label": PROJECT,
  value: state.get("project"),
  onchange: () => state.set({ project: project.value || null }),
});
const contents = h("p", { class: "muted" });
const hasForces = (code) => Boolean(storeys.reading) && code.has_forces;

async function request(format) {
  await tablesRead();
  const build = hasForces(currentCode()) ? storeysRequest : designRequest;
  return build("report", { format, project: project.value });
}

export const reportBox = {
  element: h(
    "div",
    { id: "report" },
    h("div", null, project, downloadRow({ pdf: say("PDF report", "Memoria PDF"), html: "HTML" }, request, "pdf")),
    contents,
  ),

  update(code) {
    const parts = [
      say("the site", "el sitio"),
      usesBorehole(current.site) && say("the borehole", "el sondeo"),
      say("the spectrum", "el espectro"),
      hasForces(code) && say("the forces", "las fuerzas"),
    ];
    const listed = new Intl.ListFormat(lang).format(parts.filter(Boolean));
    const leftOut = say(" The storeys have an error, and are left out.", " Los pisos tienen un error y quedan fuera.");
    put(contents, say(`The report holds ${listed}.`, `La memoria incluye ${listed}.`), storeys.isRefused && leftOut);
  },
};
