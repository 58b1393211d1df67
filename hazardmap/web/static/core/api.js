// Calls to the server. A request is { path, query, files }; with files it is a POST.
import { lang, say, settings } from "./state.js";

function addressOf({ path, query }) {
  // The page's audience gets messages that name fields, never the command line's flags.
  const parameters = Object.entries({ ...query, lang, audience: "page" });
  const given = parameters.filter(([, value]) => value !== "" && value !== undefined && value !== null);
  return `${settings.api}/${path}?${new URLSearchParams(given)}`;
}

function formOf(files) {
  const given = Object.entries(files ?? {}).filter(([, file]) => file);
  if (!given.length) return null;
  const form = new FormData();
  for (const [field, file] of given) {
    if (file.size > Number(settings.uploadLimit)) {
      const most = `${settings.uploadLimit / 1e6} MB`;
      throw new Error(say(`${file.name} is over ${most}.`, `${file.name} supera los ${most}.`));
    }
    form.set(field, file);
  }
  return form;
}

async function refusal(response) {
  const { detail, candidates, type } = await response.json().catch(() => ({}));
  const { status, headers } = response;
  const unexplained = say(`The server could not answer (${status}).`, `El servidor no pudo responder (${status}).`);
  const retryAfter = Number(headers.get("Retry-After")) || 10;
  return Object.assign(new Error(detail ?? unexplained), {
    candidates,
    type,
    status,
    retryAfter,
    temporary: status > 500,
  });
}

// As `fetch`, but any failure throws an error whose message is for the user. `temporary` marks one worth retrying.
export async function fetchOrExplain(address, options) {
  let response;
  try {
    response = await fetch(address, options);
  } catch (error) {
    if (error.name === "AbortError") throw error;
    const silent = say(
      "The server does not answer. Check your connection.",
      "El servidor no responde. Revise su conexión.",
    );
    throw Object.assign(new Error(silent), { temporary: true });
  }
  if (!response.ok) throw await refusal(response);
  return response;
}

export async function send(request, options) {
  const body = formOf(request.files);
  return fetchOrExplain(addressOf(request), { method: body ? "POST" : "GET", body, ...options });
}

export const ask = async (request) => (await send(request)).json();
export const get = (path, query) => ask({ path, query });

// The codes and the layers, without which there is no page.
export const [described, layers] = await Promise.all([get("codes"), get("layers")]).catch((error) => {
  const reload = say("Reload the page to try again.", "Recargue la página para intentarlo de nuevo.");
  document.getElementById("status").textContent = `${error.message} ${reload}`;
  throw error;
});
