// The periodic RPY sum over point forces, eq:velalldirect, on its own.

import { cpuBackend } from "../cpu/backend.ts";
import { Engine } from "../cpu/engine.ts";
import { readField, rowLength, writeField } from "../cpu/fields.ts";
import type { Vec3 } from "../model.ts";
import type { BackendFactory } from "./backend.ts";

export interface PeriodicSum {
  /** x, y, z of each point, anywhere in space. */
  readonly points: ArrayLike<number>;
  readonly forces: ArrayLike<number>;
  readonly box: Vec3;
  readonly strain: number;
  readonly sphereRadius: number;
  readonly viscosity: number;
  readonly tolerance: number;
}

/** The velocity of each point from every force and all their images, its own force included. */
export async function periodicRpy(
  { points, forces, box, strain, sphereRadius, viscosity, tolerance }: PeriodicSum,
  { threads, backend = cpuBackend }: { threads: number; backend?: BackendFactory },
): Promise<Float64Array> {
  const count = points.length / 3;
  if (count === 0) return new Float64Array(0);
  const engine = new Engine(threads);
  try {
    const [positions, forceDensity, velocity] = [0, 1, 2].map(() =>
      engine.f64(3 * rowLength(1) * count)
    );
    // Each force is spread over a length of the box's order, to keep its density within f32.
    const length = Math.min(...box);
    writeField(positions, points, 1);
    writeField(forceDensity, Float64Array.from(forces, (force) => force / length), 1);
    const problem = {
      lengths: new Float64Array(count).fill(length),
      nodes: 1,
      sphereRadius,
      dragCoefficients: new Float64Array(count),
      finitePart: false,
      box,
      maxStrain: Math.abs(strain),
      tolerance,
    };
    const sum = await backend(problem, { positions, forceDensity, velocity }, engine);
    try {
      await sum.prepare(strain);
      await sum.apply();
    } finally {
      sum.close();
    }
    return readField(velocity, 1).map((others, at) =>
      (others + 4 / (3 * sphereRadius) * forces[at]) / (8 * Math.PI * viscosity)
    );
  } finally {
    engine.close();
  }
}
