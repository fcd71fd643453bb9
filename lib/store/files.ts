// The files of a run folder, and the formats that they are in.

import { LINKERS_FILE } from "../input/linkers_file.ts";
import type { StoredFormat } from "../stored_format.ts";

export const FILES = {
  lock: "run.lock",
  scenario: "scenario.toml",
  summary: "summary.json",
  series: "series.csv",
  relaxation: "relaxation.csv",
  fibers: "fibers.csv",
  links: "links.csv",
  linkers: LINKERS_FILE,
  spectrum: "spectrum.csv",
  relaxationModulus: "relaxation_modulus.csv",
  frames: "frames.bin",
  live: "live.json",
  checkpoint: "checkpoint.bin",
  previousCheckpoint: "checkpoint.previous.bin",
} as const;

export const LIVE_FORMAT: StoredFormat = { format: "fibril-live", version: 1 };
export const FRAMES_FORMAT: StoredFormat = { format: "fibril-frames", version: 2 };
export const CHECKPOINT_FORMAT: StoredFormat = { format: "fibril-checkpoint", version: 1 };
