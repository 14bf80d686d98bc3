// A GRASS tool's own `--interface-description`, as a declaration.
import { parseXml, XmlElement, XmlError } from "npm:@rgrove/parse-xml@5.0.0";
import { SwardError } from "../base/errors.ts";
import { readTextIfPresent, removeIfPresent } from "../base/files.ts";
import { join } from "../base/paths.ts";
import { decodeText } from "../base/text.ts";
import type {
  DataKind,
  Declaration,
  FlagSpec,
  OptionSpec,
  Rule,
} from "../interface/declaration.ts";
import type { GrassInstallation } from "./installation.ts";

/** By the element of an option's `gisprompt`. */
const KINDS: Readonly<Record<string, DataKind>> = {
  cell: "raster",
  raster: "raster",
  grid3: "raster_3d",
  vector: "vector",
  windows: "region",
  group: "group",
  file: "file",
  bin: "file",
  mat: "file",
  datasource: "file",
};

export function describeTool(grass: GrassInstallation, name: string): Declaration {
  const task = descriptionOf(grass, name);
  const parameters = childrenOf(task, "parameter"), renamed = oldOptionNames(grass, name);
  const names = parameters.map(({ attributes }) => attributes.name);
  const vector = names.find((_, i) => promptOf(parameters[i]).element === "vector");
  return {
    name,
    summary: wordingOf(task).summary,
    keywords: textOf(task, "keywords")?.split(/, */),
    notes: [`This is GRASS ${grass.version}'s tool. Sward hands it over, inside a transaction.`],
    options: Object.fromEntries(parameters.map((parameter, i) => {
      const aliases = renamed.filter(([old, now]) => now === names[i] && !names.includes(old));
      return [names[i], { ...optionOf(parameter, vector), aliases: aliases.map(([old]) => old) }];
    })),
    flags: Object.fromEntries(
      childrenOf(task, "flag").filter(({ attributes }) => attributes.name.length === 1).map((
        flag,
      ): [string, FlagSpec] => [flag.attributes.name, {
        ...wordingOf(flag),
        standsAlone: childrenOf(flag, "suppress_required").length > 0,
      }]),
    ),
    rules: childrenOf(task, "rules").flatMap((it) => childrenOf(it, "rule")).map(ruleOf),
  };
}

function descriptionOf(grass: GrassInstallation, name: string): XmlElement {
  const folder = Deno.makeTempDirSync({ prefix: "sward-" });
  try {
    // Some tools look for a mapset before they read their arguments.
    const place = `GISDBASE: ${grass.base}\nLOCATION_NAME: demolocation\nMAPSET: PERMANENT\n`;
    Deno.writeTextFileSync(join(folder, "gisrc"), place);
    const { stdout, stderr } = new Deno.Command(grass.toolPath(name)!, {
      args: ["--interface-description"],
      env: { ...grass.toolVariables((it) => Deno.env.get(it)), GISRC: join(folder, "gisrc") },
    }).outputSync();
    try {
      return parseXml(decodeText(stdout)).root!;
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      const said = decodeText(stderr).trim().split("\n").at(-1);
      throw new SwardError(`GRASS's ${name} does not describe its options. ${said}`.trim());
    }
  } finally {
    removeIfPresent(folder);
  }
}

/** Its lines are `old:new`, after `tool|` unless they hold for all. */
function oldOptionNames(grass: GrassInstallation, tool: string): string[][] {
  const text = readTextIfPresent(join(grass.base, "etc/renamed_options")) ?? "";
  return Array.from(text.matchAll(/^(?:([\w.]+)\|)?(\w+):(\w+)/gm))
    .filter(([, owner = tool]) => owner === tool).map((match) => match.slice(2));
}

function optionOf(parameter: XmlElement, vector: string | undefined): OptionSpec {
  const { name, type, required, multiple } = parameter.attributes;
  const { age = "", element = "" } = promptOf(parameter);
  const values = childrenOf(parameter, "values").flatMap((it) => childrenOf(it, "value"))
    .map((value) => [textOf(value, "name") ?? "", textOf(value, "description") ?? ""]);
  const range = type !== "string" && values.length === 1 &&
    /^(-?[\d.]+)?-(-?[\d.]+)?$/.exec(values[0][0]);
  const parts = childrenOf(parameter, "keydesc").flatMap((it) => childrenOf(it, "item"));
  const isDescribed = values.some(([, summary]) => summary);
  return {
    ...wordingOf(parameter),
    type: type === "integer" ? "integer" : type === "float" ? "number" : undefined,
    required: required === "yes",
    multiple: multiple === "yes",
    tuple: parts.length > 1 ? parts.map((part) => part.text.trim()) : undefined,
    default: textOf(parameter, "default"),
    ...range
      ? { range: [Number(range[1] ?? -Infinity), Number(range[2] ?? Infinity)] }
      : values.length > 0 &&
        { values: isDescribed ? Object.fromEntries(values) : values.map(([value]) => value) },
    [age.startsWith("new") ? "writes" : "reads"]: KINDS[element],
    columnOf: element === "dbcolumn" ? vector : undefined,
    layerOf: element.startsWith("layer") ? vector : undefined,
    isSecret: /passw|_pw$|secret|token|api_?key/.test(name),
  };
}

function ruleOf(rule: XmlElement): Rule {
  return {
    kind: rule.attributes.type as Rule["kind"],
    names: childrenOf(rule).map(({ name, attributes: { key } }) =>
      name === "rule-flag" ? `-${key}` : key
    ),
  };
}

function wordingOf(element: XmlElement): FlagSpec {
  const [label, description = ""] = [textOf(element, "label"), textOf(element, "description")];
  return label ? { summary: label, details: description || undefined } : { summary: description };
}

function promptOf(parameter: XmlElement): Readonly<Record<string, string | undefined>> {
  return childrenOf(parameter, "gisprompt")[0]?.attributes ?? {};
}

function childrenOf({ children }: XmlElement, name?: string): XmlElement[] {
  return children.filter((it) => it instanceof XmlElement).filter((it) =>
    !name || it.name === name
  );
}

function textOf(element: XmlElement, name: string): string | undefined {
  return childrenOf(element, name)[0]?.text.replace(/[\s\p{Cc}]+/gu, " ").trim() || undefined;
}
