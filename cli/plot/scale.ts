// Axes: a range that holds the data, and round numbers to mark on it.

import { formatNumber } from "../../lib/format.ts";

export interface Tick {
  readonly value: number;
  /** Empty for a minor tick. */
  readonly label: string;
}

export interface Scale {
  readonly ticks: readonly Tick[];
  /** 0 at the low end and 1 at the high end; NaN for a value that cannot be shown. */
  place(value: number): number;
}

export interface ScaleOptions {
  readonly log?: boolean;
  /** About this many labels. */
  readonly labels: number;
  /** End at the data, not at the next round number. */
  readonly tight?: boolean;
}

export function scaleFor(values: Iterable<number>, options: ScaleOptions): Scale {
  let low = Infinity, high = -Infinity;
  for (const value of values) {
    if (!Number.isFinite(value) || (options.log && value <= 0)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  if (low > high) [low, high] = options.log ? [1, 10] : [0, 1];
  return options.log ? logScale(low, high, options) : linearScale(low, high, options);
}

function linearScale(low: number, high: number, { labels, tight }: ScaleOptions): Scale {
  if (high - low <= 1e-9 * Math.abs(high) || high - low < 1e-280) {
    const margin = Math.abs(high) > 1e-280 ? Math.abs(high) / 10 : 1;
    [low, high] = [low === 0 ? 0 : low - margin, high + margin];
  }
  const rough = (high - low) / Math.max(1, labels - 1),
    decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= rough * (1 - 1e-9))!;
  if (!tight) {
    [low, high] = [step * Math.floor(low / step + 1e-9), step * Math.ceil(high / step - 1e-9)];
  }
  // Data that all but reach a round number get its label.
  for (const end of [step * Math.round(low / step), step * Math.round(high / step)]) {
    const isNear = Math.min(Math.abs(end - low), Math.abs(end - high)) < 0.02 * (high - low);
    if (isNear) [low, high] = [Math.min(low, end), Math.max(high, end)];
  }
  const first = Math.ceil(low / step - 1e-9), count = Math.floor(high / step + 1e-9) - first + 1;
  const ticks = Array.from({ length: count }, (_, i) => (first + i) * step)
    .map((value) => ({ value, label: formatNumber(value, 12) }));
  return { ticks, place: (value) => (value - low) / (high - low) };
}

function logScale(low: number, high: number, { labels }: ScaleOptions): Scale {
  const margin = Math.max(0.04 * Math.log10(high / low), high === low ? 0.35 : 0.02);
  const from = Math.log10(low) - margin, to = Math.log10(high) + margin, span = to - from;
  const every = Math.ceil(span / labels), ticks: Tick[] = [];
  // Within a decade or two, powers of ten alone would leave the axis bare.
  const labelled = span < 0.7 ? [1, 2, 3, 4, 5, 6, 8] : 3 * span <= labels + 1 ? [1, 2, 5] : [1];
  for (let power = Math.floor(from); power <= to; power++) {
    for (let digit = 1; digit <= (every > 1 ? 1 : 9); digit++) {
      const value = digit * 10 ** power,
        isLabelled = labelled.includes(digit) && power % every === 0;
      if (Math.log10(value) < from || Math.log10(value) > to) continue;
      ticks.push({ value, label: isLabelled ? formatNumber(value, 2) : "" });
    }
  }
  const isBare = ticks.filter(({ label }) => label).length < 2 && span < 0.7;
  return {
    ticks: isBare ? linearScale(10 ** from, 10 ** to, { labels, tight: true }).ticks : ticks,
    place: (value) => value > 0 ? (Math.log10(value) - from) / span : NaN,
  };
}
