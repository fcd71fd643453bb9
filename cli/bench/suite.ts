// The cases that `fibril bench` runs, and the figures that it draws from them.

import { cpus } from "node:os";
import { join } from "node:path";
import { RunError } from "../../lib/errors.ts";
import { BUILT_IN_SCENARIOS } from "../../scenarios/mod.ts";
import { ownCommand } from "../own_command.ts";
import { authorsStepSeconds, peakGigaflops } from "./machine.ts";
import { type BenchCase, PAPER_FIBERS } from "./network.ts";
import type { CaseResult } from "./run_case.ts";

export interface SuiteOptions extends Pick<BenchCase, "backend" | "threads"> {
  /** Network sizes. The first is also run with local drag, and on one thread. */
  readonly sizes: readonly number[];
  readonly announce: (what: string) => void;
}

export interface BenchReport {
  readonly format: "fibril-bench";
  readonly version: 1;
  readonly machine: {
    readonly cpu: string;
    readonly deno: string;
    readonly peak_gigaflops: number;
  };
  readonly cases: readonly BenchRow[];
  /** A whole process that runs one step of the demo. */
  readonly first_step_seconds: number;
}

export interface BenchRow extends CaseResult {
  /** Only for the paper's size. An estimate: that program is not run. */
  readonly times_authors_program?: number;
}

export async function runSuite(
  { sizes, backend, threads, announce }: SuiteOptions,
): Promise<BenchReport> {
  const cases: BenchRow[] = [], [first, ...others] = sizes;
  const threadCounts = [...new Set([threads, 1])];
  const plan = [
    ...threadCounts.map((count) => [first, "local", count] as const),
    ...threadCounts.map((count) => [first, "full", count] as const),
    ...others.map((fibers) => [fibers, "full", threads] as const),
  ];
  for (const [fibers, hydrodynamics, count] of plan) {
    announce(`${fibers} fibers, ${hydrodynamics}, threads: ${count}`);
    // A few seconds each, and never so few steps that the median means nothing.
    const budget = (hydrodynamics === "local" ? 200 : 40) * PAPER_FIBERS /
      Math.max(fibers, PAPER_FIBERS);
    const bench: BenchCase = {
      fibers,
      hydrodynamics,
      threads: count,
      backend,
      steps: Math.max(7, Math.round(budget)),
    };
    const result: CaseResult = JSON.parse(await fibril("bench", "--case", JSON.stringify(bench)));
    const ratio = fibers === PAPER_FIBERS
      ? authorsStepSeconds(hydrodynamics) / result.seconds_per_step
      : undefined;
    cases.push({ ...result, times_authors_program: ratio });
  }
  announce("start-up, and the machine's peak");
  const machine = {
    cpu: cpus()[0]?.model ?? "unknown",
    deno: Deno.version.deno,
    peak_gigaflops: await peakGigaflops(threads),
  };
  return {
    format: "fibril-bench",
    version: 1,
    machine,
    cases,
    first_step_seconds: await timeFirstStep(),
  };
}

async function timeFirstStep(): Promise<number> {
  const directory = Deno.makeTempDirSync({ prefix: "fibril-bench-" });
  try {
    const scenario = join(directory, "demo.toml");
    Deno.writeTextFileSync(scenario, BUILT_IN_SCENARIOS[0].text);
    const start = performance.now();
    await fibril(
      ...["run", scenario, "--out", join(directory, "run"), "--progress", "none"],
      ...["--set", "time.relax=0", "--set", "time.end=0.005"],
    );
    return (performance.now() - start) / 1000;
  } finally {
    Deno.removeSync(directory, { recursive: true });
  }
}

/** Runs this same program, and returns what it prints. */
async function fibril(...args: string[]): Promise<string> {
  const { words: [program, ...words], environment: env } = ownCommand();
  const { success, stdout, stderr } = await new Deno.Command(program, {
    args: [...words, ...args],
    env,
  }).output();
  const decoder = new TextDecoder();
  if (success) return decoder.decode(stdout);
  throw new RunError(
    decoder.decode(stderr).trim().replace(/^error: /, "") || "the benchmark was stopped",
  );
}
