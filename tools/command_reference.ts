// The reference of commands, from the descriptions that also give their help.

import { type Command, flagOf } from "../cli/command.ts";
import { COMMANDS } from "../cli/commands/mod.ts";

export function commandReference(): string {
  return COMMANDS.map(describe).join("\n\n");
}

function describe(command: Command): string {
  const words = command.arguments.map(({ name, optional }) => optional ? `[${name}]` : name);
  const rows = [
    ...command.arguments.map(({ name, description }) => [name, description]),
    ...Object.entries(command.options).filter(([, { hidden }]) => !hidden).map(([name, option]) => {
      const value = option.choices?.join("\\|") ?? option.value;
      const fallback = option.default === undefined ? "" : ` (default: ${option.default})`;
      return [[flagOf(name), value].filter(Boolean).join(" "), option.description + fallback];
    }),
  ].map(([name, meaning]) => `| \`${name}\` | ${meaning} |`);
  return [
    `## ${["fibril", command.name, ...words].join(" ")}`,
    [`${command.summary}.`, command.description].filter(Boolean).join(" "),
    rows.length > 0 && ["| argument | meaning |", "| --- | --- |", ...rows].join("\n"),
    [
      "```console",
      ...command.examples.map(({ command, comment }) => `# ${comment}\n$ ${command}`),
      "```",
    ].join("\n"),
  ].filter(Boolean).join("\n\n");
}
