// The kernels that Engine.run can call. Each is (record, item, scratch) → void, and writes only
// what belongs to its item.

export { combine } from "./combine";
export { extrapolate } from "./fiber/midpoint";
export {
  advance,
  collectResidual,
  correctVelocity,
  explicitForce,
  factorBlock,
  intraFiberVelocity,
  localStep,
  precondition,
  solveBlock,
  subtractNonlocal,
} from "./fiber/step";
