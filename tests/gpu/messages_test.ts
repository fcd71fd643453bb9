import fc from "fast-check";
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { decode, encode } from "../../api/gpu_process/messages.ts";

Deno.test("messages survive any chunking, a driver's noise, and a last one cut short", async () => {
  const message = fc.record({ noise: fc.string(), words: fc.int32Array() });
  await fc.assert(
    fc.asyncProperty(fc.array(message), fc.integer({ min: 1, max: 99 }), async (all, size) => {
      const sent = all.map(({ words }) => ({ value: words.subarray(1) }));
      const bytes = Buffer.concat([
        ...all.flatMap(({ noise }, at) => [Buffer.from(noise), encode(sent[at])]),
        encode({ error: "cut" }).subarray(0, -1),
      ]);
      async function* chunks() {
        for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
      }
      assert.deepEqual(await Array.fromAsync(decode(chunks())), sent);
    }),
    { seed: 1 },
  );
});
