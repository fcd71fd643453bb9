// The handle by which keys and signals steer a run. Requests take effect between two steps.

export class RunControl {
  #paused: boolean = false;
  #quitting: boolean = false;
  #wantsCheckpoint: boolean = false;
  #wake?: () => void;

  get paused(): boolean {
    return this.#paused;
  }

  /** Once true, it stays so: any later run that is given this handle stops at once. */
  get quitting(): boolean {
    return this.#quitting;
  }

  togglePause(): void {
    this.#paused = !this.#paused;
    this.#wake?.();
  }

  checkpoint(): void {
    this.#wantsCheckpoint = true;
    this.#wake?.();
  }

  /** Finishes the step, writes a checkpoint, and ends the run as interrupted. */
  quit(): void {
    this.#quitting = true;
    this.#wake?.();
  }

  /** For the run loop: whether a checkpoint was asked for since the last call. */
  takeCheckpointRequest(): boolean {
    const wanted = this.#wantsCheckpoint;
    this.#wantsCheckpoint = false;
    return wanted;
  }

  /** For the run loop: resolves at the next request of any kind. */
  nextRequest(): Promise<void> {
    return new Promise((resolve) => this.#wake = resolve);
  }
}
