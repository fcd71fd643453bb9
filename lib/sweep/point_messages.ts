// The problems or warnings of many points, each said once, with the points that it concerns.

import type { Values } from "./types.ts";
import { formatValues } from "./values.ts";

const MAX_LINES = 50;

export class PointMessages {
  readonly #points = new Map<string, Values[]>();

  constructor(private readonly keys: readonly string[]) {}

  add(values: Values, messages: readonly string[]): void {
    for (const message of new Set(messages)) {
      if (!this.#points.has(message)) this.#points.set(message, []);
      this.#points.get(message)!.push(values);
    }
  }

  /** `total` is the number of points in the sweep. */
  lines(total: number): string[] {
    const lines = [...this.#points].map(([message, points]) => {
      // The loader is handed a varied value as an override, and names it so.
      const key = message.match(/^--set ([^\s:]+)/)?.[1];
      const isVaried = this.keys.some((varied) => `${key}.`.startsWith(`${varied}.`));
      const line = isVaried ? message.replace("--set", "--vary") : message;
      if (points.length === total || (isVaried && this.keys.length === 1)) return line;
      const more = points.length > 1 ? ` and ${points.length - 1} more` : "";
      return `${line} (at ${formatValues(points[0])}${more})`;
    });
    const more = lines.length - MAX_LINES;
    return more > 0 ? [...lines.slice(0, MAX_LINES), `and ${more} more`] : lines;
  }
}
