// A user's script as a tool's command: where it is, and what its `--interface-description` says.
import type { Environment } from "../base/environment.ts";
import { isSystemError } from "../base/errors.ts";
import { isFile } from "../base/files.ts";
import { parseNumber } from "../base/numbers.ts";
import { delimiter, dirname, join, resolve } from "../base/paths.ts";
import type { Declaration, FlagSpec, OptionSpec } from "../interface/declaration.ts";
import { KINDS, RULE_KINDS } from "../interface/script_header.ts";
import { type Element, oneLine, readXml } from "./xml.ts";

const MAX_SCRIPT_BYTES = 4 << 20;

/** The full path of a script: in one of the toolbox's folders, their `scripts/`, or on a path. */
export function findScript(
  module: string,
  folders: readonly string[],
  environment: Environment,
): string | undefined {
  const within = (folders: readonly string[]): string[] =>
    folders.flatMap((folder) => [resolve(folder, module), resolve(folder, `${module}.py`)]);
  const listed = (name: string): string[] =>
    /[/\\]/.test(module) ? [] : environment(name)?.split(delimiter).filter(Boolean) ?? [];
  const own = [
    ...folders.flatMap((it) => [it, join(it, "scripts")]),
    ...listed("GRASS_ADDON_PATH"),
  ];
  return within(own).find((path) => holds(() => isFile(path))) ??
    within(listed("PATH")).find((path) => holds(() => isUsersScript(path)));
}

/** Of all on the PATH, only a script that was written for this is started, and none of GRASS's own. */
function isUsersScript(path: string): boolean {
  if (!isFile(path) || Deno.statSync(path).size > MAX_SCRIPT_BYTES) return false;
  if (isFile(join(dirname(path), "..", "etc", "VERSIONNUMBER"))) return false;
  const text = Deno.readTextFileSync(path);
  return text.startsWith("#!") && /^# ?%\s*module|--interface-description/im.test(text);
}

/** A folder or a file that may not be read holds no script. */
function holds(test: () => boolean): boolean {
  try {
    return test();
  } catch (error) {
    if (isSystemError(error)) return false;
    throw error;
  }
}

export function readInterfaceDescription(xml: string, name: string): Declaration {
  const task = readXml(xml, `${name} --interface-description`, "task");
  const named = (tag: string): [string, Element][] =>
    childrenOf(task, tag).map((element) => [element.attributes.name ?? "", element]);
  const flagOf = (flag: Element): FlagSpec => ({
    ...wordingOf(flag),
    standsAlone: childrenOf(flag, "suppress_required").length > 0,
  });
  return {
    name,
    summary: wordingOf(task).summary,
    options: Object.fromEntries(
      named("parameter").filter(([key]) => /^[a-z0-9_]+$/.test(key))
        .map(([key, parameter]) => [key, optionOf(parameter)]),
    ),
    flags: Object.fromEntries(
      named("flag").filter(([key]) => key.length === 1).map(([key, flag]) => [key, flagOf(flag)]),
    ),
    rules: childrenOf(task, "rules").flatMap((it) => it.children).flatMap((rule) => {
      const kind = RULE_KINDS.find((kind) => kind === rule.attributes.type);
      const names = rule.children.map((it) =>
        `${it.name === "rule-flag" ? "-" : ""}${it.attributes.key}`
      );
      return kind && names.length ? [{ kind, names }] : [];
    }),
  };
}

function optionOf(parameter: Element): OptionSpec {
  const { type: declared = "", required, multiple } = parameter.attributes;
  const type = declared === "integer"
    ? declared
    : /^(float|double)$/.test(declared)
    ? "number"
    : undefined;
  const { age, element = "" } = childrenOf(parameter, "gisprompt")[0]?.attributes ?? {};
  const parts = childrenOf(parameter, "keydesc").flatMap((it) => it.children).map((it) => it.text);
  const values = childrenOf(parameter, "values").flatMap((it) => it.children)
    .map((value) => [textOf(value, "name"), textOf(value, "description")]);
  // GRASS writes a range as the only value.
  const [, low, high] = type && values.length === 1 &&
      /^(-?[\d.]*)-(-?[\d.]*)$/.exec(values[0][0]) || [];
  return {
    ...wordingOf(parameter),
    type,
    required: required === "yes",
    multiple: multiple === "yes",
    tuple: parts.length > 1 ? parts : undefined,
    default: textOf(parameter, "default") || undefined,
    values: values.length && low === undefined ? Object.fromEntries(values) : undefined,
    range: low === undefined
      ? undefined
      : [parseNumber(low) ?? -Infinity, parseNumber(high) ?? Infinity],
    [age === "new" ? "writes" : "reads"]: Object.hasOwn(KINDS, element)
      ? KINDS[element]
      : undefined,
  };
}

function wordingOf(element: Element): { summary: string; details?: string } {
  const [label, description] = [textOf(element, "label"), textOf(element, "description")];
  return { summary: label || description, details: label && description || undefined };
}

function childrenOf({ children }: Element, name: string): Element[] {
  return children.filter((child) => child.name === name);
}

function textOf(element: Element, name: string): string {
  return oneLine(childrenOf(element, name)[0]?.text ?? "");
}
