import type { Sink } from "../base/streams.ts";
import type { AnyCommand } from "../interface/command.ts";
import type { Context } from "../interface/context.ts";
import type { LooseArguments } from "../interface/declaration.ts";
import { jsonText } from "../interface/json_text.ts";
import type { CommandFiles } from "./user_files.ts";

/** Renders a result to standard output, or to the file that the command's `printsTo` names. */
export function printResult(
  command: AnyCommand,
  args: LooseArguments,
  result: unknown,
  { stdout, isPrinting }: Context,
  files: CommandFiles,
): void {
  const file = `${args.options[command.printsTo ?? ""] ?? "-"}`;
  if (!isPrinting && file === "-") return;
  const shaped = (): unknown =>
    command.json ? command.json(result as never, args as never) : result;
  const lines = args.options.format === "json" && result !== undefined
    ? [jsonText(shaped())]
    : command.print?.(result as never, args as never) ?? [];
  let sink: Sink | undefined = file === "-" ? stdout : undefined;
  // A command that streams to the file has made it already, and has no lines left to print.
  if (!files.written.includes(files.resolve(file))) sink ??= files.create(file);
  for (const line of lines) sink?.write(`${line}\n`);
}
