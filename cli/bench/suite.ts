// The cases that `fibril bench` runs, and the figures that it draws from them.

import { cpus } from "node:os";
import { join } from "node:path";
import { RunError } from "../../lib/errors.ts";
import { BUILT_IN_SCENARIOS } from "../../scenarios/mod.ts";
import { ownCommand } from "../own_command.ts";
import { compareBackends, type Comparison } from "./backends.ts";
import { type BenchCase, type CaseKind, type KindName, KINDS, PAPER_FIBERS } from "./cases.ts";
import { loopSeconds, peakGigaflops } from "./machine.ts";
import type { CaseResult } from "./run_case.ts";

export interface SuiteOptions extends Pick<BenchCase, "backend" | "threads"> {
  /** One size for every kind, in place of each one's own. */
  readonly fibers?: number;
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
  /** Or why they were not compared. */
  readonly backends: Comparison | string;
  /** A whole process that runs one semi-implicit step of the demo. */
  readonly first_step_seconds: number;
}

export interface BenchRow extends CaseResult {
  /** Only for the paper's size. An estimate: that program is not run. */
  readonly times_authors_program?: number;
}

export async function runSuite(
  { fibers: only, backend, threads, announce }: SuiteOptions,
): Promise<BenchReport> {
  const measure = async (bench: BenchCase): Promise<CaseResult> => {
    const { fibers, kind, threads, backend } = bench;
    announce(`${fibers} fibers, ${kind}, threads: ${threads}, backend: ${backend}`);
    return JSON.parse(await fibril("bench", "--case", JSON.stringify(bench)));
  };
  const cases: BenchRow[] = [],
    sizesOf = (spec: CaseKind): readonly number[] => only ? [only] : spec.sizes;
  for (const [kind, spec] of Object.entries(KINDS) as [KindName, CaseKind][]) {
    const sizes = sizesOf(spec);
    for (const fibers of sizes) {
      for (
        const count of new Set([threads, spec.onOneThread && fibers === sizes[0] ? 1 : threads])
      ) {
        const result = await measure({ kind, fibers, threads: count, backend });
        const ratio = fibers === PAPER_FIBERS && spec.authorsStep
          ? spec.authorsStep * loopSeconds() / result.seconds_per_step!
          : undefined;
        cases.push({ ...result, times_authors_program: ratio });
      }
    }
  }
  const backends = await compareBackends(backend, sizesOf(KINDS.full), async (fibers, backend) => {
    const bench: BenchCase = { kind: "full", fibers, threads, backend };
    const known = cases.find((row) =>
      Object.entries(bench).every(([key, value]) => row[key as keyof BenchCase] === value)
    );
    return (known ?? await measure(bench)).seconds_per_step!;
  });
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
    backends,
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
      ...["--set", "time.scheme=semi-implicit", "--set", "time.step=0.005"],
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
