// The shared memory, and the kernels compiled for its size.
//
// The memory never grows. V8 checks the bounds of every access, and when a module's least and
// greatest memory are equal it keeps the bound in a register, which makes the kernels markedly faster.
// Only pages that get written take up real memory.

import { Buffer } from "node:buffer";
import { RunError } from "../errors.ts";
import { formatBytes } from "../format.ts";
import encodedKernels from "./kernels.wasm.base64" with { type: "text" };

export const PAGE = 65536;
/** WebAssembly addresses have 32 bits. */
export const SHARED_MEMORY_LIMIT: number = 2 ** 32;
/** In pages. All but the first are for systems that will not reserve that much. */
const SIZES = [65536, 32768, 16384, 8192, 4096, 2048];

const modules = new Map<number, WebAssembly.Module>();

export interface WasmMemory {
  readonly memory: WebAssembly.Memory;
  readonly module: WebAssembly.Module;
}

export function createMemory(): WasmMemory {
  for (const pages of SIZES) {
    try {
      const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
      return { memory, module: moduleFor(pages) };
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  throw new RunError(
    `The system will not reserve even ${formatBytes(SIZES.at(-1)! * PAGE)} for the solver. ` +
      "Raise the limit on virtual memory (ulimit -v).",
  );
}

function moduleFor(pages: number): WebAssembly.Module {
  if (!modules.has(pages)) {
    // The import's name is followed by its kind, its flags, and two sizes of three LEB128 bytes.
    const binary = Buffer.from(encodedKernels, "base64"), name = "\x03env\x06memory";
    const size = [pages & 0x7f | 0x80, pages >> 7 & 0x7f | 0x80, pages >> 14];
    binary.set([...size, ...size], binary.indexOf(name) + name.length + 2);
    modules.set(pages, new WebAssembly.Module(binary));
  }
  return modules.get(pages)!;
}
