export { extrapolate } from "./midpoint";
export {
  advance,
  collectResidual,
  correctVelocity,
  factorBlock,
  guessForce,
  localStep,
  precondition,
  solveBlock,
  subtractNonlocal,
} from "./step";
export { straighten } from "./straighten";
