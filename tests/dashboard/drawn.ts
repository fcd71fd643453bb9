// What the displays draw, as text.

import assert from "node:assert/strict";
import { drawRun } from "../../cli/dashboard/run_layout.ts";
import { RunWatcher } from "../../cli/dashboard/run_watcher.ts";
import { Screen, widthOf } from "../../cli/plot/screen.ts";

export function drawn(draw, width = 80, height = 24) {
  const screen = new Screen(width, height);
  draw(screen);
  const lines = screen.lines(false);
  assert.deepEqual(lines.map(widthOf), new Array(height).fill(width));
  assert.doesNotMatch(lines.join(), /NaN|undefined|Infinity/);
  return lines.join("\n");
}

/** It is drawn in windows of many sizes on the way. */
export function dashboard(directory, width, height) {
  const view = { ...new RunWatcher(directory).look(), keys: "" };
  const draw = (screen) => drawRun(screen, view);
  for (let size = 1; size < 50; size += 4) drawn(draw, 4 * size, size);
  return drawn(draw, width, height);
}

export const titles = (page) =>
  [...page.matchAll(/<svg[^>]*>\s*<title>(.*?)</g)].map(([, title]) => title);
