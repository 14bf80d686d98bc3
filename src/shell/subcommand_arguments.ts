// The only file that knows the argument library.
import { Command, CommanderError } from "npm:commander@15.1.0";
import { SwardError } from "../base/errors.ts";
import type { Sink } from "../base/streams.ts";
import { Exit } from "./shell.ts";

export interface SubcommandSpec {
  /** As it is typed, such as `sward replay`. */
  readonly name: string;
  readonly summary: string;
  /** By their syntax, `<required>`, `[optional]` or `[many...]`, each with its summary. */
  readonly operands: Readonly<Record<string, string>>;
  /** By their syntax, such as `--jobs <count>`. One that ends in `...` may be repeated. */
  readonly options: Readonly<Record<string, string>>;
}

export interface SubcommandArguments {
  readonly operands: readonly string[];
  /** The value of `--name`, if it was given. */
  text(name: string): string | undefined;
  /** The values of an option that may be repeated. */
  list(name: string): string[];
  has(name: string): boolean;
}

/** Reads the arguments of `sward replay` and its like. `--help` prints to `stdout` and exits. */
export function parseSubcommand(
  spec: SubcommandSpec,
  args: readonly string[],
  stdout: Sink,
): SubcommandArguments {
  const parser = new Command(spec.name).description(spec.summary).exitOverride()
    .configureOutput({ writeOut: (text) => stdout.write(text), writeErr: () => {} });
  for (const [syntax, summary] of Object.entries(spec.operands)) parser.argument(syntax, summary);
  for (const [syntax, summary] of Object.entries(spec.options)) {
    if (!syntax.endsWith("...")) parser.option(syntax, summary);
    else {parser.option(
        syntax.slice(0, -3),
        summary,
        (value, earlier: string[] = []) => [...earlier, value],
      );}
  }
  try {
    parser.parse([...args], { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) throw new Exit(0);
    const [, fault, hint] = /^(?:error: )?(.*?)\.?(?:\n\((.*)\))?$/s.exec(error.message)!;
    throw new SwardError(`${spec.name}: ${fault}. ${hint ?? `See ${spec.name} --help.`}`);
  }
  const valueOf = (name: string): string | string[] | boolean | undefined =>
    parser.getOptionValue(name.replace(/-(\w)/g, (_, letter) => letter.toUpperCase()));
  return {
    operands: parser.args,
    text: (name) => valueOf(name)?.toString(),
    list: (name) => [valueOf(name) ?? []].flat().map(String),
    has: (name) => valueOf(name) !== undefined,
  };
}
