// Compiles every `kernels` folder of lib to lib/engine/kernels.wasm, and to the base64 copy that the
// program embeds.
// With --check it writes nothing, and fails unless both files match their source.

import asc from "assemblyscript/asc";
import { Buffer } from "node:buffer";
import { relative, resolve } from "node:path";
import { kernelLayouts } from "./kernel_layouts.ts";
import { sourcesIn } from "./sources.ts";

const LIB = resolve(import.meta.dirname!, "../lib");
const ENTRY = "all_kernels.ts";
const OPTIONS = [
  ...["-O3", "--converge", "--noAssert", "--runtime", "stub", "--disableWarning", "112"],
  ...["--enable", "simd,relaxed-simd,threads", "--importMemory", "--sharedMemory"],
  ...[
    "--noExportMemory",
    "--initialMemory",
    "65536",
    "--maximumMemory",
    "65536",
    "--use",
    "abort=",
  ],
];

const sources = sourcesIn(LIB);
/** What the compiler reads in place of these files. */
const generated = await kernelLayouts(LIB, sources.filter((path) => isLayout(path)));
generated.set(
  resolve(LIB, ENTRY),
  sources.filter((path) => path.endsWith("/kernels/mod.ts"))
    .map((path) => `export * from "./${relative(LIB, path).replace(/\.ts$/, "")}";`).join("\n"),
);

function isLayout(path: string): boolean {
  const kernels = path.replace(/layout\.ts$/, "kernels/");
  return kernels !== path && sources.some((other) => other.startsWith(kernels));
}

/**
 * The kernels are valid TypeScript, for the formatter and the linter. So `@inline` on a function is
 * written as a doc tag, and imports are marked `type`, a word that AssemblyScript does not know.
 */
function readSource(name: string, base: string): string | null {
  const path = resolve(base, name);
  if (generated.has(path)) return generated.get(path)!;
  try {
    return Deno.readTextFileSync(path).replace(/@inline\s+\*\//g, "$& @inline")
      .replace(/^import [^;]*;/gm, (statement) => statement.replace(/\btype /g, ""));
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return null;
    throw error;
  }
}

async function compile(): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main(
    [ENTRY, "--baseDir", LIB, "--outFile", "kernels.wasm", ...OPTIONS],
    {
      readFile: readSource,
      writeFile: (_, contents) => {
        if (typeof contents !== "string") binary = contents;
      },
    },
  );
  if (error || !binary) {
    console.error(stderr.toString());
    Deno.exit(1);
  }
  return binary;
}

const binary = Buffer.from(await compile());
const outputs = {
  "kernels.wasm": binary,
  "kernels.wasm.base64": Buffer.from(binary.toString("base64") + "\n"),
};
for (const [name, bytes] of Object.entries(outputs)) {
  const path = resolve(LIB, "engine", name);
  if (!Deno.args.includes("--check")) Deno.writeFileSync(path, bytes);
  else if (!bytes.equals(Deno.readFileSync(path))) {
    console.error(`lib/engine/${name} does not match its source: run "deno task build:kernels".`);
    Deno.exit(1);
  }
}
