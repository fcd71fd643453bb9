// The stages of the time step, a fiber an item, in the order that lib/solver/stepper.ts calls them.
//
// A fiber with velocity U in an ambient flow exerts the force f = M⁻¹ (U − ambient) on the fluid,
// and f = λ + load + (Δt/2) F U. So U follows from load + M⁻¹ ambient, and λ from U.
//
// The nonlocal flow needs a guess at f. The paper extrapolates λ and takes the bending force of the
// extrapolated shape. That feeds back the trapezoidal rule's undamped stiff modes, and the flow between
// fibers makes them grow. So with `lagBending` that flow takes a bending force extrapolated along with
// λ. The finite part, which is negative, keeps the paper's guess for a supple fiber, whose ripples it
// then damps, and goes over to the lagged one for a fiber that straightens within a step. Both
// guesses are of second order, and so is any mean of them.

import type { F64s } from "../arrays";
import { add, fma, mul, splat, total } from "../f64x2";
import {
  BENDING_STRESS,
  CONSTRAINT_STRESS,
  FLIPPED_DEFECT,
  FORCE_SIZE,
  LINK_STRESS,
  MEASURES,
  type Step,
} from "../layout";
import { resist } from "./drag";
import { factor, solve } from "./factors";
import { bendingForce, blend, fieldSize, forceMoment } from "./fields";
import { finitePart } from "./finite_part";
import { linkForce } from "./links";
import { move } from "./move";

/** @inline */
function blockOf(step: Step, fiber: i32): F64s {
  return step.factors.from(step.operators.blockSize * fiber);
}

/** k⁴ of the slowest bending mode of a free beam on [−1, 1]. */
const SLOWEST_MODE: f64 = 31.3;

/** Near 0 if a fiber takes many steps to straighten, and near 1 if it takes less than one. */
function rigidity(step: Step, fiber: i32): f64 {
  const middle = step.operators.row * fiber + (step.operators.nodes >> 1);
  const mobility = step.dragCoefficients[middle] / step.dragScale;
  const decay = -step.dt * SLOWEST_MODE * step.bendingScale[fiber] * mobility;
  return decay / (1 + decay);
}

/** The whole step under local drag. Its factors never leave the cache. */
export function localStep(step: Step, fiber: i32, scratch: F64s): void {
  const block = scratch, rest = block.from(step.operators.blockSize);
  explicitForce(step, fiber, rest);
  factor(step, fiber, block, rest);
  solveVelocity(step, fiber, block, rest);
  finish(step, fiber, block, rest);
}

/** Sets `load` and the background flow. Leaves in `scratch` the applied force, then the bending. */
function explicitForce(step: Step, fiber: i32, scratch: F64s): void {
  const size = fieldSize(step), row = step.operators.row, at = size * fiber;
  const load = step.load.from(at), shape = step.midPositions.from(at);
  const measures = step.measures.from(MEASURES * fiber);
  const applied = scratch, bending = applied.from(size), rest = bending.from(size);

  linkForce(step, fiber, applied, measures.from(LINK_STRESS), rest);
  for (let axis = 0; axis < 3; axis++) {
    const values = applied.from(axis * row);
    blend(values, 1, values, step.uniformForce[3 * fiber + axis], step.operators.ones, row);
  }
  bendingForce(step, fiber, step.positions.from(at), step.newBending.from(at), rest);
  blend(load, 1, applied, 1, step.newBending.from(at), size);

  bendingForce(step, fiber, shape, bending, rest);
  forceMoment(step, fiber, bending, measures.from(BENDING_STRESS), rest);

  const ambient = step.ambient.from(at);
  ambient.clear(size);
  for (let p = 0; p < row; p += 2) {
    ambient.setVector(p, mul(splat(step.shearRate), shape.vector(row + p)));
  }
}

/** `explicitForce`, and the guesses at the force that the nonlocal flow starts from. */
export function guessForce(step: Step, fiber: i32, scratch: F64s): void {
  explicitForce(step, fiber, scratch);
  const size = fieldSize(step), at = size * fiber, force = step.force.from(at);
  const applied = scratch, bending = applied.from(size);
  const lag = step.history, lagged = lag * step.lagBending, ownForce = step.ownForce.from(at);
  blend(ownForce, 2 * lag, step.lambda.from(at), -lag, step.oldLambda.from(at), size);
  blend(ownForce, 1, ownForce, 1, applied, size);
  blend(force, 1, ownForce, 1 - lagged, bending, size);
  blend(force, 1, force, 2 * lagged, step.bending.from(at), size);
  blend(force, 1, force, -lagged, step.oldBending.from(at), size);
  blend(ownForce, 1, ownForce, 1, bending, size);
  const share = lagged * rigidity(step, fiber);
  blend(ownForce, 1 - share, ownForce, share, force, size);
}

export function factorBlock(step: Step, fiber: i32, scratch: F64s): void {
  factor(step, fiber, blockOf(step, fiber), scratch);
}

