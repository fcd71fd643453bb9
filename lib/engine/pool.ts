// Threads that share out the items of one kernel call.
//
// The caller posts a job in a block of shared words and deals each thread tickets for a run of
// chunks. A thread, the caller too, takes its own tickets and then those that others have left, so
// a fiber tends to stay in one core's cache. A thread reads the job only while it holds a ticket, so
// a late thread can never mix two jobs. Every item writes its own outputs, which is why results do
// not depend on who took which ticket.

import { setImmediate, setTimeout as delay } from "node:timers/promises";
import { Worker } from "node:worker_threads";

/** Words of the control block. Those that threads contend for have a cache line each. */
const WORD = {
  /** Counts the jobs; negative once the pool is closed. */
  JOB: 0,
  UNFINISHED: 16,
  KERNEL: 32,
  RECORD: 33,
  ITEMS: 34,
  CHUNK: 35,
  SCRATCH: 36,
  SCRATCH_STRIDE: 37,
  FAILED: 38,
  /** A line a thread: its tickets left, then the end of its run of chunks. */
  TICKETS: 48,
  LINE: 16,
} as const;

export function controlWords(threads: number): number {
  return WORD.TICKETS + WORD.LINE * threads;
}

/** Polls before a thread sleeps: some tens of microseconds, the usual gap between two jobs. */
const SPINS = 40_000;
const CHUNKS_PER_THREAD = 24;
const MAX_CHUNK = 32;
/** The caller lets its event loop turn this often, in milliseconds. */
const YIELD_INTERVAL = 25;
/** Deno can run immediates for seconds without looking for signals. It does look while it sleeps. */
const YIELDS_PER_SLEEP = 8;

interface ThreadSetup {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly controlAddress: number;
  readonly kernelNames: readonly string[];
  readonly thread: number;
  readonly threads: number;
  readonly word: typeof WORD;
  readonly spins: number;
}

interface Thread {
  readonly control: Int32Array;
  /** Runs one chunk; false if there was no ticket. */
  work(): boolean;
  /** Returns once the word no longer holds the value. */
  awaitChange(index: number, value: number): void;
}

// Workers get this function and `serve` as source text, so both use nothing from outside.
function startThread(setup: ThreadSetup): Thread {
  const { module, memory, word, threads } = setup;
  const control = new Int32Array(
    memory.buffer,
    setup.controlAddress,
    word.TICKETS + word.LINE * threads,
  );
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  const kernels = setup.kernelNames.map((name) =>
    exports[name] as (record: number, item: number, scratch: number) => void
  );
  return {
    control,
    work(): boolean {
      let line = 0, ticket = 0;
      for (let other = 0; other < threads && ticket === 0; other++) {
        line = word.TICKETS + word.LINE * ((setup.thread + other) % threads);
        ticket = Atomics.load(control, line);
        while (ticket > 0) {
          const found = Atomics.compareExchange(control, line, ticket, ticket - 1);
          if (found === ticket) break;
          ticket = found;
        }
      }
      if (ticket === 0) return false;
      const kernel = kernels[control[word.KERNEL]], record = control[word.RECORD];
      const scratch = control[word.SCRATCH] + setup.thread * control[word.SCRATCH_STRIDE];
      const items = control[word.ITEMS], chunk = control[word.CHUNK];
      const first = (control[line + 1] - ticket) * chunk;
      try {
        for (let item = first; item < first + chunk && item < items; item++) {
          kernel(record, item, scratch);
        }
      } catch {
        Atomics.store(control, word.FAILED, 1);
      }
      if (Atomics.sub(control, word.UNFINISHED, 1) === 1) Atomics.notify(control, word.UNFINISHED);
      return true;
    },
    awaitChange(index: number, value: number): void {
      for (let spin = 0; spin < setup.spins; spin++) {
        if (Atomics.load(control, index) !== value) return;
      }
      Atomics.wait(control, index, value);
    },
  };
}

function serve(thread: Thread, word: typeof WORD): void {
  for (let job; (job = Atomics.load(thread.control, word.JOB)) >= 0;) {
    if (!thread.work()) thread.awaitChange(word.JOB, job);
  }
}

const WORKER_SOURCE = `const { workerData: setup } = require("node:worker_threads");
(${serve})((${startThread})(setup), setup.word);`;

export class Pool {
  readonly threads: number;
  readonly #kernelNames: readonly string[];
  readonly #caller: Thread;
  #lastYield: number = performance.now();
  #yields: number = 0;

  constructor(
    module: WebAssembly.Module,
    memory: WebAssembly.Memory,
    controlAddress: number,
    threads: number,
  ) {
    this.threads = threads;
    const kernelNames = WebAssembly.Module.exports(module).map(({ name }) => name);
    const setup = {
      module,
      memory,
      controlAddress,
      kernelNames,
      threads,
      word: WORD,
      spins: SPINS,
    };
    this.#kernelNames = kernelNames;
    this.#caller = startThread({ ...setup, thread: 0 });
    for (let thread = 1; thread < threads; thread++) {
      // An idle pool must not keep a program alive that forgot to close it.
      new Worker(WORKER_SOURCE, { eval: true, workerData: { ...setup, thread } }).unref();
    }
  }

  /** Thread t works in the memory from `address` + t `stride`. */
  setScratch(address: number, stride: number): void {
    this.#caller.control[WORD.SCRATCH] = address;
    this.#caller.control[WORD.SCRATCH_STRIDE] = stride;
  }

  /** Calls `kernel(record, item, scratch)` for every item below `items`. */
  async run(kernel: string, record: number, items: number): Promise<void> {
    const { control, work, awaitChange } = this.#caller;
    if (control[WORD.JOB] < 0) throw new Error("Cannot compute: the simulation is closed");
    const index = this.#kernelNames.indexOf(kernel);
    if (index < 0) throw new Error(`Cannot run the kernel "${kernel}": it is not exported`);
    const chunk = Math.min(MAX_CHUNK, Math.ceil(items / (CHUNKS_PER_THREAD * this.threads)) || 1);
    const chunks = Math.ceil(items / chunk);
    control[WORD.KERNEL] = index;
    control[WORD.RECORD] = record;
    control[WORD.ITEMS] = items;
    control[WORD.CHUNK] = chunk;
    Atomics.store(control, WORD.UNFINISHED, chunks);
    for (let thread = 0, dealt = 0; thread < this.threads; thread++) {
      const line = WORD.TICKETS + WORD.LINE * thread;
      control[line + 1] = Math.ceil(chunks * (thread + 1) / this.threads);
      Atomics.store(control, line, control[line + 1] - dealt);
      dealt = control[line + 1];
    }
    if (chunks > 1) {
      Atomics.store(control, WORD.JOB, (control[WORD.JOB] + 1) & 0x7fffffff);
      Atomics.notify(control, WORD.JOB, chunks - 1);
    }
    while (work()) {
      if (performance.now() - this.#lastYield < YIELD_INTERVAL) continue;
      await (++this.#yields % YIELDS_PER_SLEEP ? setImmediate() : delay(1));
      this.#lastYield = performance.now();
    }
    for (let left; (left = Atomics.load(control, WORD.UNFINISHED)) > 0;) {
      awaitChange(WORD.UNFINISHED, left);
    }
    if (control[WORD.FAILED]) throw new Error(`The kernel "${kernel}" trapped`);
  }

  close(): void {
    Atomics.store(this.#caller.control, WORD.JOB, -1);
    Atomics.notify(this.#caller.control, WORD.JOB);
  }
}
