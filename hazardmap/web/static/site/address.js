// The search for street addresses. The text goes to another service, so only a click sends it.
import { fetchOrExplain } from "../core/api.js";
import { byId, h, latest } from "../core/dom.js";
import { lang, say, settings } from "../core/state.js";
import { map, visibleBox } from "../map/map.js";
import { LOT_ZOOM, markSite } from "../map/marker.js";
import { sections } from "../sections.js";
import { button, row } from "../widgets/controls.js";
import { icon } from "../widgets/icons.js";
import { announce, hint, problem } from "../widgets/messages.js";
import { showInstead } from "./stage.js";

// From this zoom on, the view is taken as a hint of where the address is.
const NEARBY_FROM_ZOOM = 8;

function choose({ lat, lon }, showSite) {
  map.setView([lat, lon], LOT_ZOOM, { animate: false });
  showSite(`${lat.toFixed(5)} ${lon.toFixed(5)}`, { move: false });
  announce(
    say(
      "An address's position is approximate. Drag the marker to the lot.",
      "La posición de una dirección es aproximada. Arrastre el marcador hasta el lote.",
    ),
    10,
  );
}

function found({ addresses, credit }, showSite) {
  const entry = (address) =>
    h(
      "li",
      null,
      button(address.label, () => choose(address, showSite)),
    );
  const none = say(
    "No address was found. Add the town, or point at the lot on the map.",
    "No se encontró la dirección. Agregue la localidad, o señale el lote en el mapa.",
  );
  return [
    addresses.length ? h("ul", { id: "addresses" }, addresses.map(entry)) : h("p", { role: "status" }, none),
    hint(h("a", { href: credit.url, target: "_blank", rel: "noopener" }, credit.text)),
  ];
}

const search = latest(async (isLatest, text, showSite) => {
  const heading = [h("h2", null, say("Addresses", "Direcciones")), hint(text)];
  const bbox = map.getZoom() >= NEARBY_FROM_ZOOM ? visibleBox().split(",").map(Number) : undefined;
  const waiting = h("p", { role: "status" }, say("Searching…", "Buscando…"));
  sections.open("site");
  markSite(null);
  showInstead(heading, waiting);
  let shown;
  try {
    const response = await fetchOrExplain(`${settings.addressSearch}?lang=${lang}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ q: text, lang, bbox }),
    });
    shown = found(await response.json(), showSite);
  } catch (error) {
    shown = problem(error, () => search(text, showSite));
  }
  // Meanwhile the user may have pointed at a site.
  if (!isLatest() || !waiting.offsetParent) return;
  showInstead(heading, shown);
  byId("addresses")?.querySelector("button").focus();
});

// The button beside the search box; nothing where the server has the search turned off.
export function addressButton(input, showSite) {
  function onclick() {
    if (input.value.trim()) return search(input.value.trim(), showSite);
    announce(
      say("First type the street, its number and the town.", "Escriba primero la calle, el número y la localidad."),
    );
    input.focus();
  }
  const label = say("Search for an address", "Buscar dirección");
  const title = say("Sends the text to an address service", "Envía el texto a un servicio de direcciones");
  const attributes = { id: "address", "aria-label": label, title };
  return settings.addressSearch && button([icon("address"), say("Address", "Dirección")], onclick, attributes);
}

// Offered where a text with words in it was not found as a place.
export function addressOffer(text, showSite) {
  const label = say("Search for it as an address", "Buscarlo como dirección");
  const sent = say("The text is sent to an address service.", "El texto se envía a un servicio de direcciones.");
  const offer = row(button([icon("address"), label], () => search(text, showSite), { class: "primary" }));
  return settings.addressSearch && /\p{L}{3}/u.test(text) && [offer, hint(sent)];
}
