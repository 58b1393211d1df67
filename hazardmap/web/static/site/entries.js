// An answer's values as a list of entries, each { name, quantity, value }.

// The periods whose rock ordinates are behind each of MARN's two accelerations.
const PERIODS_BEHIND = { sds: [0, 0.5], sd1: [1, Infinity] };

// An acceleration from estimated ordinates is shown with their error, which is far wider than the soil's range.
function withError(name, value, { sn }) {
  if (!PERIODS_BEHIND[name] || !sn?.error_factor || value.value === null) return value;
  const [first, last] = PERIODS_BEHIND[name];
  const factor = Math.max(...sn.error_factor.filter((_, at) => sn.periods[at] >= first && sn.periods[at] <= last));
  const least = value.candidates?.[0] ?? value.value;
  return { ...value, range: [least / factor, value.value * factor].map((end) => Number(end.toPrecision(2))) };
}

// The code's values, and then the site's own.
export function entriesOf(answer, code) {
  const { values } = answer.codes[0];
  const ofSite = ["vs30", "pga", "microzone", "near_fault"].map((name) => [name, answer[name]]);
  return [...Object.entries(values), ...ofSite]
    .filter(([, value]) => value)
    .map(([name, value]) => ({
      name,
      value: withError(name, value, values),
      quantity: code.quantities[name] ?? { label: name },
    }));
}

// The entries with these names, in their order.
export const entriesNamed = (entries, names) => names.flatMap((name) => entries.filter((entry) => entry.name === name));

// The entries of a calculation that the site's own answer does not have.
export const furtherEntries = (result, answer, code) =>
  entriesOf(result, code).filter(({ name }) => !(name in answer.codes[0].values || name in answer));
