// fibril init: writes a built-in scenario to start from.

import { InputError } from "../../lib/errors.ts";
import { exists, writeAtomically } from "../../lib/files.ts";
import { BUILT_IN_SCENARIOS, type BuiltInScenario } from "../../scenarios/mod.ts";
import { type Command, defineCommand } from "../command.ts";
import { print } from "../print.ts";
import { shellWord } from "../quote.ts";

const NAMES = BUILT_IN_SCENARIOS.map(({ name }) => name);

export const initCommand: Command = defineCommand({
  name: "init",
  summary: "Write a commented scenario to start from",
  description:
    "Writes a built-in scenario to EXAMPLE.toml. Without EXAMPLE, writes the demo and lists the others.",
  arguments: [{ name: "EXAMPLE", description: `one of ${NAMES.join(", ")}`, optional: true }],
  options: {
    out: { value: "FILE", description: "where to write it (default: EXAMPLE.toml)" },
    force: { description: "replace the file if it exists" },
    list: { description: "only list the built-in scenarios" },
  },
  examples: [
    { command: "fibril init", comment: "Write demo.toml" },
    {
      command: "fibril init actin-network --out mine.toml",
      comment: "Start from the paper's network",
    },
    { command: "fibril init --list", comment: "See what is built in" },
  ],
  async action([name], { out, force, list }): Promise<void> {
    if (list) return print(listing());
    const example = await findExample(name ?? NAMES[0]);
    const path = out ?? `${example.name}.toml`;
    writeNew(path, example.text, force);
    print(
      `Wrote ${path}: ${example.summary}.\nNext: fibril ${example.command} ${shellWord(path)}`,
    );
    if (name === undefined) print(`\n${listing()}`);
  },
});

function listing(): string {
  const width = Math.max(...NAMES.map((name) => name.length));
  const rows = BUILT_IN_SCENARIOS.map(({ name, summary }) => `  ${name.padEnd(width)}  ${summary}`);
  return ["Built-in scenarios (fibril init EXAMPLE):", ...rows].join("\n");
}

async function findExample(typed: string): Promise<BuiltInScenario> {
  const name = typed.toLowerCase().replace(/\.toml$/, "");
  const example = BUILT_IN_SCENARIOS.find((known) => known.name === name);
  if (example) return example;
  const { nearest } = await import("../../lib/scenario/suggest.ts");
  const guess = nearest(name, NAMES);
  throw new InputError(
    `there is no built-in scenario "${typed}"; ${guess ? `did you mean ${guess}? ` : ""}` +
      `the choices are ${NAMES.join(", ")}`,
  );
}

function writeNew(path: string, text: string, force: boolean): void {
  if (exists(path) && !force) {
    throw new InputError(
      `${path} exists; name another file with --out, or replace it with --force`,
    );
  }
  try {
    writeAtomically(path, text);
  } catch (error) {
    throw new InputError((error as Error).message);
  }
}
