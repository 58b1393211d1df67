// What the page remembers. All that a link reproduces lives in the address, after the #.
const values = new URLSearchParams(location.hash.slice(1));

export const state = {
  get: (name) => values.get(name) ?? "",
  has: (name) => values.has(name),
  set(changes) {
    for (const [name, value] of Object.entries(changes)) {
      if (value === null || value === undefined) values.delete(name);
      else values.set(name, value);
    }
    history.replaceState(null, "", `#${values.toString().replaceAll("%2C", ",")}`);
  },
};

// Tables are too long for an address. The browser's tab keeps them, so that they outlive a reload.
const tables = new Map();
export const session = {
  get(name) {
    try {
      return tables.get(name) ?? JSON.parse(sessionStorage.getItem(`hazardmap:${name}`));
    } catch {
      return null;
    }
  },
  set(name, value) {
    tables.set(name, value);
    try {
      sessionStorage.setItem(`hazardmap:${name}`, JSON.stringify(value));
    } catch {
      // Storage is full or forbidden: the table lasts until the page is reloaded.
    }
  },
};

export const lang = ["es", "en"].includes(state.get("lang")) ? state.get("lang") : document.documentElement.lang;
export const say = (en, es) => (lang === "es" ? es : en);
// What the server wrote into the page: its addresses and limits.
export const settings = document.documentElement.dataset;

addEventListener("hashchange", () => location.reload());