export function intraFiberVelocity(step: Step, fiber: i32, scratch: F64s): void {
  const at = fieldSize(step) * fiber;
  finitePart(
    step.operators.finitePart,
    step.halfLength[fiber],
    step.midPositions.from(at),
    step.midTangents.from(at),
    step.ownForce.from(at),
    step.intraVelocity.from(at),
    scratch,
  );
}

/** The block-diagonal solve, eq:spttemp. Leaves in each guess at the force its error. */
export function solveBlock(step: Step, fiber: i32, scratch: F64s): void {
  const size = fieldSize(step), at = size * fiber, block = blockOf(step, fiber);
  const ambient = step.ambient.from(at), force = step.force.from(at);
  const measures = step.measures.from(MEASURES * fiber);
  addNonlocal(step, at, ambient, 1, ambient);
  solveVelocity(step, fiber, block, scratch);
  exertedForce(step, block, step.velocity.from(at), ambient, scratch);
  blend(force, 1, scratch, -1, force, size);
  blend(step.ownForce.from(at), 1, scratch, -1, step.ownForce.from(at), size);
  step.newDefect.from(at).copy(force, size);
  measures[FORCE_SIZE] = innerProduct(scratch, scratch, size);
  measures[FLIPPED_DEFECT] = max(0, -innerProduct(force, step.defect.from(at), size));
}

/** output = the nonlocal velocity: the right-hand side of eq:resid. */
export function collectResidual(step: Step, fiber: i32, scratch: F64s): void {
  const at = fieldSize(step) * fiber;
  scratch.clear(fieldSize(step));
  addNonlocal(step, at, scratch, 1, step.output.from(at));
}

/** force = what a free fiber exerts in the ambient flow `input`. */
export function precondition(step: Step, fiber: i32, scratch: F64s): void {
  const size = fieldSize(step), at = size * fiber, block = blockOf(step, fiber);
  const flow = step.input.from(at), velocity = scratch;
  resist(block, step.operators.row, flow, velocity);
  solve(step.operators, block, velocity, velocity, scratch.from(size));
  exertedForce(step, block, velocity, flow, step.force.from(at));
  step.ownForce.from(at).copy(step.force.from(at), size);
}

/** output = input − the nonlocal velocity: the preconditioned operator of eq:resid. */
export function subtractNonlocal(step: Step, fiber: i32, _scratch: F64s): void {
  const at = fieldSize(step) * fiber;
  addNonlocal(step, at, step.input.from(at), -1, step.output.from(at));
}

/** Adds GMRES's solution `input` to the ambient flow, and solves again. */
export function correctVelocity(step: Step, fiber: i32, scratch: F64s): void {
  const size = fieldSize(step), ambient = step.ambient.from(size * fiber);
  blend(ambient, 1, ambient, 1, step.input.from(size * fiber), size);
  solveVelocity(step, fiber, blockOf(step, fiber), scratch);
}

export function advance(step: Step, fiber: i32, scratch: F64s): void {
  finish(step, fiber, blockOf(step, fiber), scratch);
}

function solveVelocity(step: Step, fiber: i32, block: F64s, scratch: F64s): void {
  const size = fieldSize(step), at = size * fiber, forces = scratch;
  resist(block, step.operators.row, step.ambient.from(at), forces);
  blend(forces, 1, forces, 1, step.load.from(at), size);
  solve(step.operators, block, forces, step.velocity.from(at), scratch.from(size));
}

/** Writes the next state: λ, tangents and positions. */
function finish(step: Step, fiber: i32, block: F64s, scratch: F64s): void {
  const size = fieldSize(step), at = size * fiber, measures = step.measures.from(MEASURES * fiber);
  const velocity = step.velocity.from(at), lambda = step.newLambda.from(at);
  exertedForce(step, block, velocity, step.ambient.from(at), lambda);
  blend(lambda, 1, lambda, -1, step.load.from(at), size);
  bendingForce(step, fiber, velocity, scratch, scratch.from(size));
  blend(lambda, 1, lambda, -0.5 * step.dt, scratch, size);
  // So far `newBending` holds the bending force at the start of the step.
  blend(step.newBending.from(at), 1, step.newBending.from(at), 0.5 * step.dt, scratch, size);
  forceMoment(step, fiber, lambda, measures.from(CONSTRAINT_STRESS), scratch);
  move(step, fiber, measures, scratch);
}

function exertedForce(step: Step, block: F64s, velocity: F64s, flow: F64s, out: F64s): void {
  blend(out, 1, velocity, -1, flow, fieldSize(step));
  resist(block, step.operators.row, out, out);
}

/** out = base + sign · (the last evaluation of the nonlocal mobility). */
function addNonlocal(step: Step, at: i32, base: F64s, sign: f64, out: F64s): void {
  const intra = step.intraVelocity.from(at), inter = step.interVelocity.from(at);
  const scale = splat(sign / step.dragScale);
  for (let p = 0, size = fieldSize(step); p < size; p += 2) {
    out.setVector(p, fma(scale, add(intra.vector(p), inter.vector(p)), base.vector(p)));
  }
}

function innerProduct(a: F64s, b: F64s, size: i32): f64 {
  let sum = splat(0);
  for (let p = 0; p < size; p += 2) sum = fma(a.vector(p), b.vector(p), sum);
  return total(sum);
}
