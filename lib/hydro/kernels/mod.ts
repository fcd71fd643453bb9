export { closeWeights } from "./close_weights";
export { forwardPlane, inversePlane, solveModes } from "./far_field";
export { gatherVelocity, sumPart } from "./gather";
export { placeFiber, placeSlots } from "./geometry";
export { intraFiberVelocity } from "./intra_fiber";
export { nearField } from "./near_field";
export { searchFiber } from "./search";
export { findPlanes, placeStencils } from "./stencils";
export { countEntries, indexEntries, startEntries } from "./target_index";
