// The state of a sweep, from its folder. It only reads, so the sweep may be running.

import { join } from "node:path";
import { InputError } from "../errors.ts";
import type { Moduli } from "../rheology/types.ts";
import { isLocked } from "../store/folder_lock.ts";
import { isRunFolder, RunFolder } from "../store/run_folder.ts";
import { readAttempt } from "./attempt.ts";
import { SWEEP_FILES } from "./layout.ts";
import { readManifest } from "./manifest.ts";
import type { Job, PointModuli, PointState, SweepState } from "./types.ts";

export type JobOutcome = Omit<PointState, "values">;
type Outcome = Pick<PointState, "status" | "startedFrom" | "error" | "moduli" | "spectrum">;

/** A damaged run folder makes its job a failed one. A damaged plan is an `InputError`. */
export function readSweep(folder: string): SweepState {
  const { title, keys, chain, ...plan } = readManifest(folder);
  const relaxations = plan.relaxations.map((job) => readJob(folder, job));
  /** The failed relaxation that each job hangs on. */
  const blockers = new Map<string | undefined, string | undefined>(
    relaxations.map(({ name, status }) => [name, status === "failed" ? name : undefined]),
  );
  const points = plan.points.map((point): PointState => {
    const state = { ...readJob(folder, point), values: point.values };
    const blocker = blockers.get(point.after);
    if (!blocker || state.status !== "pending") return state;
    blockers.set(point.name, blocker);
    return { ...state, status: "blocked", error: `its relaxation, ${blocker}, failed` };
  });
  const active = [...relaxations, ...points].some((job) => job.status === "running") ||
    isLocked(folder, SWEEP_FILES.lock) === true;
  return { folder, active, title, keys, chain, relaxations, points };
}

export function readJob(folder: string, { name, scenario }: Job): JobOutcome {
  const job = { name, folder: join(folder, name), scenario };
  try {
    return { ...job, ...readOutcome(folder, name) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...job, status: "failed", error: error.message };
  }
}

function readOutcome(folder: string, name: string): Outcome {
  const { startedFrom, error } = readAttempt(folder, name);
  if (!isRunFolder(join(folder, name))) return { status: error ? "failed" : "pending", error };
  const run = new RunFolder(join(folder, name)), status = run.state();
  if (status === "running") return { status, startedFrom };
  const { moduli, spectrum, error: runError } = run.summary();
  if (status === "finished") {
    return { status, startedFrom, moduli: moduli && flatten(moduli), spectrum };
  }
  if (error || status === "failed") {
    return { status: "failed", startedFrom, error: error ?? runError };
  }
  return { status: "interrupted", startedFrom };
}

function flatten(moduli: Moduli): PointModuli {
  const { elastic, viscous, links, spread, standard_error, detrended, third_harmonic } = moduli;
  return {
    elastic,
    viscous,
    linksElastic: links.elastic,
    linksViscous: links.viscous,
    elasticSpread: spread?.elastic,
    viscousSpread: spread?.viscous,
    elasticError: standard_error?.elastic,
    viscousError: standard_error?.viscous,
    elasticDetrended: detrended?.elastic,
    viscousDetrended: detrended?.viscous,
    drifting: detrended ? moduli.drifting : undefined,
    thirdHarmonic: third_harmonic ?? undefined,
    cycles: moduli.cycles,
  };
}
