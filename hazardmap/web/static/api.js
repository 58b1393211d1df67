import { announce, h } from "./dom.js";
import { lang, say } from "./state.js";

function address(path, query) {
  const given = Object.entries({ ...query, lang }).filter(([, value]) => value !== "" && value !== undefined);
  return `${document.documentElement.dataset.api}/${path}?${new URLSearchParams(given)}`;
}

async function call(path, query, file) {
  const body = new FormData();
  if (file) body.set("file", file);
  let response;
  try {
    response = await fetch(address(path, query), file ? { method: "POST", body } : {});
  } catch {
    throw new Error(say("The server does not answer.", "El servidor no responde."));
  }
  if (response.ok) return response;
  const { detail, candidates } = await response.json().catch(() => ({}));
  throw Object.assign(new Error(detail ?? `HTTP ${response.status}`), { candidates });
}

export const get = async (path, query, file) => (await call(path, query, file)).json();

// `request` gives the path, the query and perhaps a file, as they are when the button is pressed.
export function downloadButton(label, request, attributes) {
  async function download({ currentTarget: button }) {
    button.disabled = true;
    announce(say("Preparing the file…", "Preparando el archivo…"), 0);
    try {
      const response = await call(...request());
      const name = response.headers.get("Content-Disposition")?.match(/filename="(.+)"/)[1] ?? "hazardmap.json";
      const href = URL.createObjectURL(await response.blob());
      h("a", { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60000);
      announce("");
    } catch (error) {
      announce(error.message, 12);
    }
    button.disabled = false;
    button.focus();
  }
  return h("button", { type: "button", onclick: download, ...attributes }, label);
}

export const [described, layers] = await Promise.all([get("codes"), get("layers")]);
