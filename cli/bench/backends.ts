// The two backends side by side, and the size at which the GPU draws ahead.

import { minGpuNodes } from "../../api/choose_backend.ts";
import { reachAdapter } from "../../api/gpu_process/mod.ts";
import { claimGpu } from "../../api/job_gpu/mod.ts";
import { formatCount, formatNumber } from "../../lib/format.ts";
import type { BackendName, BackendRequest } from "../../lib/run/backend_choice.ts";
import { NODES, PAPER_FIBERS } from "./cases.ts";

/** Below the suite's own sizes. */
const SMALL_SIZES = [20, 100];

/** Seconds a step with full hydrodynamics. */
export interface SideBySide extends Readonly<Record<BackendName, number>> {
  readonly fibers: number;
}

export interface Comparison {
  readonly adapter: string;
  readonly sizes: readonly SideBySide[];
  /** From here on the GPU is faster. Null if it is not at the largest size. */
  readonly crossover_fibers: number | null;
  /** From here on `auto` takes a hardware GPU. */
  readonly auto_fibers: number;
}

/** Returns the reason, where there is nothing to compare. */
export async function compareBackends(
  request: BackendRequest,
  suiteSizes: readonly number[],
  secondsPerStep: (fibers: number, backend: BackendName) => Promise<number>,
): Promise<Comparison | string> {
  if (request === "cpu") return "--backend is cpu";
  const { environment, doubt } = await claimGpu();
  if (doubt && request === "auto") return doubt;
  const found = await reachAdapter(environment);
  if (found.cause !== undefined) return found.cause;
  found.release?.();

  // A software adapter would take minutes over the large sizes, so it has to be asked for.
  const largest = found.isHardware || request === "gpu" ? Infinity : PAPER_FIBERS;
  const sizes: SideBySide[] = [];
  for (const fibers of [...SMALL_SIZES.filter((size) => size < suiteSizes[0]), ...suiteSizes]) {
    if (fibers > largest) break;
    const cpu = await secondsPerStep(fibers, "cpu");
    sizes.push({ fibers, cpu, gpu: await secondsPerStep(fibers, "gpu") });
  }
  return {
    adapter: found.description,
    sizes,
    crossover_fibers: crossover(sizes),
    auto_fibers: Math.ceil(minGpuNodes(true) / NODES),
  };
}

/** Each backend's time is taken as linear in the size between two measurements. */
export function crossover(sizes: readonly SideBySide[]): number | null {
  const last = sizes.findLastIndex(({ cpu, gpu }) => gpu >= cpu);
  if (last === sizes.length - 1) return null;
  if (last < 0) return sizes[0].fibers;
  const [below, above] = sizes.slice(last);
  const behind = below.gpu - below.cpu, ahead = above.cpu - above.gpu;
  return Math.round(below.fibers + (above.fibers - below.fibers) * behind / (behind + ahead));
}

export function comparisonLines(
  comparison: Comparison | string,
  line: (label: string, cells: readonly string[]) => string,
): string[] {
  if (typeof comparison === "string") return [`The backends are not compared: ${comparison}.`];
  const { adapter, sizes, crossover_fibers: from, auto_fibers } = comparison;
  const figures = (label: string, valueOf: (size: SideBySide) => number): string =>
    line(label, sizes.map((size) => formatNumber(valueOf(size), 3)));
  const verdict = from === null
    ? "They do not cross: the CPU is faster at the largest size."
    : from === sizes[0].fibers
    ? "They do not cross: the GPU is faster at every size."
    : `They cross near ${formatCount(from)} fibers, above which the GPU is faster.`;
  return [
    `Both backends with full hydrodynamics; the GPU is ${adapter}`,
    line("fibers", sizes.map(({ fibers }) => formatCount(fibers))),
    figures("cpu, ms a step", ({ cpu }) => 1000 * cpu),
    figures("gpu, ms a step", ({ gpu }) => 1000 * gpu),
    figures("speed of gpu over cpu", ({ cpu, gpu }) => cpu / gpu),
    verdict,
    `--backend auto takes a hardware GPU from ${formatCount(auto_fibers)} such fibers.`,
  ];
}
