// Mean and standard deviation in one pass, by Welford's recurrence.

export class RunningMean {
  count: number = 0;
  mean: number = 0;
  #squares: number = 0;

  add(value: number): void {
    const change = value - this.mean;
    this.mean += change / ++this.count;
    this.#squares += change * (value - this.mean);
  }

  /** The sample standard deviation. It needs two values. */
  get deviation(): number {
    return Math.sqrt(this.#squares / (this.count - 1));
  }
}
