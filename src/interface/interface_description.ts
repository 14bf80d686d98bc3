// `--interface-description`: a declaration in GRASS's XML form, which its Python libraries read.
import { escapeMarkup } from "../base/quote.ts";
import {
  allowedValues,
  type DataKind,
  type Declaration,
  flagsOf,
  type FlagSpec,
  fullSummary,
  type OptionSpec,
  type Rule,
  valueSummary,
} from "./declaration.ts";

const PROMPTS: Readonly<Record<DataKind, readonly [element: string, prompt: string]>> = {
  raster: ["cell", "raster"],
  raster_3d: ["grid3", "raster_3d"],
  vector: ["vector", "vector"],
  region: ["windows", "region"],
  group: ["group", "group"],
  file: ["file", "file"],
};

const COMMON_FLAGS = {
  overwrite: "Replace existing output",
  help: "Print the help",
  verbose: "Say more",
  quiet: "Say less",
};

export function interfaceDescription(command: Declaration): string {
  const flags = [
    ...flagsOf(command).map(([name, spec]) =>
      element("flag", { name }, [
        ...spec.standsAlone ? element("suppress_required") : [],
        ...wording(spec),
      ])
    ),
    ...Object.entries(COMMON_FLAGS)
      .map(([name, summary]) => element("flag", { name }, text("description", summary))),
  ];
  const { options, rules: allRules } = withAliases(command);
  const rules = allRules.flatMap(({ kind, names }) =>
    element(
      "rule",
      { type: kind },
      names.flatMap((name) =>
        name[0] === "-"
          ? element("rule-flag", { key: name[1] })
          : element("rule-option", { key: name })
      ),
    )
  );
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<!DOCTYPE task SYSTEM "grass-interface.dtd">',
    ...element("task", { name: command.name }, [
      ...text("description", command.summary),
      ...text("keywords", (command.keywords ?? [command.name]).join(", ")),
      ...options.flatMap(([name, spec]) => parameter(name, spec)),
      ...flags.flat(),
      ...rules.length ? element("rules", {}, rules) : [],
    ]),
    "",
  ].join("\n");
}

/** Python libraries refuse what is not listed, so each later name is an option of its own, at the end. */
function withAliases(command: Declaration): { options: [string, OptionSpec][]; rules: Rule[] } {
  const options: [string, OptionSpec][] = [], later: [string, OptionSpec][] = [];
  const rules = [...command.rules ?? []];
  for (const [name, spec] of Object.entries(command.options)) {
    const aliases = spec.areAliasesOld ? [] : spec.aliases ?? [];
    const own = aliases.length ? { ...spec, required: false } : spec;
    options.push([name, own]);
    for (const alias of aliases) {
      later.push([alias, { ...own, default: undefined, summary: `The same as ${name}=` }]);
    }
    if (spec.required && aliases.length) {
      rules.push({ kind: "required", names: [name, ...aliases] });
    }
  }
  return { options: [...options, ...later], rules };
}

function parameter(name: string, spec: OptionSpec): string[] {
  const kind = spec.reads ?? spec.writes;
  const [where, prompt] = kind ? PROMPTS[kind] : spec.columnOf ? ["dbcolumn", "dbcolumn"] : [];
  const parts = spec.tuple ?? (where ? ["name"] : []);
  const aliases = new Map(Object.entries(spec.valueAliases ?? {}));
  const listed = [...allowedValues(spec) ?? rangeAsValues(spec), ...aliases.keys()];
  const values = listed.flatMap((value) => {
    const summary = valueSummary(spec, aliases.get(value) ?? value);
    return element("value", {}, [
      ...text("name", value),
      ...summary ? text("description", summary) : [],
    ]);
  });
  return element("parameter", {
    name,
    type: spec.type === "number" ? "float" : spec.type ?? "string",
    required: spec.required ? "yes" : "no",
    multiple: spec.multiple ? "yes" : "no",
  }, [
    ...wording(spec),
    ...parts.length
      ? element(
        "keydesc",
        {},
        parts.flatMap((part, i) => text("item", part, { order: `${i + 1}` })),
      )
      : [],
    ...where
      ? element("gisprompt", { age: spec.writes ? "new" : "old", element: where, prompt })
      : [],
    ...spec.default === undefined ? [] : text("default", `${spec.default}`),
    ...values.length ? element("values", {}, values) : [],
    ...spec.advanced ? text("guisection", "Advanced") : [],
  ]);
}

/** GRASS gives a range as the only value, such as `0-10` or `1-`. It has no way to write an exponent. */
function rangeAsValues({ range }: OptionSpec): string[] {
  const text = range?.map((end) => Number.isFinite(end) ? end : "").join("-");
  return text && !text.includes("e") ? [text] : [];
}

function wording(spec: FlagSpec): string[] {
  const [summary, details] = [fullSummary(spec), spec.details];
  return [...details ? text("label", summary) : [], ...text("description", details ?? summary)];
}

type Attributes = Readonly<Record<string, string | undefined>>;

function opening(name: string, attributes: Attributes): string {
  const pairs = Object.entries(attributes).map(([key, value = ""]) =>
    ` ${key}="${escapeMarkup(value)}"`
  );
  return `<${name}${pairs.join("")}`;
}

function element(
  name: string,
  attributes: Attributes = {},
  children: readonly string[] = [],
): string[] {
  if (children.length === 0) return [`${opening(name, attributes)} />`];
  return [`${opening(name, attributes)}>`, ...children.map((line) => `\t${line}`), `</${name}>`];
}

function text(name: string, content: string, attributes: Attributes = {}): string[] {
  return [`${opening(name, attributes)}>${escapeMarkup(content)}</${name}>`];
}
