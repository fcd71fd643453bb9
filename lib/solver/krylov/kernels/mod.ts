export { combine } from "./combine";
