export { balanceForces } from "./balance";
export { invertBlock } from "./block";
export {
  collectProduct,
  expandCorrection,
  foldFlow,
  preconditionMove,
  scaleResidual,
} from "./product";
