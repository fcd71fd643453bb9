// What `fibril report` does.

import { join } from "node:path";
import { exists, readAt, writeAtomically } from "../../lib/files.ts";
import { RunFolder } from "../../lib/store/run_folder.ts";
import { isSweepFolder } from "../../lib/sweep/manifest.ts";
import { readSweep } from "../../lib/sweep/read_sweep.ts";
import { checkDestination } from "../export/destination.ts";
import { OPENING } from "./page.ts";
import { runPage } from "./run_page.ts";
import { sweepPage } from "./sweep_page.ts";

/** Returns the file's path. */
export function writeReport(
  directory: string,
  { out, force }: { out?: string; force: boolean },
): string {
  const page = isSweepFolder(directory)
    ? sweepPage(readSweep(directory))
    : runPage(new RunFolder(directory));
  const path = out ?? join(directory, "report.html");
  checkDestination(path, ".html", force || isReport(path));
  writeAtomically(path, page);
  return path;
}

function isReport(path: string): boolean {
  if (!exists(path) || !Deno.statSync(path).isFile) return false;
  using file = Deno.openSync(path);
  return new TextDecoder().decode(readAt(file, 0, OPENING.length)) === OPENING;
}
