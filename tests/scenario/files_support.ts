// A small network as files, and ways to save it otherwise and load it again.

import { formatFibersCsv } from "../../lib/input/fibers_file.ts";
import { formatLinksCsv } from "../../lib/input/links_file.ts";
import { loadScenario } from "../../lib/scenario/load.ts";
import { tempDir } from "../support/temp.ts";
import { BASE, GROUP, loadWith } from "./support.ts";

export type Files = Record<string, string | Uint8Array>;

export const CLEAN = loadWith();
export const FIBERS = formatFibersCsv(CLEAN.configuration, 16),
  LINKS = formatLinksCsv(CLEAN.model.links);
export const [LINK_HEADER, FIRST_LINK] = LINKS.split("\n");

export function loadFiles(files: Files, ...set: string[]) {
  using temp = tempDir();
  for (const [name, contents] of Object.entries({ fibers: FIBERS, links: LINKS, ...files })) {
    temp.write(name, contents);
  }
  const links = { stiffness: 1, rest_length: 0.5, file: "links" };
  const input = { ...BASE, fibers: [{ ...GROUP, file: "fibers" }], links };
  return loadScenario(input, { directory: temp.path, set });
}

export const byRow = (text: string, change: (fields: string[], row: number) => string) =>
  text.trimEnd().split("\n").map((line, row) => change(line.split(","), row)).join("\n");

/** Columns of a fibers.csv, in the plain format. */
export const plain = (text: string, from: number) =>
  byRow(text, (fields) => `  ${fields.slice(from, from + 3).join("   ")}`).replace(/.*\n/, "");

/** A circular arc of radius 1, with its exact tangents. */
export function arc(
  nodes: number,
  place = (p: number) => (1 - Math.cos(Math.PI * (p + 0.5) / nodes)) / 2,
) {
  const angles = Array.from({ length: nodes }, (_, p) => GROUP.length * place(p));
  return {
    positions: Float64Array.from(angles.flatMap((s) => [Math.sin(s), 7, -Math.cos(s)])),
    tangents: Float64Array.from(angles.flatMap((s) => [Math.cos(s), 0, Math.sin(s)])),
  };
}
