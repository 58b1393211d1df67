// All that a link reproduces lives in the address, after the #.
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

export const lang = ["es", "en"].includes(state.get("lang")) ? state.get("lang") : document.documentElement.lang;
export const say = (en, es) => (lang === "es" ? es : en);

addEventListener("hashchange", () => location.reload());
