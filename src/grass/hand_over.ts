// Running a tool of GRASS inside a command's transaction.
import { SwardError } from "../base/errors.ts";
import { FileSink } from "../base/files.ts";
import { basename, join } from "../base/paths.ts";
import { chunksOf } from "../base/streams.ts";
import { decodeText } from "../base/text.ts";
import type { Context } from "../interface/context.ts";
import type { Declaration } from "../interface/declaration.ts";
import type { Request } from "../interface/parser.ts";
import type { Mapset } from "../store/project/mapset.ts";
import { foldName, itemAtPath } from "../store/project/names.ts";
import type { Store } from "../store/store.ts";
import type { GrassInstallation } from "./installation.ts";
import { Needs } from "./needs.ts";
import { MAX_TEXT_BYTES, replaceInFiles } from "./path_replacement.ts";
import { readInput, ToolOutputs } from "./tool_files.ts";
import { draws, runTool, type ToolCall } from "./tool_run.ts";
import { Twin, type TwinExtent } from "./twin.ts";
import { TwinChanges } from "./twin_changes.ts";
import { tablesOf, TwinTables } from "./twin_tables.ts";

/** It gives the tool's standard output as text, unless that is being printed. */
export async function handOver(
  grass: GrassInstallation,
  tool: Declaration,
  request: Request,
  context: Context,
): Promise<string | undefined> {
  if (draws(tool) && !context.environment("GRASS_RENDER_IMMEDIATE")) {
    throw new SwardError(
      `${tool.name} is GRASS's, and cannot draw on Sward's monitors. Have all commands draw to one ` +
        "file: export GRASS_RENDER_IMMEDIATE=cairo GRASS_RENDER_FILE=map.png GRASS_RENDER_FILE_READ=TRUE",
    );
  }
  const isFed = context.session.isInputPiped || asksForInput(tool, request);
  const call: ToolCall = {
    ...{ grass, tool, request, context },
    inputPath: isFed ? await keepInput(context) : undefined,
    // Held back, so that a second run does not print it again.
    outputPath: context.store.transaction.scratchPath(),
  };
  const needs = await needsOf(call);
  const wider = await attempt(call, needs, { isWhole: false, unshared: new Set() });
  if (wider) {
    context.log.info(
      `Running ${tool.name} again with every map, as it used one that it did not name.`,
    );
    await attempt(call, needs, wider);
  }
  if (!context.isPrinting) return decodeText(Deno.readFileSync(call.outputPath));
  print(call);
}

/** A script's standard input may be meant for its own loop, so it is read only if the tool says it will. */
function asksForInput({ options }: Declaration, { texts }: Request): boolean {
  return Object.entries(options).some(([name, spec]) => {
    const text = texts.get(name) ?? spec.default;
    if (text !== undefined) return text === "-" && spec.reads === "file";
    return /not (given|specified).*(stdin|standard input)|stdin if not/i
      .test(`${spec.summary} ${spec.details}`);
  });
}

async function keepInput({ store, files }: Context): Promise<string> {
  const sink = store.transaction.scratchPath(), file = new FileSink(sink);
  try {
    for (const chunk of chunksOf(await files.open("-"))) file.write(chunk);
  } finally {
    file.close();
  }
  return sink;
}

async function needsOf({ tool, request: { texts }, context, inputPath }: ToolCall): Promise<Needs> {
  const needs = new Needs(context.store);
  needs.addOptions(tool, texts);
  for (const [name, text] of texts) {
    const { reads, multiple } = tool.options[name];
    for (const file of reads !== "file" ? [] : multiple ? text.split(",") : [text]) {
      needs.addText(await readInput(context.files, file));
    }
  }
  if (inputPath && Deno.statSync(inputPath).size <= MAX_TEXT_BYTES) {
    needs.addText(decodeText(Deno.readFileSync(inputPath)));
  }
  if (tool.name.startsWith("t.")) needs.addDatasets();
  return needs;
}

/** Runs the tool and stages what it did, or gives the extent of the twin that it needs. */
async function attempt(
  call: ToolCall,
  needs: Needs,
  extent: TwinExtent,
): Promise<TwinExtent | undefined> {
  const { context, context: { store } } = call;
  const twin = new Twin(store.transaction.scratchPath(), store, needs, extent);
  const tables = new TwinTables(twin, store, extent.isWhole ? undefined : needs.words);
  const targets = twin.maps.filter(({ kind, isInput }) => kind === "vector" && !isInput)
    .map((map) => ({ map, tables: tablesOf(twin, map.name) }));
  const outputs = new ToolOutputs(context.files);
  const { failure, said, replacements } = await runTool(call, twin, outputs);

  const changes = new TwinChanges(twin, store);
  const absentMaps = new Set(twin.standIns.values().map((path) => basename(path)))
    .difference(changes.replaced).difference(context.overwrite ? new Set() : needs.words);
  const fellShort = changes.usedStandIn || tables.madeAbsent ||
    namesAny(said, absentMaps, tables.absent);
  if (fellShort && !extent.isWhole) return { isWhole: true, unshared: changes.replaced };
  replaceInFiles(call.outputPath, replacements);
  if (failure) {
    if (context.isPrinting) print(call);
    throw failure;
  }
  for (const { map, tables } of targets) {
    if (changes.continues(map)) store.noteRead(map);
    else for (const name of tables) store.unlistRead({ kind: "table", name, mapset: map.mapset });
  }
  noteReads(store, twin, needs);
  tables.apply();
  changes.stage(replacements);
  outputs.publish();
  adoptNewFolders(twin.mapset, store.mapset, outputs);
}

/** GRASS names in its messages what it cannot read, though a script may then go on without it. */
function namesAny(said: string, maps: ReadonlySet<string>, tables: ReadonlySet<string>): boolean {
  return said.matchAll(/<([^<>@\s]+)(?:@[^<>\s]+)?>|no\s+such\s+table:\s+(?:main\.)?(\w+)/g)
    .some(([, name, table = name]) => maps.has(name) || tables.has(foldName(table)));
}

function noteReads(store: Store, twin: Twin, { words, items }: Needs): void {
  const inputs = [...items, ...twin.maps].filter(({ isInput }) => isInput);
  for (const input of inputs) store.noteRead(input);
  const own = store.mapset.name;
  const read = new Set(
    inputs.filter((it) => it.mapset === own).map((it) => `${it.kind} ${it.name}`),
  );
  for (const path of twin.parts.keys()) {
    const item = itemAtPath(path, own);
    const isRead = item
      ? read.has(`${item.kind} ${item.name}`)
      : path.split("/").some((step) => words.has(step));
    if (isRead) twin.dependOn(path);
  }
}

/** The projects and mapsets that the tool has made. */
function adoptNewFolders(twin: Mapset, real: Mapset, outputs: ToolOutputs): void {
  for (const level of ["databasePath", "projectPath"] as const) {
    for (const { name, isSymlink } of Array.from(Deno.readDirSync(twin[level]))) {
      const path = join(twin[level], name);
      if (isSymlink || `${twin.path}/`.startsWith(`${path}/`)) continue;
      outputs.adopt(path, join(real[level], name));
    }
  }
}

function print({ outputPath, context }: ToolCall): void {
  using file = Deno.openSync(outputPath);
  for (const chunk of chunksOf(file)) context.stdout.write(chunk);
}
