// Says each `layout.ts` of lib again in AssemblyScript: its numbers as constants, and its records as
// unmanaged classes.

import { dirname, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import type { RecordSpec } from "../lib/engine/record.ts";

type Layout = Readonly<Record<string, number | RecordSpec>>;

/** The text that the compiler gets in place of each file, by its path. */
export async function kernelLayouts(lib: string, paths: string[]): Promise<Map<string, string>> {
  const layouts = new Map<string, Layout>();
  const homes = new Map<unknown, { path: string; name: string }>();
  for (const path of paths) {
    layouts.set(path, await import(pathToFileURL(path).href));
    for (const [name, value] of Object.entries(layouts.get(path)!)) {
      homes.set(value, { path, name });
    }
  }
  return new Map([...layouts].map(([path, layout]) => {
    const importOf = (names: string, target: string): string =>
      `import { ${names} } from "./${relative(dirname(path), target).replace(/\.ts$/, "")}";`;
    const imports = new Set([
      importOf("F32s, F64s, I32s, Vectors", join(lib, "engine/kernels/arrays")),
    ]);
    const declarations = Object.entries(layout).map(([name, value]) => {
      if (typeof value === "number") return `export const ${name} = ${value};`;
      const members = Object.entries(value).map(([field, type]) => {
        if (typeof type === "string") return `${field}: ${type === "self" ? name : type};`;
        const home = homes.get(type)!;
        if (home.path !== path) imports.add(importOf(home.name, home.path));
        return `${field}: ${home.name};`;
      });
      return `@unmanaged export class ${name} { ${members.join(" ")} }`;
    });
    return [path, [...imports, ...declarations].join("\n")];
  }));
}
