// Compiles lib/cpu/kernels to lib/cpu/kernels.wasm, and to the base64 copy that the program embeds.
// With --check it writes nothing, and fails unless both files match their source.

import asc from "assemblyscript/asc";
import { Buffer } from "node:buffer";
import { resolve } from "node:path";
import { CONSTANTS, RECORDS } from "../lib/cpu/layout.ts";

const FOLDER = resolve(import.meta.dirname!, "../lib/cpu");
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

/** The kernels' module "layout": lib/cpu/layout.ts, said in AssemblyScript. */
function layoutModule(): string {
  const constants = Object.entries(CONSTANTS)
    .map(([name, value]) => `export const ${name} = ${value};`);
  const classes = Object.entries(RECORDS).map(([name, fields]) => {
    const members = Object.entries(fields).map(([field, type]) => `${field}: ${type};`);
    return `@unmanaged export class ${name} { ${members.join(" ")} }`;
  });
  return ['import { F32s, F64s, I32s, Vectors } from "./arrays";', ...constants, ...classes]
    .join("\n");
}

/**
 * The kernels are valid TypeScript, for the formatter and the linter. So `@inline` on a function is
 * written as a doc tag, and imports are marked `type`, a word that AssemblyScript does not know.
 */
function readSource(name: string, base: string): string | null {
  const path = resolve(base, name);
  if (path === resolve(FOLDER, "kernels/layout.ts")) return layoutModule();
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
    ["kernels/mod.ts", "--baseDir", FOLDER, "--outFile", "kernels.wasm", ...OPTIONS],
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
  const path = resolve(FOLDER, name);
  if (!Deno.args.includes("--check")) Deno.writeFileSync(path, bytes);
  else if (!bytes.equals(Deno.readFileSync(path))) {
    console.error(`lib/cpu/${name} does not match its source: run "deno task build:kernels".`);
    Deno.exit(1);
  }
}
