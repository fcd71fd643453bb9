// A grid of character cells, and the escape codes that turn one such grid into the next.

import stringWidth from "npm:string-width@9.0.0";
import { printable } from "../../lib/printable.ts";

/** The terminal's own palette, so that light and dark themes both work. */
const CODES = {
  plain: "",
  bold: "1",
  dim: "2",
  red: "31",
  green: "32",
  yellow: "33",
  blue: "34",
  magenta: "35",
  cyan: "36",
} as const;
/** Text of only these takes a cell a character, which spares the cost of measuring it. */
const NARROW =
  /^[\x20-\x7e\u00b1\u00b7\u00d7\u03b1-\u03c9\u2026\u2032\u2033\u2500-\u259f\u2800-\u28ff]*$/;
const segmenter = new Intl.Segmenter();

export type Style = keyof typeof CODES;

export interface Rect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** A cell for each column that the text takes. A wide character's second cell is empty. */
function cellsOf(text: string): string[] {
  if (NARROW.test(text)) return text.split("");
  return [...segmenter.segment(printable(text))].flatMap(({ segment }) =>
    [[], [segment], [segment, ""]][Math.min(2, stringWidth(segment))]
  );
}

export function widthOf(text: string): number {
  return cellsOf(text).length;
}

export class Screen {
  readonly width: number;
  readonly height: number;
  readonly #cells: string[];
  readonly #styles: Style[];

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.#cells = new Array(width * height).fill(" ");
    this.#styles = new Array(width * height).fill("plain");
  }

  /** One narrow character. */
  set(x: number, y: number, cell: string, style: Style): void {
    if (x < 0 || x >= this.width || y < 0 || y >= this.height) return;
    this.#cells[y * this.width + x] = cell;
    this.#styles[y * this.width + x] = style;
  }

  /** Cuts the text short with "…" if it needs more than `room`. Returns the column after it. */
  text(
    x: number,
    y: number,
    text: string,
    style: Style = "plain",
    room: number = Infinity,
  ): number {
    const cells = cellsOf(text), most = Math.max(0, Math.min(room, this.width - x));
    if (cells.length > most) {
      cells.splice(
        Math.max(0, most - (cells[most - 1] === "" ? 2 : 1)),
        Infinity,
        ...most > 0 ? ["…"] : [],
      );
    }
    cells.forEach((cell, i) => this.set(x + i, y, cell, style));
    return x + cells.length;
  }

  /** Text that ends before column `end`. Returns where it starts. */
  textBefore(end: number, y: number, text: string, style: Style = "plain"): number {
    const start = end - widthOf(text);
    this.text(start, y, text, style);
    return start;
  }

  /** Draws a titled frame, and returns the space inside it. */
  frame({ x, y, width, height }: Rect, title: string): Rect {
    this.text(x, y, `╭${"─".repeat(width - 2)}╮`, "dim");
    this.text(x, y + height - 1, `╰${"─".repeat(width - 2)}╯`, "dim");
    for (let row = y + 1; row < y + height - 1; row++) {
      this.set(x, row, "│", "dim");
      this.set(x + width - 1, row, "│", "dim");
    }
    this.text(x + 1, y, ` ${title} `, "bold", width - 2);
    return { x: x + 1, y: y + 1, width: width - 2, height: height - 2 };
  }

  lines(colour: boolean): string[] {
    return Array.from({ length: this.height }, (_, y) => {
      let line = "", current: Style = "plain";
      for (let at = y * this.width; at < (y + 1) * this.width; at++) {
        const style = this.#styles[at];
        if (colour && style !== current && this.#cells[at] !== " ") {
          line += style === "plain" ? "\x1b[0m" : `\x1b[0;${CODES[style]}m`;
          current = style;
        }
        line += this.#cells[at];
      }
      return current === "plain" ? line : `${line}\x1b[0m`;
    });
  }
}

/** Rewrites only the lines that changed, in one synchronised update, so nothing flickers. */
export function repaint(before: readonly string[], after: readonly string[]): string {
  const changes = after.map((line, y) => line === before[y] ? "" : `\x1b[${y + 1};1H${line}`).join(
    "",
  );
  return changes && `\x1b[?2026h${changes}\x1b[?2026l`;
}
