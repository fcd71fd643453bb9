export { applyCorrection, finishStage, measureDistance, predictShape, setOrigin } from "./stage";
