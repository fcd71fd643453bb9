// The linkers and the turnover of a scenario, in words.

import { counted, formatNumber } from "../format.ts";
import type { LoadedScenario } from "./load.ts";

/** Labels and texts. An empty label continues the row above. */
export function livingRows({ living }: LoadedScenario): [label: string, text: string][] {
  if (!living) return [];
  const species = living.species.map(({ name, siteSpacing, secondUnbindRate, speed }) => {
    const life = secondUnbindRate
      ? `last ${formatNumber(0.5 / secondUnbindRate, 3)}`
      : "never break";
    const walk = speed ? `, a motor of speed ${formatNumber(speed)}` : "";
    return `${name}: sites ${formatNumber(siteSpacing, 3)} apart, unloaded links ${life}${walk}`;
  });
  const total = `about ${counted(Math.round(living.expectedLinks), "link")} on the starting shapes`;
  const turnover = living.turnover.map(({ count, lifetime }) =>
    `${counted(count, "fiber")} with a mean life of ${formatNumber(lifetime)}`
  );
  const labelled = (label: string, texts: readonly string[]): [string, string][] =>
    texts.map((text, at) => [at === 0 ? label : "", text]);
  return [
    ...labelled("linkers", species.length > 0 ? [total, ...species] : []),
    ...labelled("turnover", turnover),
  ];
}
