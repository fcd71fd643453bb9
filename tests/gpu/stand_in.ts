// Stand-ins for a server's GPUs.

import assert from "node:assert/strict";
import { exists } from "../../lib/files.ts";
import { fibril, ROOT } from "../support/cli.ts";
import type { TempDir } from "../support/temp.ts";

const canBuild = exists("/usr/bin/cc") && exists("/usr/share/vulkan/icd.d") &&
  [...Deno.readDirSync("/usr/share/vulkan/icd.d")].some(({ name }) => name.startsWith("lvp_"));
assert(canBuild || !Deno.env.get("FIBRIL_REQUIRE_GPU"), "GPU tests need cc and lavapipe");

export function standInTest(name: string, body: () => Promise<void>) {
  Deno.test(`gpu: ${name}${canBuild ? "" : " (SKIPPED: needs cc and lavapipe)"}`, {
    ignore: !canBuild,
  }, body);
}

const NVIDIA_SMI = `#!/bin/sh
for bus in $BUSES; do
  [ "$1" != -q ] && echo "$((bus - 1)), GPU-$bus, 00000000:0$bus:00.0" && continue
  printf 'GPU 00000000:0%s:00.0\\n    Processes\\n' $bus
  for file in "$OPENED/$bus".*; do
    printf '        Process ID   : %s\\n            Used GPU Memory   : 9 MiB\\n' "\${file##*.}"
  done
done
`;

/** The environment of a server with "Card 1", "Card 2" and so on, and an nvidia-smi for them. */
export async function server(temp: TempDir, cards = 1) {
  const drivers = [], buses = [];
  for (let bus = 1; bus <= cards; bus++) {
    const command = ["sh", `${ROOT}tests/gpu/stand_in.sh`];
    const { code, stdout, stderr } = await fibril([temp.path, `${bus}`], { command });
    assert.equal(code, 0, stderr);
    drivers.push(stdout);
    buses.push(bus);
  }
  Deno.chmodSync(temp.write("nvidia-smi", NVIDIA_SMI), 0o755);
  return {
    VK_ICD_FILENAMES: drivers.join(":"),
    PATH: `${temp.path}:${Deno.env.get("PATH")}`,
    BUSES: buses.join(" "),
    OPENED: temp.path,
    FIBRIL_GPU_MIN_NODES: "0",
  };
}
