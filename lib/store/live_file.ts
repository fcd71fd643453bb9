// live.json: what `watch` shows of a run in another process. It is also the run's heartbeat, for
// network file systems whose locks do not reach from one machine to another.

import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { RunError } from "../errors.ts";
import { writeAtomically } from "../files.ts";
import { LIVE_INTERVAL_MS } from "../run/run_loop.ts";
import type { ActiveRun, FiberSketch, Progress } from "../run/types.ts";
import { readStored, type StoredFormat } from "../stored_format.ts";
import { FILES, LIVE_FORMAT } from "./files.ts";
import { inUse } from "./folder_lock.ts";

/** A heartbeat older than this is that of a dead run. It allows for caches and clocks that differ. */
const STALE_MS = 120_000;
/** How long a new writer listens for the heartbeat of one that it cannot see otherwise. */
const LISTEN_MS = 10 * LIVE_INTERVAL_MS;

export interface Live extends StoredFormat {
  readonly host: string;
  readonly pid: number;
  /** Milliseconds since 1970. */
  readonly updated: number;
  readonly progress: Progress;
  readonly sketch: FiberSketch;
}

/** A run does not depend on this file, so a failure to write it passes in silence. */
export function writeLive(run: ActiveRun): void {
  const live: Live = {
    ...LIVE_FORMAT,
    host: Deno.hostname(),
    pid: Deno.pid,
    updated: Date.now(),
    progress: run.progress(),
    sketch: run.sketch(),
  };
  try {
    writeAtomically(join(run.directory, FILES.live), JSON.stringify(live), { durable: false });
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
  }
}

export function readLive(directory: string): Live {
  return readStored(join(directory, FILES.live), LIVE_FORMAT);
}

/** The recent heartbeat of a writer that a lock may not show, if there is one. */
export function unseenWriter(directory: string, locksWork: boolean): Live | undefined {
  try {
    const live = readLive(directory);
    const isUnseen = !locksWork || live.host !== Deno.hostname();
    const isRecent = Date.now() - live.updated < STALE_MS;
    return isUnseen && isRecent && live.progress.summary.status === "running" ? live : undefined;
  } catch {
    return undefined;
  }
}

/** Throws `InputError` if such a heartbeat goes on beating. */
export async function refuseUnseenWriter(directory: string, locksWork: boolean): Promise<void> {
  const first = unseenWriter(directory, locksWork);
  for (let waited = 0; first && waited < LISTEN_MS; waited += LIVE_INTERVAL_MS) {
    await delay(LIVE_INTERVAL_MS);
    const next = unseenWriter(directory, locksWork);
    if (next && next.updated !== first.updated) {
      throw inUse(directory, ` (${next.pid} on ${next.host})`);
    }
  }
}
