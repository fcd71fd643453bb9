import { RunControl } from "../../lib/run/control.ts";
import { loadScenario } from "../../lib/scenario/load.ts";
import { runInFolder } from "../../lib/store/run_in_folder.ts";
import { ROOT } from "../support/cli.ts";

/** It still drifts at its lowest frequencies. */
export const TINY_SPECTRUM = Deno.readTextFileSync(`${ROOT}tests/formats/spectrum.toml`);

/** Goes on with a scenario for `count` frequencies in this process, or to the end. */
export function solveIn(scenario, directory, count = Infinity, set = []) {
  const control = new RunControl();
  const observers = [{ frequency: () => --count === 0 && control.quit() }];
  const options = { directory, existing: "resume", threads: 1, control, observers };
  return runInFolder(loadScenario(scenario, { set }), options);
}
