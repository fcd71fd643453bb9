// What a command is, as plain data. Only program.ts knows the library that parses the command line.

export interface ArgumentSpec {
  /** As shown in the help: SCENARIO, DIR. */
  readonly name: string;
  readonly description: string;
  readonly optional?: boolean;
}

export interface OptionSpec {
  /** The value's name in the help: DIR, N. An option without one is a switch. */
  readonly value?: string;
  readonly description: string;
  readonly choices?: readonly string[];
  readonly default?: string;
  readonly required?: boolean;
  /** The action gets a list, which may be empty. */
  readonly repeatable?: boolean;
  /** The action gets a whole number within these bounds. */
  readonly integer?: { readonly min: number; readonly max: number };
  /** Left out of the help: for options that only fibril passes to itself. */
  readonly hidden?: boolean;
}

/** Keyed in camel case: `dryRun` is `--dry-run`. */
export type OptionSpecs = Readonly<Record<string, OptionSpec>>;

type Given<Spec> = Spec extends { integer: object } ? number
  : Spec extends { choices: readonly (infer Choice)[] } ? Choice
  : string;

type OptionValue<Spec> = Spec extends { repeatable: true } ? string[]
  : Spec extends { default: string } | { required: true } ? Given<Spec>
  : Spec extends { value: string } ? Given<Spec> | undefined
  : boolean;

export type OptionValues<Specs> = { readonly [Name in keyof Specs]: OptionValue<Specs[Name]> };

export interface Example {
  /** The whole command line, from `fibril` on. */
  readonly command: string;
  readonly comment: string;
}

export interface Command<Specs extends OptionSpecs = OptionSpecs> {
  readonly name: string;
  /** One line, for the list of commands. */
  readonly summary: string;
  /** More, for the command's own help. */
  readonly description?: string;
  readonly arguments: readonly ArgumentSpec[];
  readonly options: Specs;
  readonly examples: readonly Example[];
  /**
   * Returns the exit status, or nothing for 0, and throws `InputError` or `RunError`. Relative paths
   * start where the user stands. Every command's file is loaded at start-up, so an action imports
   * what is heavy with `await import(…)`.
   */
  action(args: string[], options: OptionValues<Specs>): Promise<number | void> | number | void;
}

/** Infers the types of the action's options from their descriptions. */
export function defineCommand<const Specs extends OptionSpecs>(command: Command<Specs>): Command {
  return command as unknown as Command;
}

export function flagOf(optionName: string): string {
  return `--${optionName.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
