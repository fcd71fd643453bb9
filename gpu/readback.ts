// A buffer whose bytes come back to the host.
//
// Deno's `mapAsync` waits for the device inside the call, and then sleeps 10 ms before its promise
// settles. An early read takes the bytes at once. WebGPU does not promise that this works, and
// before a buffer's first settled map it makes Deno panic. So the device must allow it, the buffer
// must have been read the slow way, and the caller must know the bytes for fresh ones.

import type { Device } from "./device.ts";

export class Readback {
  readonly buffer: GPUBuffer;
  readonly #device: Device;
  #hasSettled: boolean = false;

  constructor(device: Device, size: number) {
    const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
    this.buffer = device.raw.createBuffer({ size, usage });
    this.#device = device;
  }

  /** A copy of the bytes. An early read that fails, or is not fresh, is the device's last. */
  async read(isFresh: (bytes: ArrayBuffer) => boolean = () => true): Promise<ArrayBuffer> {
    const device = this.#device, isEarly = device.readsEarly && this.#hasSettled;
    let bytes: ArrayBuffer | undefined;
    try {
      const mapped = this.buffer.mapAsync(GPUMapMode.READ);
      mapped.catch(() => {});
      if (isEarly) bytes = this.#takeEarly(isFresh);
      if (!bytes) await mapped;
      if (!isEarly) bytes = this.#take();
    } catch (error) {
      throw device.failure(error);
    }
    this.#hasSettled = true;
    await device.guarded(() => this.buffer.unmap());
    if (bytes) return bytes;
    device.readsEarly = false;
    return await this.read();
  }

  #take(): ArrayBuffer {
    return this.buffer.getMappedRange().slice(0);
  }

  #takeEarly(isFresh: (bytes: ArrayBuffer) => boolean): ArrayBuffer | undefined {
    try {
      const bytes = this.#take();
      return isFresh(bytes) ? bytes : undefined;
    } catch {
      return undefined;
    }
  }
}
