// Writes what is derived from the scenario schema: the JSON Schema for editors, and the key
// reference in docs/scenarios.md. A test fails while either is out of date.

import { fileURLToPath } from "node:url";
import { allowed, ROOT } from "../lib/scenario/keys.ts";
import type { KeySchema } from "../lib/scenario/schema.ts";
import { inlineToml } from "../lib/scenario/toml.ts";

const GENERATED = /(<!-- keys: .* -->\n)[^]*(<!-- end of keys -->)/;

/** Each generated file's path, with what it should hold. */
export function generatedFiles(): Map<string, string> {
  const inDocs = (name: string): string =>
    fileURLToPath(new URL(`../docs/${name}`, import.meta.url));
  const page = Deno.readTextFileSync(inDocs("scenarios.md"));
  const schema = { title: "fibril scenario", ...ROOT };
  return new Map([
    [inDocs("scenario.schema.json"), formatted(JSON.stringify(schema, null, 2), "json")],
    [
      inDocs("scenarios.md"),
      formatted(
        page.replace(GENERATED, (_, start, end) => `${start}\n${keyReference()}\n\n${end}`),
        "md",
      ),
    ],
  ]);
}

function keyReference(): string {
  const entries = Object.entries(ROOT.properties!);
  const isTable = ([, schema]: [string, KeySchema]): boolean => tableOf(schema) !== undefined;
  const topLevel = { properties: Object.fromEntries(entries.filter((entry) => !isTable(entry))) };
  const sections = entries.filter(isTable).map(([name, schema]) => {
    const heading = schema.items ? `[[${name}]]` : `[${name}]`;
    return `### \`${heading}\`\n\n${schema.description}\n\n${keyTable(tableOf(schema)!)}`;
  });
  return [`### Top level\n\n${keyTable(topLevel)}`, ...sections].join("\n\n");
}

/** The table that a key holds, alone or in a list. */
function tableOf(schema: KeySchema): KeySchema | undefined {
  const table = schema.items || schema;
  return table.properties ? table : undefined;
}

function keyTable(table: KeySchema): string {
  return ["| key | takes | default | meaning |", "| --- | --- | --- | --- |", ...keyRows(table)]
    .join("\n");
}

function keyRows({ properties, required = [] }: KeySchema, prefix = ""): string[] {
  return Object.entries(properties!).flatMap(([name, schema]) => {
    const stated = schema.default === undefined ? "" : `\`${inlineToml(schema.default)}\``;
    const fallback = required.includes(name) ? "required" : stated;
    const row = `| \`${prefix}${name}\` | ${
      allowed(schema)
    } | ${fallback} | ${schema.description} |`;
    const inner = tableOf(schema);
    return [row, ...inner ? keyRows(inner, `${prefix}${name}.N.`) : []];
  });
}

/** As `deno fmt` leaves it, so that formatting the project changes nothing. */
function formatted(text: string, extension: string): string {
  const root = fileURLToPath(new URL("..", import.meta.url));
  const scratch = Deno.makeTempFileSync({ suffix: `.${extension}` });
  try {
    Deno.writeTextFileSync(scratch, text);
    const args = ["fmt", "--quiet", "--config", `${root}deno.json`, scratch];
    const { success } = new Deno.Command(Deno.execPath(), { args }).outputSync();
    if (!success) throw new Error(`deno fmt failed on the generated .${extension} file`);
    return Deno.readTextFileSync(scratch);
  } finally {
    Deno.removeSync(scratch);
  }
}

if (import.meta.main) {
  for (const [path, text] of generatedFiles()) Deno.writeTextFileSync(path, text);
}
