// One run of a tool, in a GRASS session on a twin.
import { NegativeAnswer, SwardError } from "../base/errors.ts";
import { FileSink } from "../base/files.ts";
import { join } from "../base/paths.ts";
import { quoteWord } from "../base/quote.ts";
import { HIDDEN, hidingInto, replaceSecrets } from "../base/secrets.ts";
import { type Sink, toBytes } from "../base/streams.ts";
import type { Context } from "../interface/context.ts";
import type { Declaration } from "../interface/declaration.ts";
import { type Request, wordsOf } from "../interface/parser.ts";
import { formatKeyFile } from "../store/project/key_file.ts";
import { type GrassInstallation, searchList } from "./installation.ts";
import { replaced, replaceInFiles, type Replacements } from "./path_replacement.ts";
import type { ToolOutputs } from "./tool_files.ts";
import { partsUnder, type Twin } from "./twin.ts";

export interface ToolCall {
  readonly grass: GrassInstallation;
  readonly tool: Declaration;
  readonly request: Request;
  readonly context: Context;
  /** Files for its standard streams. */
  readonly inputPath?: string;
  readonly outputPath: string;
}

export interface ToolRun {
  readonly failure?: SwardError;
  /** The end of its messages. */
  readonly said: string;
  /** From the paths that it was given to the real ones. */
  readonly replacements: Replacements;
}

const MAX_KEPT_MESSAGE_LENGTH = 1 << 16;
const COPIER = "g.copy";

/** It writes into a target's files, which must first stop being the original's. */
const GUARDED_COPIER = `for word; do
  to=\${word##*,} && to=\${to%@*}
  for file in "$twin"/cell/"$to" "$twin"/fcell/"$to" "$twin"/cell_misc/"$to"/null* "$twin"/grid3/"$to"/cell; do
    [ ! -f "$file" ] || { cp -p "$file" "$twin/.copy$$" && mv -f "$twin/.copy$$" "$file"; } || exit 1
  done
done
exec "$GISBASE/bin/${COPIER}" "$@"
`;

export async function runTool(call: ToolCall, twin: Twin, outputs: ToolOutputs): Promise<ToolRun> {
  const { grass, tool, request, context, context: { store: { mapset }, session } } = call;
  const texts = new Map(
    request.texts.entries().map(([name, text]) => [
      name,
      tool.options[name].writes === "file"
        ? outputs.redirect(text)
        : text.replaceAll(`${mapset.path}/`, `${twin.mapset.path}/`),
    ]),
  );
  const variables = prepareSession(call, twin, outputs);
  const replacements: Replacements = [
    [twin.mapset.databasePath, mapset.databasePath],
    ...outputs.replacements,
  ];
  const secrets = secretsOf(call).map((secret) => [secret, HIDDEN] as const);
  let said = "";
  const stderr: Sink = {
    write(data) {
      const bytes = replaced(toBytes(data), [...replacements, ...secrets]);
      said = (said + new TextDecoder().decode(bytes)).slice(-MAX_KEPT_MESSAGE_LENGTH);
      context.stderr.write(bytes);
    },
  };
  using streams = new DisposableStack();
  const input = call.inputPath ? streams.use(Deno.openSync(call.inputPath)) : undefined;
  const stdout = streams.adopt(new FileSink(call.outputPath), (it) => it.close());
  const program = tool.name === COPIER ? join(twin.root, COPIER) : grass.toolPath(tool.name)!;
  const mayRead = Object.entries(tool.options)
    .some(([name, { reads }]) => reads === "file" && !texts.has(name));
  const { success, signal } = await session.runProcess(
    [program, ...wordsOf({ ...request, texts })],
    { variables, input, mayRead, stdout, stderr },
  );
  for (const path of secrets.length > 0 ? partsUnder(twin.mapset.path, true) : []) {
    if (twin.parts.has(path) && !path.startsWith("vector/")) continue;
    replaceInFiles(join(twin.mapset.path, path, path.startsWith("hist/") ? "" : "hist"), secrets);
  }
  return { said, replacements, failure: success ? undefined : failureOf(tool, said, signal) };
}

export function draws({ name }: Declaration): boolean {
  return name.startsWith("d.");
}

function failureOf({ name }: Declaration, said: string, signal: string | null): SwardError {
  const effect = "so nothing was changed";
  if (signal) return new SwardError(`GRASS's ${name} was ended by ${signal}, ${effect}.`);
  const cause = /ERROR: (.*(?:\n {2,}.*)*)/.exec(said)?.[1].replace(/\s+/g, " ").trim();
  // The tool has said why, so a script needs only the status.
  return new NegativeAnswer(`GRASS's ${name} failed, ${effect}${cause ? `: ${cause}` : "."}`);
}

/** Writes the files of a GRASS session in the twin, and gives its environment. */
function prepareSession(
  { grass, tool, context }: ToolCall,
  twin: Twin,
  outputs: ToolOutputs,
): Record<string, string | undefined> {
  const environment = (name: string): string | undefined => context.environment(name);
  const gisrc = new Map(context.session.variables()).set("GISDBASE", twin.mapset.databasePath);
  gisrc.delete("MONITOR");
  Deno.writeTextFileSync(join(twin.root, "gisrc"), formatKeyFile(gisrc));
  Deno.writeTextFileSync(
    join(twin.root, COPIER),
    `#!/bin/sh\ntwin=${quoteWord(twin.mapset.path)}\n${GUARDED_COPIER}`,
    { mode: 0o755 },
  );
  const variables = grass.toolVariables(environment);
  return {
    ...variables,
    GISRC: join(twin.root, "gisrc"),
    PATH: searchList(twin.root, variables.PATH),
    // The twin's own region and mask are these.
    ...context.store.settings.region && { GRASS_REGION: undefined, WIND_OVERRIDE: undefined },
    GRASS_MASK: undefined,
    ...draws(tool) &&
      { GRASS_RENDER_FILE: outputs.redirect(environment("GRASS_RENDER_FILE") ?? "map.png") },
  };
}

function secretsOf({ tool, request }: ToolCall): string[] {
  const known = new Set<string>();
  for (const [name, text] of request.texts) {
    if (tool.options[name].isSecret) known.add(text);
    else replaceSecrets(name, text, hidingInto(known));
  }
  return [...known];
}
