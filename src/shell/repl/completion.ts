import { isFolder, listFolder } from "../../base/files.ts";
import { lazy } from "../../base/lazy.ts";
import { join, resolve } from "../../base/paths.ts";
import {
  allowedValues,
  type Declaration,
  flagsOf,
  type OptionSpec,
} from "../../interface/declaration.ts";
import { optionNamesFor, readWords } from "../../interface/parser.ts";
import { fullName, type ItemKind } from "../../store/project/names.ts";
import type { Store } from "../../store/store.ts";
import { BUILTINS } from "../builtins.ts";
import type { Interpreter } from "../interpreter.ts";
import { kindByConvention } from "../named_kind.ts";

type Completions = [candidates: string[], fragment: string];

/** An operator, or a word whose last quote may still be open. */
const TOKEN = /&&|[|;<>]|(?:[^\s|;&<>'"\\]|\\.|'[^']*'?|"[^"]*"?)+/g;
const LONG_FLAGS = ["--overwrite", "--quiet", "--verbose", "--help", "--ui"];

/** What could stand in place of the fragment that ends the text. */
export async function complete(text: string, shell: Interpreter): Promise<Completions> {
  const tokens: string[] = text.match(TOKEN) ?? [];
  const last = tokens.at(-1) ?? "";
  const word = text.endsWith(last) && !/^(&&|[|;<>])$/.test(last) ? tokens.pop() ?? "" : "";
  const [name, ...args] = tokens.slice(
    tokens.findLastIndex((token) => /^(&&|[|;])$/.test(token)) + 1,
  );
  const { registry } = shell.session;
  if (name === undefined || name === "help") {
    return matching(
      [...registry.names(), ...registry.grassNames(), ...Object.keys(BUILTINS)],
      word,
      " ",
    );
  }
  if (/^[<>]$/.test(tokens.at(-1)!)) return files(word, shell);
  if (name === "toolbox" && args.at(-1) !== "--dir" && args.at(-1) !== "--output") {
    const { toolboxCompletions } = await lazy<typeof import("../toolbox/completion.ts")>(
      import.meta.resolve("../toolbox/completion.ts"),
    );
    const found = await toolboxCompletions(args.map(unquote), shell);
    if (Array.isArray(found)) return matching(found, word, " ");
    return await argumentsOf(found.command, found.args, word, shell);
  }
  if (!registry.has(name)) return files(word, shell);
  return await argumentsOf(await registry.load(name), args, word, shell);
}

async function argumentsOf(
  command: Declaration,
  args: readonly string[],
  word: string,
  shell: Interpreter,
): Promise<Completions> {
  if (word.startsWith("-")) {
    return matching(
      [...flagsOf(command).map(([letter]) => `-${letter}`), ...LONG_FLAGS],
      word,
      " ",
    );
  }
  const given = readWords(command, args.map(unquote)).texts;
  const [, key, value = word] = /^([a-z0-9_]+)=(.*)$/s.exec(word) ?? [];
  const [option, other] = key === undefined
    ? Object.keys(command.options)
    : optionNamesFor(command, key);
  const spec: OptionSpec | undefined = command.options[option];
  if (key !== undefined && spec && !other) {
    return await values(command, option, value, given, shell);
  }
  const keys = Object.keys(command.options).filter((it) => !given.has(it)).map((it) => `${it}=`);
  const mayBeBare = spec && given.size === 0 && word !== "";
  const [bare, fragment] = mayBeBare
    ? await values(command, option, word, given, shell)
    : [[], word];
  return fragment === word ? [[...matching(keys, word)[0], ...bare], word] : [bare, fragment];
}

async function values(
  command: Declaration,
  option: string,
  typed: string,
  given: ReadonlyMap<string, string>,
  shell: Interpreter,
): Promise<Completions> {
  const spec = command.options[option];
  const kind = spec.reads ?? spec.writes ?? kindByConvention(command, option, given);
  if (kind === "file") return files(typed, shell);
  const isExpression = command.takesExpression && option === Object.keys(command.options)[0];
  const fragment = (isExpression ? /[\w.@]*$/ : /[^,'"]*$/).exec(typed)![0];
  const look = <T>(read: (store: Store) => T): T => shell.session.look(read);
  const vector = given.get(spec.columnOf ?? spec.layerOf ?? "");
  if (vector !== undefined) {
    const { openVector } = await import("../../store/vector/vector_map.ts");
    return matching(
      look((store) => {
        const map = openVector(store, vector);
        if (spec.layerOf) return map.links().map(({ layer }) => `${layer}`);
        return map.table(map.layerNumber(given.get("layer") ?? "1")).columns().map((column) =>
          column.name
        );
      }),
      fragment,
    );
  }
  const mapKind = isExpression ? (command.name.startsWith("r3.") ? "raster_3d" : "raster") : kind;
  if (!mapKind) return matching(allowedValues(spec) ?? [], fragment);
  return matching(
    look((store) => mapNames(store, mapKind, fragment, spec.writes !== undefined)),
    fragment,
  );
}

function mapNames(store: Store, kind: ItemKind, fragment: string, isOutput: boolean): string[] {
  if (fragment.includes("@")) {
    return store.mapset.siblingNames().flatMap((mapset) =>
      store.list(kind, mapset).map((name) => fullName({ name, mapset }))
    );
  }
  return (isOutput ? [store.mapset.name] : store.searchPath).flatMap((mapset) =>
    store.list(kind, mapset)
  );
}

function files(typed: string, { folder, variables }: Interpreter): Completions {
  const cut = Math.max(typed.lastIndexOf("/") + 1, /^['"]/.test(typed) ? 1 : 0);
  const fragment = typed.slice(cut);
  const parent = resolve(
    folder,
    unquote(typed.slice(0, cut)).replace(/^~(?=\/)/, variables.get("HOME") ?? "~"),
  );
  const escape = (name: string): string =>
    /^['"]/.test(typed) ? name : name.replace(/[\s'"\\$`&|;<>()#*?]/g, "\\$&");
  const names = listFolder(parent).filter((name) =>
    fragment.startsWith(".") || !name.startsWith(".")
  );
  return matching(
    names.map((name) => escape(name) + (isFolder(join(parent, name)) ? "/" : "")),
    fragment,
  );
}

function unquote(word: string): string {
  return word.replace(/\\(.)|['"]/g, "$1");
}

/** `ending` follows a candidate that is the only one. */
function matching(candidates: readonly string[], fragment: string, ending = ""): Completions {
  const found = [...new Set(candidates)].filter((candidate) => candidate.startsWith(fragment));
  return [found.length === 1 ? [found[0] + ending] : found, fragment];
}
