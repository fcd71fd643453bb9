// What the time step asks of a backend: the velocity that fibers induce on each other.
//
// At node p of fiber i it is Σ ∫ (A I + B r̂r̂) f ds over every other fiber and every periodic image
// (those of fiber i too), where A and B are the RPY functions without their factor 1/8πμ. The
// caller divides by 8πμ.

import type { Engine } from "../engine/engine.ts";
import type { EwaldPlan } from "./ewald_plan.ts";
import type { HydroProblem } from "./problem.ts";

export type { HydroProblem };

/**
 * Fields in the engine's shared memory. Each is a run of fibers, and a fiber is three rows of
 * `rowLength(nodes)` numbers: its x, then its y, then its z. The padding is zero.
 */
export interface HydroFields {
  readonly positions: Float64Array;
  readonly forceDensity: Float64Array;
  readonly velocity: Float64Array;
}

/** What the last evaluation did, for benchmarks. */
export interface EvaluationWork {
  /** Pairs of nodes that took the Ewald near kernel, and the plain RPY kernel. */
  readonly splitPairs: number;
  readonly directPairs: number;
  /** Absent for an unbounded fluid. */
  readonly plan?: EwaldPlan;
  /** A device's dispatches, bytes and readbacks, by name. */
  readonly traffic?: Readonly<Record<string, number>>;
}

export interface HydroBackend {
  /** Takes `positions`, unwrapped, and the whole strain. Called once a step. */
  prepare(strain: number): Promise<void>;
  /**
   * Overwrites `velocity` from `forceDensity`. `meanwhile` is work for the CPU that touches neither
   * field; it is called exactly once, while the device is busy if there is one.
   */
  apply(meanwhile?: () => Promise<void>): Promise<void>;
  work(): EvaluationWork;
  close(): void;
}

/** Failures of the device, here or in a backend's calls, are thrown as `BackendError`. */
export type BackendFactory = (
  problem: HydroProblem,
  fields: HydroFields,
  engine: Engine,
) => Promise<HydroBackend>;
