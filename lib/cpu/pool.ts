// Threads that share out the items of one kernel call.
//
// The caller posts a job in a block of shared words and sets TICKETS to its number of chunks. Each
// thread, the caller too, takes tickets until none is left. A thread reads the job only while it
// holds a ticket, so a late thread can never mix two jobs. Every item writes its own outputs, which
// is why results do not depend on who took which ticket.

import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";

/** Words of the control block. The two that threads contend for have a cache line each. */
const WORD = {
  TICKETS: 0,
  UNFINISHED: 16,
  KERNEL: 32,
  RECORD: 33,
  ITEMS: 34,
  CHUNK: 35,
  SCRATCH: 36,
  SCRATCH_STRIDE: 37,
  FAILED: 38,
} as const;
export const CONTROL_WORDS = 48;

/** Polls before a thread sleeps: some tens of microseconds, the usual gap between two jobs. */
const SPINS = 40_000;
const CHUNKS_PER_THREAD = 24;
const MAX_CHUNK = 32;
/** The caller lets its event loop turn this often, in milliseconds. */
const YIELD_INTERVAL = 25;

interface ThreadSetup {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly controlAddress: number;
  readonly kernelNames: readonly string[];
  readonly thread: number;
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
  const { module, memory, word } = setup;
  const control = new Int32Array(memory.buffer, setup.controlAddress, word.FAILED + 1);
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  const kernels = setup.kernelNames.map((name) =>
    exports[name] as (record: number, item: number, scratch: number) => void
  );
  return {
    control,
    work(): boolean {
      let ticket = Atomics.load(control, word.TICKETS);
      while (ticket > 0) {
        const found = Atomics.compareExchange(control, word.TICKETS, ticket, ticket - 1);
        if (found === ticket) break;
        ticket = found;
      }
      if (ticket <= 0) return false;
      const kernel = kernels[control[word.KERNEL]], record = control[word.RECORD];
      const scratch = control[word.SCRATCH] + setup.thread * control[word.SCRATCH_STRIDE];
      const items = control[word.ITEMS], chunk = control[word.CHUNK];
      const first = (Math.ceil(items / chunk) - ticket) * chunk;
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
  while (Atomics.load(thread.control, word.TICKETS) >= 0) {
    if (!thread.work()) thread.awaitChange(word.TICKETS, 0);
  }
}

const WORKER_SOURCE = `const { workerData: setup } = require("node:worker_threads");
(${serve})((${startThread})(setup), setup.word);`;

export class Pool {
  readonly threads: number;
  readonly #kernelNames: readonly string[];
  readonly #caller: Thread;
  #lastYield: number = performance.now();

  constructor(
    module: WebAssembly.Module,
    memory: WebAssembly.Memory,
    controlAddress: number,
    threads: number,
  ) {
    this.threads = threads;
    const kernelNames = WebAssembly.Module.exports(module).map(({ name }) => name);
    const setup = { module, memory, controlAddress, kernelNames, word: WORD, spins: SPINS };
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
    if (control[WORD.TICKETS] < 0) throw new Error("Cannot compute: the simulation is closed");
    const index = this.#kernelNames.indexOf(kernel);
    if (index < 0) throw new Error(`Cannot run the kernel "${kernel}": it is not exported`);
    const chunk = Math.min(MAX_CHUNK, Math.ceil(items / (CHUNKS_PER_THREAD * this.threads)) || 1);
    const chunks = Math.ceil(items / chunk);
    control[WORD.KERNEL] = index;
    control[WORD.RECORD] = record;
    control[WORD.ITEMS] = items;
    control[WORD.CHUNK] = chunk;
    Atomics.store(control, WORD.UNFINISHED, chunks);
    Atomics.store(control, WORD.TICKETS, chunks);
    if (chunks > 1) Atomics.notify(control, WORD.TICKETS, chunks - 1);
    while (work()) {
      if (performance.now() - this.#lastYield < YIELD_INTERVAL) continue;
      await setImmediate();
      this.#lastYield = performance.now();
    }
    for (let left; (left = Atomics.load(control, WORD.UNFINISHED)) > 0;) {
      if (control[WORD.TICKETS] < 0) throw new Error("The simulation was closed during a step");
      awaitChange(WORD.UNFINISHED, left);
    }
    if (control[WORD.FAILED]) throw new Error(`The kernel "${kernel}" trapped`);
  }

  close(): void {
    Atomics.store(this.#caller.control, WORD.TICKETS, -1);
    Atomics.notify(this.#caller.control, WORD.TICKETS);
  }
}
