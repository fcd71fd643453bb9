import assert from "node:assert/strict";
import { findAdapter } from "../../gpu/adapter.ts";
import { Device } from "../../gpu/device.ts";
import { sumsOn } from "../../gpu/device_sum.ts";
import { testDevice } from "../../gpu/mod.ts";
import { Readback } from "../../gpu/readback.ts";
import { gpuTest } from "../backends/support.ts";

async function openDevice(readsEarly) {
  return Object.assign(await Device.open((await findAdapter()).adapter), { readsEarly });
}

/** Counts the reads made before their map has settled, and lets `spoil` at their bytes. */
function watchReads(spoil = (bytes) => bytes) {
  const { mapAsync, getMappedRange } = GPUBuffer.prototype, pending = new Map();
  GPUBuffer.prototype.mapAsync = function (mode) {
    const map = mapAsync.call(this, mode).then(() => {
      if (pending.get(this) === map) pending.delete(this);
    });
    pending.set(this, map);
    return map;
  };
  GPUBuffer.prototype.getMappedRange = function () {
    const bytes = getMappedRange.call(this);
    return pending.has(this) ? (watch.early++, spoil(bytes)) : bytes;
  };
  const restore = () => Object.assign(GPUBuffer.prototype, { mapAsync, getMappedRange });
  const watch = { early: 0, [Symbol.dispose]: restore };
  return watch;
}

async function countUp(device) {
  const readback = new Readback(device, 4);
  for (let serial = 1; serial <= 4; serial++) {
    device.raw.queue.writeBuffer(readback.buffer, 0, Int32Array.of(serial));
    device.raw.queue.submit([]);
    const isFresh = (bytes) => new Int32Array(bytes)[0] === serial;
    assert(isFresh(await readback.read(isFresh)));
  }
}

gpuTest("every read but the first is early, where that is allowed", async () => {
  for (const [isAllowed, early] of [[true, 3], [false, 0]]) {
    using watch = watchReads();
    await countUp(await openDevice(isAllowed));
    assert.equal(watch.early, early);
  }
});

gpuTest("an early read that is stale or refused is repeated, and is the last", async () => {
  for (const spoil of [() => new ArrayBuffer(4), () => assert.fail("not mapped")]) {
    using watch = watchReads(spoil);
    await countUp(await openDevice(true));
    assert.equal(watch.early, 1);
  }
});

gpuTest("the self-test ends early reads that have the serial number but not the rest", async () => {
  const device = await openDevice(true);
  using watch = watchReads((bytes) => new Uint8Array(bytes).fill(0, bytes.byteLength / 2).buffer);
  const { difference } = await testDevice(sumsOn(device));
  assert(watch.early > 0 && !device.readsEarly && difference < 1e-3);
});
