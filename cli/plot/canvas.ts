// Lines in braille characters: two dots across and four down in each cell.

import type { Rect, Screen, Style } from "./screen.ts";

const BRAILLE = 0x2800;
/** The bit of each dot, row by row. */
const DOTS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];

export class Canvas {
  /** In dots. */
  readonly width: number;
  readonly height: number;
  readonly #rect: Rect;
  readonly #masks: Uint8Array;
  readonly #styles: Style[] = [];

  constructor(rect: Rect) {
    this.#rect = rect;
    this.width = 2 * rect.width;
    this.height = 4 * rect.height;
    this.#masks = new Uint8Array(rect.width * rect.height);
  }

  /** From the top left corner. Whatever is outside, or not finite, is left out. */
  line(x0: number, y0: number, x1: number, y1: number, style: Style): void {
    const steps = Math.ceil(Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0), 1));
    if (!(steps < 4 * (this.width + this.height))) return;
    for (let i = 0; i <= steps; i++) {
      const x = Math.round(x0 + (x1 - x0) * i / steps), y = Math.round(y0 + (y1 - y0) * i / steps);
      if (x < 0 || x >= this.width || y < 0 || y >= this.height) continue;
      const cell = (y >> 2) * this.#rect.width + (x >> 1);
      this.#masks[cell] |= DOTS[2 * (y & 3) + (x & 1)];
      this.#styles[cell] = style;
    }
  }

  paint(screen: Screen): void {
    const { x, y, width } = this.#rect;
    this.#masks.forEach((mask, cell) => {
      if (mask) {
        screen.set(
          x + cell % width,
          y + Math.floor(cell / width),
          String.fromCharCode(BRAILLE + mask),
          this.#styles[cell],
        );
      }
    });
  }
}
