export { applyCorrection, finishStage, measureDistance, predictShape, setOrigin } from "./stage";
export { limitCorrection } from "./trust";
