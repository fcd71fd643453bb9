export { closeWeights } from "./close_weights";
export { gatherVelocity, loadForces } from "./evaluation";
export { forwardPlane, inversePlane, solveModes } from "./far_field";
export { placeFiber } from "./geometry";
export { intraFiberVelocity } from "./intra_fiber";
export { nearField } from "./near_field";
export { searchCell } from "./search";
export { placeStencils } from "./stencils";
