import { type Declaration, flagsOf, fullSummary } from "../src/interface/declaration.ts";
import {
  COMMAND_FAMILIES,
  familyOf,
  optionLines,
  unsupportedNames,
  usageOf,
} from "../src/interface/help.ts";

const NOTICE = "<!-- Written by `deno task generate` from the commands' declarations. -->";

/** The text of each page of the reference, by its path under `docs/reference/`. */
export function referencePages(commands: readonly Declaration[]): Map<string, string> {
  const byFamily = Map.groupBy(commands, ({ name }) => familyOf(name));
  const families = Object.values(COMMAND_FAMILIES).filter((family) => byFamily.has(family));
  const fileOf = (family: string): string => `${family.toLowerCase().replace(" ", "-")}.md`;
  const index = families.flatMap((family) => [
    `## ${family}`,
    table(
      ["Command", "What it does"],
      byFamily.get(family)!.map(({ name, summary }) => [
        `[${name}](${fileOf(family)}#${name.replaceAll(".", "")})`,
        escape(summary),
      ]),
    ),
  ]);
  const common =
    "Every command also takes `--overwrite`, `--quiet`, `--qq`, `--verbose`, `--help`, `--ui` and " +
    "`--interface-description`. Option names and listed values may be shortened, and a first word " +
    "without `=` goes to the first option.";
  return new Map([
    ["README.md", page(["# Commands", common, ...index])],
    ...families.map((
      family,
    ): [string, string] => [
      fileOf(family),
      page([`# ${family} commands`, ...byFamily.get(family)!.flatMap(section)]),
    ]),
  ]);
}

function section(command: Declaration): string[] {
  const rows = [
    ...Object.entries(command.options).map((
      [name, spec],
    ) => [`\`${name}=\``, optionLines(spec).map(escape).join("<br>")]),
    ...flagsOf(command).map(([letter, spec]) => [`\`-${letter}\``, escape(fullSummary(spec))]),
  ];
  const missing = unsupportedNames(command).map((name) => `\`${name}\``);
  const examples = (command.examples ?? []).map(({ summary, line }) => `# ${summary}\n${line}`);
  return [
    `## ${command.name}`,
    escape(command.summary),
    fenced("text", usageOf(command)),
    ...rows.length ? [table(["Option", "Meaning"], rows)] : [],
    ...missing.length
      ? [`GRASS's ${missing.join(", ")} ${missing.length > 1 ? "are" : "is"} not built in.`]
      : [],
    ...(command.notes ?? []).map(escape),
    ...examples.length ? [fenced("sh", examples.join("\n"))] : [],
  ];
}

function page(blocks: readonly string[]): string {
  return `${[NOTICE, ...blocks].join("\n\n")}\n`;
}

function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join(
    "\n",
  );
}

function fenced(language: string, text: string): string {
  return `\`\`\`${language}\n${text}\n\`\`\``;
}

function escape(text: string): string {
  return text.replace(/[\\|*<>[\]~`]|&(?=\w+;)/g, "\\$&");
}
