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

  /** `all` holds every point that was looked at. */
  lines(all: readonly Values[]): string[] {
    const lines = [...this.#points].map(([message, points]) => {
      // The loader is handed a varied value as an override, and names it so.
      const key = message.match(/^--set ([^\s:]+)/)?.[1];
      const cause = this.keys.find((varied) => `${key}.`.startsWith(`${varied}.`));
      const line = cause ? message.replace("--set", "--vary") : message;
      const alike = cause ? all.filter((values) => values[cause] === points[0][cause]) : all;
      if (points.length >= alike.length) return line;
      const more = points.length > 1 ? ` and ${points.length - 1} more` : "";
      return `${line} (at ${formatValues(points[0])}${more})`;
    });
    const more = lines.length - MAX_LINES;
    return more > 0 ? [...lines.slice(0, MAX_LINES), `and ${more} more`] : lines;
  }
}
