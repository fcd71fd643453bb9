// Fails unless imports point one way, form no cycle, and take each npm package from one file.

import { dirname, join } from "node:path";

/** From the top down. A file may import from its own layer and those after it. */
const LAYERS = [
  ["validation/", "tools/"],
  ["cli/", "scenarios/"],
  ["mod.ts"],
  ["api/"],
  ["gpu/"],
  ["lib/sweep/"],
  ["lib/run/"],
  ["lib/rheology/"],
  ["lib/scenario/"],
  ["lib/solver/"],
  ["lib/"],
];
/** These know nothing of files or terminals. */
const PHYSICS = /^(gpu\/(?!adapter)|lib\/(spectral|fiber|hydro|links|solver|rheology|cpu)\/)/;
const IMPORT = /^(?:import|export)( type)? (?:[^;]*? from )?"([^"]+)"|\bimport\("([^"]+)"\)/gm;

function sourcesIn(path: string): string[] {
  if (Deno.statSync(path).isFile) return path.endsWith(".ts") ? [path] : [];
  return [...Deno.readDirSync(path)].flatMap(({ name }) => sourcesIn(join(path, name)));
}

const layerOf = (path: string): number =>
  LAYERS.findIndex((layer) => layer.some((start) => path.startsWith(start)));
const files = [...new Set(LAYERS.flat().flatMap(sourcesIn))].filter((path) =>
  !path.startsWith("lib/cpu/kernels/")
);
const problems: string[] = [],
  loads = new Map<string, string[]>(),
  importers = new Map<string, string>();

for (const file of files) {
  const source = Deno.readTextFileSync(file);
  loads.set(file, []);
  if (PHYSICS.test(file) && /\bDeno\.|console\./.test(source)) {
    problems.push(`${file} reaches for files or the terminal`);
  }
  for (const [, isType, fixed, dynamic] of source.matchAll(IMPORT)) {
    const specifier = fixed ?? dynamic, name = specifier.match(/^npm:(.+)@\d+\.\d+\.\d+/)?.[1];
    if (name && (importers.get(name) ?? file) !== file) {
      problems.push(`${file} and ${importers.get(name)} both import ${name}`);
    }
    if (name) importers.set(name, file);
    else if (specifier.startsWith(".")) {
      const target = join(dirname(file), specifier);
      if (!target.endsWith(".ts")) continue;
      if (layerOf(target) < layerOf(file)) {
        problems.push(`${file} imports ${target}, from a layer above it`);
      }
      if (!isType) loads.get(file)!.push(target);
    } else if (!specifier.startsWith("node:") && !file.startsWith("tools/")) {
      problems.push(
        `${file} imports "${specifier}"; write npm:NAME@VERSION, so that no import map is needed`,
      );
    }
  }
}

const visited = new Set<string>();
function visit(file: string, path: readonly string[]): void {
  if (path.includes(file)) {
    problems.push(`a cycle: ${[...path.slice(path.indexOf(file)), file].join(" → ")}`);
  }
  if (visited.has(file)) return;
  visited.add(file);
  for (const target of loads.get(file) ?? []) visit(target, [...path, file]);
}
files.forEach((file) => visit(file, []));

console.log(problems.join("\n") || `Imports point one way in ${files.length} files.`);
Deno.exit(problems.length > 0 ? 1 : 0);
