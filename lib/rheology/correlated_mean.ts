// The mean of a series whose neighbouring values are correlated, with its standard error, in memory
// that does not grow with it. From the autocovariances c_k of n values about their mean,
//
//   error² = (c_0 + 2 Σ_{k=1}^{K} c_k) / (n (1 − K/n) (1 − (K+1)/n)).
//
// The sum stops where the c_k sink into their noise. The last two factors make up for the mean's
// being taken from the same values; with K = 0 this is the usual s²/n. A long series is held as the
// means of blocks, which have the same error.

import { RunningMean } from "./running_mean.ts";

/** At this many, neighbouring blocks merge. */
const MAX_BLOCKS = 512;

export class CorrelatedMean extends RunningMean {
  #blocks: number[] = [];
  #blockLength: number = 1;
  #openSum: number = 0;
  /** That of the blocks' mean, once it has been asked for. */
  #variance?: number;

  override add(value: number): void {
    super.add(value);
    this.#openSum += value;
    if (this.count % this.#blockLength !== 0) return;
    this.#blocks.push(this.#openSum / this.#blockLength);
    this.#openSum = 0;
    this.#variance = undefined;
    if (this.#blocks.length < MAX_BLOCKS) return;
    this.#blocks = this.#blocks.flatMap((first, i, all) => i % 2 ? [] : (first + all[i + 1]) / 2);
    this.#blockLength *= 2;
  }

  /** It needs two values. */
  get standardError(): number {
    this.#variance ??= varianceOfMean(this.#blocks);
    return Math.sqrt(this.#variance * this.#blocks.length * this.#blockLength / this.count);
  }
}

function varianceOfMean(values: readonly number[]): number {
  const n = values.length, mean = values.reduce((sum, x) => sum + x) / n;
  const covariance = (lag: number): number => {
    let sum = 0;
    for (let i = lag; i < n; i++) sum += (values[i] - mean) * (values[i - lag] - mean);
    return sum / n;
  };
  // Past the first lag, one negative value among positive ones does not end the sum.
  const counts = (lag: number): boolean =>
    lag < n / 2 && covariance(lag) + (lag > 1 ? covariance(lag + 1) : 0) > 0;
  let lags = 0, sum = 0;
  while (counts(lags + 1)) sum += covariance(++lags);
  return (covariance(0) + 2 * Math.max(sum, 0)) / (n * (1 - lags / n) * (1 - (lags + 1) / n));
}
