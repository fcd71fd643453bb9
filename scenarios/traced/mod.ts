// The built-in scenario that comes with a file of traces, which tools/make_traces.ts writes.

import filaments from "./filaments.csv" with { type: "text" };
import text from "./traced-network.toml" with { type: "text" };

export const TRACED_NETWORK = {
  name: "traced-network",
  summary: "the spectrum of 60 filaments traced from an image",
  command: "run",
  text,
  inputs: { "filaments.csv": filaments },
} as const;
