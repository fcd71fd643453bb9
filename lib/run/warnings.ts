// A run's warnings. Each is told once, and those that come before anyone listens wait.

export class Warnings {
  #all: readonly string[] = [];
  #listener?: (message: string) => void;

  get all(): readonly string[] {
    return this.#all;
  }

  add(message: string): void {
    if (this.#all.includes(message)) return;
    this.#all = [...this.#all, message];
    this.#listener?.(message);
  }

  listen(listener: (message: string) => void): void {
    this.#listener = listener;
    this.#all.forEach((message) => listener(message));
  }
}
