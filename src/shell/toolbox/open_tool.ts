// From a tool's name to its form.
import type { Environment } from "../../base/environment.ts";
import { InterruptedError, SwardError } from "../../base/errors.ts";
import { basename, resolve } from "../../base/paths.ts";
import { MemorySink, sourceOf } from "../../base/streams.ts";
import type { Declaration } from "../../interface/declaration.ts";
import type { Registry } from "../../session/registry.ts";
import { logTo, verbosityFrom } from "../../session/settings.ts";
import type { Surroundings } from "../../session/surroundings.ts";
import { obstaclesOf } from "../../toolbox/answer_findings.ts";
import { placed } from "../../toolbox/findings.ts";
import type { Form } from "../../toolbox/form.ts";
import { readInterfaceDescription } from "../../toolbox/scripts.ts";
import type { Tool } from "../../toolbox/qgm.ts";
import { formOfTool } from "../../toolbox/tool_form.ts";
import { Toolbox, toolboxFolders, type ToolListing } from "../../toolbox/toolbox.ts";
import { type Caller, runFor } from "../forms/caller.ts";

const SECONDS_TO_DESCRIBE = 30;

export function openToolbox(
  named: readonly string[],
  registry: Registry,
  { folder, environment }: Pick<Surroundings, "folder" | "environment">,
): Toolbox {
  // A relative folder stays so in messages, unless `cd` has moved the session.
  const folders = toolboxFolders(named, environment)
    .map((name) => folder === Deno.cwd() ? name : resolve(folder, name));
  return new Toolbox({
    folders,
    environment,
    hasCommand: (name) => registry.has(name, environment),
  });
}

/** Sward's command, unless the tool needs what only GRASS's version of it has. */
export async function commandOfTool(
  tool: Tool,
  registry: Registry,
  environment: Environment,
): Promise<Declaration> {
  const own = await registry.load(tool.module, environment);
  if (obstaclesOf(tool, formOfTool(tool, own)).length === 0) return own;
  return (await registry.inGrass(own, [], environment))?.command ?? own;
}

/** GRASS's own tools are taken on trust, since to ask hundreds of them takes a minute. */
export function markObstacles(
  toolbox: Toolbox,
  registry: Registry,
  environment: Environment,
): Promise<void> {
  return toolbox.markObstacles(async (tool) =>
    registry.hasOwn(tool.module) ? await commandOfTool(tool, registry, environment) : undefined
  );
}

/** A slip in the tool's file is a warning, unless the tool would then do another job. */
export async function openTool(
  toolbox: Toolbox,
  listing: ToolListing,
  caller: Caller,
): Promise<Form> {
  const { name, tool, script, hindrance } = listing;
  if (!tool || hindrance) throw new SwardError(`The tool ${name} is unavailable. ${hindrance}`);
  const command = script
    ? await describeScript(script, caller)
    : await commandOfTool(tool, caller.shell.session.registry, caller.surroundings.environment);
  const form = formOfTool(tool, command, script ? wordsToStart(script) : undefined);
  const obstacles = obstaclesOf(tool, form);
  if (obstacles.length) {
    const causes = obstacles.map((it) => placed(it, it.message));
    throw new SwardError([`The tool ${name} cannot run.`, ...causes].join("\n"));
  }
  const { stderr, environment } = caller.surroundings;
  const log = logTo(stderr, verbosityFrom(environment));
  for (const finding of [...toolbox.findings, ...form.findings]) {
    if (finding.file === tool.file && finding.severity === "error") {
      log.warn(placed(finding, finding.message));
    }
  }
  return form;
}

export async function describeScript(script: string, caller: Caller): Promise<Declaration> {
  const [stdout, stderr] = [new MemorySink(), new MemorySink()];
  const { signal: stopped = new AbortController().signal } = caller.surroundings;
  const signal = AbortSignal.any([stopped, AbortSignal.timeout(1000 * SECONDS_TO_DESCRIBE)]);
  const streams = { stdin: () => sourceOf(""), stdout, stderr, isTerminal: false, signal };
  try {
    await runFor({ ...caller, surroundings: { ...caller.surroundings, ...streams } }, [
      ...wordsToStart(script),
      "--interface-description",
    ]);
    return readInterfaceDescription(stdout.text(), basename(script));
  } catch (error) {
    if (!(error instanceof SwardError) || stopped.aborted) throw error;
    const cause = error instanceof InterruptedError
      ? `It took over ${SECONDS_TO_DESCRIBE} seconds.`
      : stderr.text().trim().split("\n").at(-1) || error.message;
    throw new SwardError(`The script "${script}" did not answer --interface-description. ${cause}`);
  }
}

function wordsToStart(script: string): string[] {
  if ((Deno.statSync(script).mode ?? 0) & 0o111) return [script];
  return [/\.py$/i.test(script) ? "python3" : "bash", script];
}
