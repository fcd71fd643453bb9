// What follows from [spectrum]: its frequencies, and the keys that cannot go with it.

import { formatNumber } from "../format.ts";
import { isTable, type Table } from "../input/toml.ts";
import { MAX_FREQUENCIES } from "../limits.ts";
import type { Findings } from "./findings.ts";
import type { Scenario } from "./schema.ts";

/** Far beyond any choice of units. Past it, powers of ω overflow. */
const EXTREME_FREQUENCY = 1e30;

type Frequencies = NonNullable<Scenario["spectrum"]>["frequencies"];

/** In ascending order, each once. A range keeps both its ends. */
export function frequenciesOf(given: Frequencies): number[] {
  if (Array.isArray(given)) return [...new Set(given)].sort((a, b) => a - b);
  const [low, high] = [given.from, given.to].sort((a, b) => a - b);
  const decades = Math.log10(high) - Math.log10(low);
  const steps = Math.ceil(decades * given.per_decade - 1e-9);
  const inner = (k: number): number => Number((low * 10 ** (k / given.per_decade)).toPrecision(12));
  return [...Array.from({ length: steps }, (_, k) => inner(k)), high];
}

/** Looks at what the user wrote. A run folder's scenario states the values that mean "none". */
export function checkSpectrumConflicts(values: Table, findings: Findings): void {
  const instead = 'measure the moduli with [flow] and time.scheme = "implicit" instead';
  if (values.flow !== undefined) {
    findings.refuse(
      "flow",
      undefined,
      "conflicts with [spectrum]; keep one of them (--set flow= removes a table)",
    );
  }
  if (values.linkers !== undefined) {
    const reason = "transient links leave a network no state of rest, which [spectrum] needs";
    findings.refuse("linkers", undefined, `${reason}; ${instead}`);
  }
  (Array.isArray(values.fibers) ? values.fibers : []).forEach((group, at) => {
    if (!isTable(group) || group.lifetime === undefined) return;
    const reason = "turnover leaves a network no state of rest, which [spectrum] needs";
    findings.refuse(`fibers.${at}.lifetime`, group.lifetime, `${reason}; ${instead}`);
  });
  const time = isTable(values.time) ? values.time : {};
  const unused = {
    scheme: "implicit",
    step: time.relax_step,
    end: 0,
    cycles: 0,
    measure_cycles: 0,
  };
  for (const [name, none] of Object.entries(unused)) {
    if (time[name] === undefined || time[name] === none) continue;
    findings.warn(
      `time.${name}`,
      time[name],
      "has no effect, since [spectrum] takes no steps in time",
    );
  }
}

export function checkFrequencies(given: Frequencies, findings: Findings): void {
  const frequencies = frequenciesOf(given), { length } = frequencies;
  if (frequencies.some((one) => !(one >= 1 / EXTREME_FREQUENCY && one <= EXTREME_FREQUENCY))) {
    const range = `${formatNumber(1 / EXTREME_FREQUENCY)} and ${formatNumber(EXTREME_FREQUENCY)}`;
    findings.refuse("spectrum.frequencies", given, `must lie between ${range}`);
  } else if (length > MAX_FREQUENCIES) {
    const reason = `gives ${length} frequencies; the limit is ${MAX_FREQUENCIES}`;
    findings.refuse("spectrum.frequencies", given, reason);
  } else if (Array.isArray(given) && length < given.length) {
    findings.warn("spectrum.frequencies", given, "repeats a frequency, which is taken once");
  }
}
