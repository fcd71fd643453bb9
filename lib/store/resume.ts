// Finds the point from which the run in a folder can go on. It changes nothing.

import { join } from "node:path";
import { InputError } from "../errors.ts";
import { exists } from "../files.ts";
import { formatNumber } from "../format.ts";
import { type LoadedScenario, resolveScenario } from "../scenario/load.ts";
import { formatLinksCsv } from "../input/links_file.ts";
import { type Mark, markOf } from "./append_log.ts";
import { type Checkpoint, readCheckpoint } from "./checkpoint.ts";
import { FILES } from "./files.ts";
import { changedPhysics, FREE_KEYS, type Physics, physicsOf } from "./physics.ts";

export interface ResumePoint {
  /** Absent when the run starts from its beginning. */
  readonly checkpoint?: Checkpoint;
  /** Why the latest checkpoint was passed over, if it was. */
  readonly passedOver?: string;
}

const START_AGAIN = "--force in place of --resume starts the run again and replaces its results.";

export function findResumePoint(directory: string, loaded: LoadedScenario): ResumePoint {
  const faults: string[] = [];
  for (const name of [FILES.checkpoint, FILES.previousCheckpoint]) {
    const path = join(directory, name);
    if (!exists(path)) continue;
    const checkpoint = readCheckpoint(path);
    if (checkpoint) refuseChanges(directory, checkpoint.physics, loaded);
    const fault = checkpoint ? mismatch(directory, checkpoint) : "is damaged";
    if (fault) {
      faults.push(`${path} ${fault}`);
      continue;
    }
    refuseShorterRun(directory, checkpoint!, loaded);
    refuseOtherLinks(directory, loaded);
    return { checkpoint, passedOver: faults[0] };
  }
  // The first checkpoint has the run's beginning before it. Later ones stand for too much work to
  // be given up unasked.
  if (exists(join(directory, FILES.previousCheckpoint))) {
    throw new InputError(`cannot resume: ${faults.join(", and ")}. ${START_AGAIN}`);
  }
  const stored = join(directory, FILES.scenario);
  if (exists(stored)) refuseChanges(directory, physicsOf(resolveScenario(stored)), loaded);
  return { passedOver: faults[0] };
}

function mismatch(directory: string, { series, frames }: Checkpoint): string | undefined {
  const differs = (name: string, mark: Mark): boolean => {
    const { bytes, checksum } = markOf(join(directory, name), mark.bytes);
    return bytes !== mark.bytes || checksum !== mark.checksum;
  };
  if (differs(FILES.series, series)) return `does not match ${FILES.series}`;
  if (differs(FILES.frames, frames)) return `does not match ${FILES.frames}`;
}

function refuseChanges(directory: string, before: Physics, { scenario }: LoadedScenario): void {
  const changes = changedPhysics(before, physicsOf(scenario));
  if (changes.length === 0) return;
  throw new InputError(
    `cannot resume ${directory} with changed physics:\n  ${changes.join("\n  ")}\n` +
      `Only these may change: ${FREE_KEYS.join(", ")}. Use another --out; or ${START_AGAIN}`,
  );
}

function refuseShorterRun(directory: string, { state }: Checkpoint, loaded: LoadedScenario): void {
  const { steps, step, end } = loaded.timing;
  if (state.clock.steps <= steps) return;
  throw new InputError(
    `cannot resume ${directory}: it has reached t = ${
      formatNumber(state.clock.steps * step, 9)
    }, ` +
      `past the end at t = ${formatNumber(end, 9)}. Raise time.end, time.cycles or ` +
      "time.measure_cycles; a run cannot be shortened.",
  );
}

/** Random links are bound anew at each start, and another release might bind them otherwise. */
function refuseOtherLinks(directory: string, { model }: LoadedScenario): void {
  const path = join(directory, FILES.links);
  if (!exists(path) || Deno.readTextFileSync(path) === formatLinksCsv(model.links)) return;
  throw new InputError(
    `cannot resume: the scenario's links are not those in ${path}. ` +
      "Remove that file if it was edited; otherwise resume with the fibril that began the run.",
  );
}
