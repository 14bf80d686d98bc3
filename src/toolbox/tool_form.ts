// A tool's items, matched with the options that its command declares.
import { suggest } from "../base/suggest.ts";
import {
  allowedValues,
  type Declaration,
  flagsOf,
  type OptionSpec,
  valueSummary,
} from "../interface/declaration.ts";
import { type Finding, type Report, reportTo } from "./findings.ts";
import {
  declaredField,
  type Form,
  type FormField,
  formOfCommand,
  isRequired,
  type Role,
  roleOf,
  spelled,
} from "./form.ts";
import type { Tool, ToolItem } from "./qgm.ts";

export interface ToolForm extends Form {
  readonly findings: readonly Finding[];
  /** Hidden answers that the command cannot take. Without them it would do another job. */
  readonly obstacles: readonly Finding[];
  /** The item behind each field that has one. */
  readonly items: ReadonlyMap<string, ToolItem>;
}

export function formOfTool(tool: Tool, command: Declaration, program = [command.name]): ToolForm {
  const findings: Finding[] = [];
  const obstacles: Finding[] = [];
  const report = reportTo(findings);
  const items = new Map<string, ToolItem>();
  for (const item of tool.items) {
    const key = keyIn(command, item, item.tag === "flag" ? `-${item.key}` : item.key, report);
    if (key === undefined) {
      if (item.isHidden && item.answer !== undefined) obstacles.push(findings.at(-1)!);
      continue;
    }
    const earlier = items.get(key);
    if (earlier) report(item, "warning", `${spelled(key)} is also on line ${earlier.line}.`);
    if (!earlier?.isHidden) items.set(key, item);
  }

  const fields = new Map<string, FormField>();
  const followers = [...items].flatMap(([key, item]) => followersOf(command, key, item, report));
  for (const [key, item] of items) {
    fields.set(key, fieldOf(declaredField(command, key), item, items, report));
  }
  for (const follower of followers) {
    const { key, role, followsVector } = follower;
    const own = fields.get(key);
    fields.set(key, own ? { ...own, role, followsVector } : follower);
  }

  // The tool still works if its author, or an older GRASS, left out what the command needs.
  const whole = formOfCommand(command).fields;
  for (const field of whole.filter((field) => isRequired(field) && !fields.has(field.key))) {
    report(tool, "error", `${command.name} requires ${field.key}=, which the tool leaves out.`);
    fields.set(field.key, field);
  }
  for (const { kind, names } of command.rules ?? []) {
    if (kind !== "required") continue;
    const [only, other] = names.flatMap((name) => fields.get(name) ?? []);
    if (only && !other && !only.isHidden && only.role.is !== "flag") {
      fields.set(only.key, { ...only, spec: { ...only.spec, required: true } });
    }
    if (only) continue;
    const wanted = names.map(spelled).join(", ");
    report(tool, "error", `${command.name} requires one of ${wanted}, which the tool leaves out.`);
    for (const field of whole) if (names.includes(field.key)) fields.set(field.key, field);
  }

  const isNarrowed = tool.items.length > 0;
  return {
    name: tool.name,
    title: tool.label,
    command,
    program,
    fields: isNarrowed ? [...fields.values()] : whole,
    asksAll: isNarrowed,
    findings,
    obstacles,
    items,
  };
}

/** The full name of an option, or a flag as `-f`, if the command has it. */
function keyIn(
  command: Declaration,
  item: ToolItem,
  key: string,
  report: Report,
): string | undefined {
  const { name, options, unsupported } = command;
  const isFlag = key.startsWith("-");
  const own = isFlag ? flagsOf(command).map(([letter]) => `-${letter}`) : Object.keys(options);
  const lacking = isFlag
    ? [...unsupported?.flags ?? ""].map((it) => `-${it}`)
    : unsupported?.options;
  // As in QGIS, a shortened key is not taken: a new option could change its meaning.
  const full = own.includes(key) ? key : own.find((it) => options[it]?.aliases?.includes(key));
  if (full) return full;
  const kind = isFlag ? "flag" : "option";
  const message = lacking?.includes(key)
    ? `GRASS's ${kind} ${spelled(key)} of ${name} is not supported.`
    : `${name} has no ${kind} ${spelled(key)}.${suggest(key, own, "It has")}`;
  report(item, "error", message);
}

