// A QGM file: one tool, which narrows a command to a few options. A slip is reported and passed over.
import { basename } from "../base/paths.ts";
import { suggest } from "../base/suggest.ts";
import type { ColumnType } from "../store/table/table.ts";
import {
  fitsVersion,
  labelOf,
  reportUnknownTag,
  reportUnread,
  VERSION_ATTRIBUTES,
  wordIn,
} from "./attributes.ts";
import type { Report, SourceLocation } from "./findings.ts";
import { FILE_TYPES, type FileChoice, GEOMETRY_TYPES, type GeometryType } from "./form.ts";
import { type Element, oneLine, readXmlFile, UnreadableXml } from "./xml.ts";

export interface Tool extends SourceLocation {
  /** The file's name, less `.qgm`. */
  readonly name: string;
  readonly label: string;
  /** The command or script that it runs. */
  readonly module: string;
  readonly fitsVersion: boolean;
  /** Those that are meant for the version of GRASS that Sward follows. */
  readonly items: readonly ToolItem[];
  /** Shared pictures, by name, for a tool that has none of its own. */
  readonly pictures: readonly string[];
}

export interface ToolItem extends SourceLocation {
  readonly tag: Tag;
  readonly key: string;
  readonly id?: string;
  readonly label?: string;
  readonly answer?: string;
  readonly isHidden: boolean;
  readonly isAdvanced: boolean;
  /** The tool needs it, though the command does not. */
  readonly isRequired: boolean;
  readonly typeOption?: string;
  readonly layerOption?: string;
  readonly whereOption?: string;
  readonly typeMask?: readonly GeometryType[];
  readonly outputType?: "raster" | "vector";
  readonly isPlainText: boolean;
  readonly excluded: readonly string[];
  /** The key or id of the item that names the vector whose columns or categories are offered. */
  readonly vector?: string;
  readonly columnTypes?: readonly ColumnType[];
  readonly fileChoice?: FileChoice;
}

const COMMON = [
  "key",
  "id",
  "answer",
  "hidden",
  "label",
  "advanced",
  "required",
  ...VERSION_ATTRIBUTES,
];

/** `gdal` and `ogr` offer the layers that are open in QGIS. Here they ask for a file. */
const ATTRIBUTES = {
  option: ["typeoption", "layeroption", "typemask", "outputType", "widget", "exclude"],
  flag: [],
  field: ["layer", "type"],
  selection: ["layerid"],
  file: ["type", "filters"],
  gdal: [],
  ogr: ["layeroption", "whereoption"],
} as const;
type Tag = keyof typeof ATTRIBUTES;

const COLUMN_TYPES: Readonly<Record<string, ColumnType>> = {
  "integer": "integer",
  "int": "integer",
  "double": "real",
  "double precision": "real",
  "real": "real",
  "string": "text",
  "varchar": "text",
  "text": "text",
  "date": "date",
  "datetime": "date",
};

export function readTool(file: string, report: Report): Tool {
  const root = readXmlFile(file, "qgisgrassmodule");
  const name = basename(file).slice(0, -".qgm".length);
  const module = oneLine(root.attributes.module ?? "");
  if (!module) throw new UnreadableXml(root, `module="..." must name the command to run.`);
  const known = ["label", "module", "pictures", "manual", "direct", ...VERSION_ATTRIBUTES];
  reportUnread(root, known, report);
  if (!labelOf(root)) report(root, "error", `label="..." must say what the tool does.`);
  return {
    file,
    line: root.line,
    name,
    label: labelOf(root) ?? name,
    module,
    fitsVersion: fitsVersion(root, report),
    items: root.children.flatMap((child) => readItem(child, report) ?? []),
    pictures: listIn(root, "pictures"),
  };
}

function readItem(element: Element, report: Report): ToolItem | undefined {
  if (!Object.hasOwn(ATTRIBUTES, element.name)) {
    return void reportUnknownTag(element, Object.keys(ATTRIBUTES), report);
  }
  const tag = element.name as Tag;
  const known = [...COMMON, ...ATTRIBUTES[tag]];
  reportUnread(element, known, report);
  for (const child of element.children) reportUnknownTag(child, [], report);
  const text = (name: string): string | undefined =>
    known.includes(name) && element.attributes[name]?.trim() || undefined;
  const word = <Word extends string>(name: string, allowed: readonly Word[]): Word | undefined =>
    text(name) ? wordIn(element, name, allowed, report) : undefined;
  const words = <Word extends string>(name: string, all: readonly Word[]): Word[] | undefined =>
    text(name) ? wordsIn(element, name, all, report) : undefined;
  const key = text("key");
  if (!key) return void report(element, "error", `<${tag}> needs key="...".`);
  if (!fitsVersion(element, report)) return undefined;
  return {
    file: element.file,
    line: element.line,
    tag,
    key,
    id: text("id"),
    label: labelOf(element),
    answer: tag === "flag" ? flagAnswer(element, report) : element.attributes.answer || undefined,
    isHidden: word("hidden", ["yes", "no"]) === "yes",
    isAdvanced: word("advanced", ["yes", "no"]) === "yes",
    isRequired: tag !== "flag" && word("required", ["yes", "no"]) === "yes",
    typeOption: text("typeoption"),
    layerOption: text("layeroption"),
    whereOption: text("whereoption"),
    typeMask: words("typemask", GEOMETRY_TYPES),
    outputType: word("outputType", ["raster", "vector"]),
    isPlainText: word("widget", ["text"]) === "text",
    excluded: text("exclude") ? listIn(element, "exclude") : [],
    vector: text("layer") ?? text("layerid"),
    columnTypes: tag === "field"
      ? words("type", Object.keys(COLUMN_TYPES))?.map((type) => COLUMN_TYPES[type])
      : undefined,
    fileChoice: tag === "file"
      ? { type: word("type", FILE_TYPES), patterns: patternsIn(text("filters") ?? "") }
      : undefined,
  };
}

/** Only "on" sets a flag, in QGIS too. */
function flagAnswer(element: Element, report: Report): string | undefined {
  return wordIn(element, "answer", ["on", "off"], report) === "on" ? "on" : undefined;
}

function listIn({ attributes }: Element, name: string): string[] {
  return (attributes[name] ?? "").split(",").map(oneLine).filter(Boolean);
}

function wordsIn<Word extends string>(
  element: Element,
  name: string,
  allowed: readonly Word[],
  report: Report,
): Word[] | undefined {
  const words = listIn(element, name).flatMap((text) => {
    const word = allowed.find((word) => word === text.toLowerCase());
    if (word) return [word];
    report(element, "error", `${name} cannot hold "${text}".${suggest(text, allowed, "It takes")}`);
    return [];
  });
  return words.length ? words : undefined;
}

/** The patterns of `Images (*.png *.jpg);;Text (*.txt)`. A filter may also be bare patterns. */
function patternsIn(filters: string): string[] {
  return filters.split(";;").flatMap((filter) =>
    (/\(([^()]*)\)\s*$/.exec(filter)?.[1] ?? filter).split(/[\s;,]+/).filter(Boolean)
  );
}
