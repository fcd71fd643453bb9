// What the time step asks of a backend: the velocity that fibers induce on each other.
//
// At node p of fiber i it is Σ ∫ (A I + B r̂r̂) f ds over every other fiber and every periodic image
// (those of fiber i too), where A and B are the RPY functions without their factor 1/8πμ. The
// caller divides by 8πμ.

import type { Engine } from "../cpu/engine.ts";
import type { Vec3 } from "../model.ts";

export interface HydroProblem {
  /** One length a fiber. A node's quadrature weight is its Fejér weight times half of this. */
  readonly lengths: Float64Array;
  /**
   * Nodes a fiber, 8 to 40. With 1 the "fibers" are point forces of weight `lengths[i]`: there is
   * no near quadrature, and each point's own term 4/3b is left out like a fiber's own.
   */
  readonly nodes: number;
  /** The RPY radius b. */
  readonly sphereRadius: number;
  /** Each fiber's local drag coefficient c(s) at its nodes, for the centreline velocity. */
  readonly dragCoefficients: Float64Array;
  /** Whether the centreline velocity includes the finite part. */
  readonly finitePart: boolean;
  /** Absent for an unbounded fluid. */
  readonly box?: Vec3;
  /** No |strain| given to `prepare` exceeds this. May be Infinity. */
  readonly maxStrain: number;
  readonly tolerance: number;
}

/**
 * Fields in the engine's shared memory. Each is a run of fibers, and a fiber is three rows of
 * `rowLength(nodes)` numbers: its x, then its y, then its z. The padding is zero.
 */
export interface HydroFields {
  readonly positions: Float64Array;
  readonly forceDensity: Float64Array;
  readonly velocity: Float64Array;
}

export interface HydroBackend {
  /** Takes `positions`, unwrapped, and the whole strain. Called once a step. */
  prepare(strain: number): Promise<void>;
  /**
   * Overwrites `velocity` from `forceDensity`. `meanwhile` is work for the CPU that touches neither
   * field; it is called exactly once, while the device is busy if there is one.
   */
  apply(meanwhile?: () => Promise<void>): Promise<void>;
  close(): void;
}

/** Failures of the device, here or in a backend's calls, are thrown as `BackendError`. */
export type BackendFactory = (
  problem: HydroProblem,
  fields: HydroFields,
  engine: Engine,
) => Promise<HydroBackend>;

export { rowLength } from "../cpu/fields.ts";
