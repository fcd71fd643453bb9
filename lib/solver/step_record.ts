// Lays a model out in shared memory for the fiber kernels.

import type { Engine } from "../cpu/engine.ts";
import { rowLength } from "../cpu/fields.ts";
import { CONSTANTS } from "../cpu/layout.ts";
import { blockSize, operatorsRecord } from "../cpu/operator_records.ts";
import type { KernelRecord } from "../cpu/record.ts";
import { bendingScale } from "../fiber/bending.ts";
import { dragCoefficients, sphereRadius } from "../fiber/local_drag.ts";
import type { HydroProblem } from "../hydro/backend.ts";
import { linkEndsRecord } from "../links/link_ends.ts";
import { fiberCount, type FiberGroup, hasFinitePart, type Model } from "../model.ts";

export type StepRecord = KernelRecord<"Step">;

export const STEP_FIELDS = [
  "oldPositions",
  "positions",
  "newPositions",
  "oldTangents",
  "tangents",
  "newTangents",
  "oldBending",
  "bending",
  "newBending",
  "defect",
  "newDefect",
  "oldLambda",
  "lambda",
  "newLambda",
  "midPositions",
  "midTangents",
  "load",
  "ambient",
  "velocity",
  "force",
  "ownForce",
  "intraVelocity",
  "interVelocity",
] as const;

export function stepRecord(engine: Engine, model: Model): StepRecord {
  const { nodes } = model, fibers = fiberCount(model), row = rowLength(nodes);
  const lengths = perFiber(model, 1, (group) => [group.length]);
  const step = engine.record("Step", {
    operators: operatorsRecord(engine, nodes),
    links: linkEndsRecord(engine, model, lengths),
    dragScale: 8 * Math.PI * model.viscosity,
    lagBending: Number(model.gmresIterations === "auto"),
    halfLength: engine.f64(lengths.map((length) => length / 2)),
    bendingScale: engine.f64(
      perFiber(model, 1, (group) => [bendingScale(group.bendingStiffness, group.length)]),
    ),
    uniformForce: engine.f64(perFiber(model, 3, (group) => group.forceDensity)),
    dragCoefficients: engine.f64(perFiber(model, row, (group) => dragCoefficients(group, nodes))),
    factors: engine.f64(model.hydrodynamics === "local" ? 0 : fibers * blockSize(nodes)),
    measures: engine.f64(fibers * CONSTANTS.MEASURES),
  });
  for (const name of STEP_FIELDS) step[name] = engine.f64(3 * row * fibers);
  return step;
}

export function hydroProblem(model: Omit<Model, "links">): HydroProblem {
  const { nodes, box, maxStrain, tolerance } = model;
  return {
    lengths: perFiber(model, 1, (group) => [group.length]),
    nodes,
    sphereRadius: sphereRadius(model.groups[0].radius),
    dragCoefficients: perFiber(model, nodes, (group) => dragCoefficients(group, nodes)),
    finitePart: hasFinitePart(model.hydrodynamics),
    box,
    maxStrain,
    tolerance,
  };
}

/** Each group's values, once for each of its fibers, `stride` apart. */
function perFiber(
  model: Pick<Model, "groups">,
  stride: number,
  valuesOf: (group: FiberGroup) => ArrayLike<number>,
): Float64Array {
  const all = new Float64Array(stride * fiberCount(model));
  let at = 0;
  for (const group of model.groups) {
    const values = valuesOf(group);
    for (let fiber = 0; fiber < group.count; fiber++, at += stride) all.set(values, at);
  }
  return all;
}
