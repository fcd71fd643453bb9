// The kernels that Engine.run can call. Each is (record, item, scratch) → void, and writes only
// what belongs to its item.

export { combine } from "./combine";
export { extrapolate } from "./fiber/midpoint";
export {
  advance,
  collectResidual,
  correctVelocity,
  factorBlock,
  guessForce,
  intraFiberVelocity,
  localStep,
  precondition,
  solveBlock,
  subtractNonlocal,
} from "./fiber/step";
export { closeWeights } from "./hydro/close_weights";
export { gatherVelocity, loadForces } from "./hydro/evaluation";
export { forwardPlane, inversePlane, solveModes } from "./hydro/far_field";
export { placeFiber } from "./hydro/geometry";
export { nearField } from "./hydro/near_field";
export { searchCell } from "./hydro/search";
export { placeStencils } from "./hydro/stencils";
export { multiplyAdds } from "./peak";
export { countingSort } from "./sort";
