import {
  allowedValues,
  type Declaration,
  flagsOf,
  fullSummary,
  type OptionSpec,
  valueSummary,
} from "./declaration.ts";

/** By the part of a command's name before its first dot. */
export const COMMAND_FAMILIES: Readonly<Record<string, string>> = {
  g: "General",
  r: "Raster",
  r3: "3D raster",
  v: "Vector",
  db: "Tables",
  d: "Display",
  i: "Imagery",
  m: "Other",
};

export function familyOf(name: string): string {
  const [prefix] = name.split(".");
  return Object.hasOwn(COMMAND_FAMILIES, prefix) ? COMMAND_FAMILIES[prefix] : COMMAND_FAMILIES.m;
}

/** What `--help` prints. */
export function helpText(command: Declaration, width = 100): string {
  const options = Object.entries(command.options);
  const flags = flagsOf(command).map(([letter, spec]): Row => [`-${letter}`, [fullSummary(spec)]]);
  if (options.some(([, spec]) => spec.writes)) {
    flags.push(["--overwrite", ["Replace existing output"]]);
  }
  flags.push(["--quiet", ["Only warnings and errors; also --qq, --verbose, --ui and --help"]]);
  const missing = unsupportedNames(command);
  const sections = [
    wrap(`${command.name}: ${command.summary}`, width),
    ["Usage:", ...wrap(usageOf(command), width - 4).map((line, i) => (i ? "    " : "  ") + line)],
    options.length
      ? ["Options:", ...table(options.map(([name, spec]) => [name, optionLines(spec)]), width)]
      : [],
    ["Flags:", ...table(flags, width)],
    missing.length ? wrap(`Not built in: ${missing.join(" ")}`, width) : [],
    ...(command.notes ?? []).map((note) => wrap(note, width)),
    command.examples?.length
      ? [
        "Examples:",
        ...command.examples.flatMap(({ summary, line }) =>
          `# ${summary}\n${line}`.split("\n").map((it) => `  ${it}`)
        ),
      ]
      : [],
  ];
  return sections.filter((lines) => lines.length).map((lines) => `${lines.join("\n")}\n`).join(
    "\n",
  );
}

export function usageOf(command: Declaration): string {
  const letters = flagsOf(command).map(([letter]) => letter).join("");
  const options = Object.entries(command.options).map(([name, spec]) => {
    const text = `${name}=${placeholderOf(spec)}${spec.multiple ? "[,...]" : ""}`;
    return spec.required && spec.default === undefined ? text : `[${text}]`;
  });
  return [command.name, ...letters ? [`[-${letters}]`] : [], ...options].join(" ");
}

export function unsupportedNames(
  { unsupported: { options = [], flags = "" } = {} }: Declaration,
): string[] {
  return [...options.map((name) => `${name}=`), ...[...flags].map((letter) => `-${letter}`)];
}

/** An option's summary, and then what it takes. */
export function optionLines(spec: OptionSpec): string[] {
  const allowed = allowedValues(spec) ?? [];
  const explained = allowed.filter((value) => valueSummary(spec, value));
  const [min, max] = spec.range ?? [-Infinity, Infinity];
  const facts = [
    ...allowed.length > explained.length ? [allowed.join(", ")] : [],
    ...min > -Infinity ? [max < Infinity ? `${min} to ${max}` : `at least ${min}`] : [],
    ...spec.default === undefined ? [] : [`default ${spec.default}`],
  ];
  return [
    fullSummary(spec) + (facts.length ? ` (${facts.join("; ")})` : ""),
    ...explained.map((value) => `${value}: ${valueSummary(spec, value)}`),
  ];
}

function placeholderOf(spec: OptionSpec): string {
  const kind = spec.reads ?? spec.writes;
  if (spec.tuple) return spec.tuple.join(",");
  if (kind) return kind === "file" ? "file" : "name";
  return spec.columnOf ? "column" : spec.type ?? (spec.values ? "choice" : "text");
}

type Row = readonly [term: string, lines: readonly string[]];

/** Terms in one column, and their wrapped text beside them. */
export function table(rows: readonly Row[], width: number): string[] {
  const indent = Math.max(...rows.map(([term]) => term.length)) + 4;
  return rows.flatMap(([term, lines]) =>
    lines.flatMap((line) => wrap(line, width - indent))
      .map((line, i) => (i ? "" : `  ${term}`).padEnd(indent) + line)
  );
}

function wrap(text: string, width: number): string[] {
  const lines = [""];
  for (const word of text.split(/\s+/)) {
    const last = lines.length - 1;
    if (lines[last] && lines[last].length + word.length >= width) lines.push(word);
    else lines[last] += (lines[last] ? " " : "") + word;
  }
  return lines;
}