function fieldOf(
  declared: FormField,
  item: ToolItem,
  items: ReadonlyMap<string, ToolItem>,
  report: Report,
): FormField {
  const spec = specOf(declared.spec, item);
  const { summary, details = summary } = spec;
  const label = item.label ?? declared.label;
  return {
    key: declared.key,
    label,
    tooltip: details && details !== label ? details : undefined,
    spec,
    role: roleOfItem(spec, item, items, report),
    answer: item.answer,
    isHidden: item.isHidden,
    isAdvanced: item.isAdvanced,
  };
}

function specOf(spec: OptionSpec, { outputType, excluded, isRequired }: ToolItem): OptionSpec {
  const kept = allowedValues(spec)?.filter((value) => !excluded.includes(value));
  return {
    ...spec,
    ...isRequired && { required: true },
    ...outputType && { writes: outputType },
    ...kept && excluded.length > 0 &&
      { values: Object.fromEntries(kept.map((it) => [it, valueSummary(spec, it) ?? ""])) },
  };
}

function roleOfItem(
  spec: OptionSpec,
  item: ToolItem,
  items: ReadonlyMap<string, ToolItem>,
  report: Report,
): Role {
  const declared = roleOf(spec);
  switch (item.tag) {
    case "flag":
      return { is: "flag" };
    case "option":
      if (item.isPlainText) return { is: "text" };
      if (declared.is === "vector") return { is: "vector", mask: item.typeMask };
      if (item.typeMask ?? item.typeOption ?? item.layerOption) {
        const message = `typemask, typeoption and layeroption are for a vector that is read`;
        report(item, "error", `${message}, and ${item.key}= is not one.`);
      }
      return declared;
    case "field":
    case "selection": {
      if (item.vector === undefined && item.tag === "field") return { is: "new column" };
      const [vector] = [...items].find(([, { id }]) => id !== undefined && id === item.vector) ??
        [...items].find(([key, other]) => [key, other.key].includes(item.vector ?? "")) ?? [];
      if (vector !== undefined && items.get(vector) !== item) {
        return item.tag === "field"
          ? { is: "column", vector, types: item.columnTypes }
          : { is: "categories", vector };
      }
      const attribute = `${item.tag === "field" ? "layer" : "layerid"}="${item.vector ?? ""}"`;
      report(item, "error", `${attribute} must name the tool's option for the vector.`);
      return { is: "text" };
    }
    default: {
      const { type, patterns = [] } = item.fileChoice ?? {};
      // Where the file and the command disagree on reading or writing, the command knows.
      const isMistaken = type === "new" ? spec.reads : type !== "directory" && spec.writes;
      if (type && isMistaken) {
        const verb = spec.reads ? "reads" : "writes";
        report(item, "warning", `type="${type}" does not suit ${item.key}=, which ${verb} a file.`);
      }
      const usual = declared.is === "file" ? declared.choice.type : "old";
      return { is: "file", choice: { type: isMistaken ? usual : type ?? usual, patterns } };
    }
  }
}

/** The fields for `layeroption`, `typeoption` and `whereoption`. */
function followersOf(
  command: Declaration,
  vector: string,
  item: ToolItem,
  report: Report,
): FormField[] {
  const named = [
    ["layer", item.layerOption],
    ["geometry", item.typeOption],
    ["text", item.whereOption],
  ] as const;
  return named.flatMap(([is, name]) => {
    const key = name && keyIn(command, item, name, report);
    if (!key || key === vector) return [];
    const field = { ...declaredField(command, key), isAdvanced: true };
    if (is === "text" || command.options[vector]?.reads !== "vector") return [field];
    return [{ ...field, role: { is, vector }, followsVector: true }];
  });
}
