// `toolbox list`, `check` and `catalog`, which need no mapset.
import { SwardError } from "../../base/errors.ts";
import { counted } from "../../base/numbers.ts";
import { join, resolve } from "../../base/paths.ts";
import { suggest } from "../../base/suggest.ts";
import type { Registry } from "../../session/registry.ts";
import { logTo, verbosityFrom } from "../../session/settings.ts";
import type { Surroundings } from "../../session/surroundings.ts";
import { writeCatalog } from "../../toolbox/catalog.ts";
import { checkToolbox } from "../../toolbox/check.ts";
import { placed } from "../../toolbox/findings.ts";
import type { Form } from "../../toolbox/form.ts";
import { formOfTool } from "../../toolbox/tool_form.ts";
import type { Toolbox } from "../../toolbox/toolbox.ts";
import type { Caller } from "../forms/caller.ts";
import { parseSubcommand } from "../subcommand_arguments.ts";
import { menuText } from "./menu_text.ts";
import { commandOfTool, describeScript, markObstacles, openToolbox } from "./open_tool.ts";

export interface Inspector {
  readonly registry: Registry;
  readonly surroundings: Surroundings;
  /** A session in which a script can be asked for its options. */
  readonly caller: () => Promise<Caller>;
}

/** The options that each action takes besides `--dir`. */
const ACTIONS: Readonly<Record<string, readonly string[]>> = {
  list: ["format"],
  check: [],
  catalog: ["output"],
};

export async function inspectToolbox(args: readonly string[], inspector: Inspector): Promise<void> {
  const { registry, surroundings } = inspector;
  const parsed = parseSubcommand(
    {
      name: "sward toolbox",
      summary:
        "Inspects the guided tools. To run one: sward MAPSET --exec toolbox run NAME key=value...",
      operands: {
        "<action>": "list the menu, check the QGM and QGC files, or write a catalog page",
      },
      options: {
        "--dir <folder>...": "a folder of your own tools; may be repeated",
        "--format <format>": "for list: plain or json",
        "--output <folder>": "for catalog: where to write index.html and the icons",
      },
    },
    args,
    surroundings.stdout,
  );
  const [action] = parsed.operands;
  if (!Object.hasOwn(ACTIONS, action)) {
    const hint = suggest(action, Object.keys(ACTIONS), "It has");
    throw new SwardError(`sward toolbox has no action "${action}".${hint}`);
  }
  const stray = ["format", "output"].find((it) => parsed.has(it) && !ACTIONS[action].includes(it));
  if (stray) throw new SwardError(`--${stray} does not go with toolbox ${action}.`);

  const toolbox = openToolbox(parsed.list("dir"), registry, surroundings);
  if (action === "check") return await check(toolbox, inspector);
  await markObstacles(toolbox, registry, surroundings.environment);
  if (action === "list") list(toolbox, parsed.text("format") ?? "plain", surroundings);
  else await catalog(toolbox, parsed.text("output"), inspector);
  for (const { message } of toolbox.failures) logOf(surroundings).warn(message);
}

function list(toolbox: Toolbox, format: string, { stdout }: Surroundings): void {
  if (format === "plain") return stdout.write(menuText(toolbox.menu().children));
  if (format !== "json") throw new SwardError(`--format takes plain or json, not "${format}".`);
  const tools = toolbox.all().map(({ name, label, module, hindrance }) => (
    { name, label, module, available: hindrance === undefined }
  ));
  stdout.write(`${JSON.stringify(tools, undefined, 4)}\n`);
}

async function check(
  toolbox: Toolbox,
  { registry, surroundings, caller }: Inspector,
): Promise<void> {
  const findings = await checkToolbox(
    toolbox,
    async ({ module, script }) =>
      await (script
        ? describeScript(script, await caller())
        : registry.load(module, surroundings.environment)),
  );
  for (const finding of findings) {
    surroundings.stdout.write(`${placed(finding, `${finding.severity}: ${finding.message}`)}\n`);
  }
  const [errors, warnings] = ["error", "warning"].map((severity) =>
    findings.filter((finding) => finding.severity === severity).length
  );
  const summary = `Checked ${counted(toolbox.names().length, "tool")}: ` +
    `${counted(errors, "error")} and ${counted(warnings, "warning")}.`;
  if (errors + warnings > 0) throw new SwardError(summary);
  logOf(surroundings).info(summary);
}

async function catalog(
  toolbox: Toolbox,
  output: string | undefined,
  { registry, surroundings }: Inspector,
): Promise<void> {
  if (!output) throw new SwardError("toolbox catalog needs --output FOLDER.");
  const forms = new Map<string, Form>();
  for (const { name, tool, script, hindrance } of toolbox.all()) {
    if (tool && !script && !hindrance) {
      forms.set(
        name,
        formOfTool(tool, await commandOfTool(tool, registry, surroundings.environment)),
      );
    }
  }
  const log = logOf(surroundings);
  const count = writeCatalog(toolbox, {
    folder: resolve(surroundings.folder, output),
    forms,
    report: (place, _, message) => log.warn(placed(place, message)),
  });
  log.info(`Wrote ${counted(count, "tool")} to ${join(output, "index.html")}.`);
}

function logOf({ stderr, environment }: Surroundings): ReturnType<typeof logTo> {
  return logTo(stderr, verbosityFrom(environment));
}
