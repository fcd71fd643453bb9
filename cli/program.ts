// The one file that knows commander: it turns the commands' descriptions into a parser with help.

import {
  Command as Parser,
  CommanderError,
  InvalidArgumentError,
  Option,
} from "npm:commander@15.1.0";
import { printable } from "../lib/printable.ts";
import { VERSION } from "../lib/version.ts";
import { type Command, type Example, flagOf, type OptionSpec } from "./command.ts";
import { EXIT_BAD_INPUT } from "./exit_status.ts";
import { write } from "./print.ts";

const ABOUT = "Slender fibers in Stokes flow, and the rheology of cross-linked networks.";
const FIRST_STEPS: readonly Example[] = [
  { command: "fibril init", comment: "Write demo.toml, and list the other built-in scenarios" },
  { command: "fibril run demo.toml", comment: "Simulate" },
  { command: "fibril run --help", comment: "Show a command's options and examples" },
];
const EXIT_STATUSES =
  "Exit status: 0 done, 1 the run failed, 2 bad input, 128 + signal if stopped.";

/** Runs the command that `args` name, and returns its exit status. */
export async function runProgram(commands: readonly Command[], args: string[]): Promise<number> {
  let status = 0;
  const program = new Parser("fibril")
    .description(ABOUT)
    .version(`fibril ${VERSION}`, "-V, --version", "show the version")
    .helpOption("-h, --help", "show this help")
    .helpCommand("help [COMMAND]", "Show a command's options and examples")
    .addHelpText("after", `${formatExamples(FIRST_STEPS)}\n\n${EXIT_STATUSES}`)
    .enablePositionalOptions()
    .showHelpAfterError("(add --help to see what is allowed)")
    .configureOutput({
      writeOut: (text) => write(Deno.stdout, text),
      writeErr: (text) => write(Deno.stderr, text),
      outputError: (text, output) => output(text.split("\n").map((s) => printable(s)).join("\n")),
    })
    .exitOverride();
  for (const command of commands) {
    const parser = describe(program.command(command.name), command);
    parser.action(async () => {
      status = await command.action(parser.args, parser.opts()) ?? 0;
    });
  }
  try {
    await program.parseAsync(args, { from: "user" });
    return status;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? 0 : EXIT_BAD_INPUT;
  }
}

function describe(parser: Parser, command: Command): Parser {
  parser
    .summary(command.summary)
    .description([`${command.summary}.`, command.description].filter(Boolean).join(" "))
    .addHelpText("after", formatExamples(command.examples));
  for (const { name, description, optional } of command.arguments) {
    parser.argument(optional ? `[${name}]` : `<${name}>`, description);
  }
  for (const [name, spec] of Object.entries(command.options)) {
    parser.addOption(toOption(name, spec));
    if (spec.repeatable) parser.setOptionValue(name, []);
    if (!spec.value) parser.setOptionValue(name, false);
  }
  return parser;
}

function toOption(name: string, spec: OptionSpec): Option {
  const flag = flagOf(name);
  const option = new Option(spec.value ? `${flag} <${spec.value}>` : flag, spec.description);
  const { choices, integer } = spec;
  if (choices) option.choices(choices);
  if (integer) option.argParser((text) => parseInteger(text, integer));
  if (spec.repeatable) option.argParser((text, before: string[]) => [...before, text]);
  if (spec.default !== undefined) {
    option.default(integer ? Number(spec.default) : spec.default, spec.default);
  }
  return option.makeOptionMandatory(spec.required ?? false).hideHelp(spec.hidden ?? false);
}

function parseInteger(text: string, { min, max }: { min: number; max: number }): number {
  const value = /^-?\d+$/.test(text) ? Number(text) : NaN;
  if (value >= min && value <= max) return value;
  throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
}

function formatExamples(examples: readonly Example[]): string {
  const blocks = examples.map(({ command, comment }) => `  # ${comment}\n  ${command}`);
  return `\nExamples:\n${blocks.join("\n\n")}`;
}
