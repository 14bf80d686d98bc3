// sward demo
import { fileURLToPath } from "node:url";
// The package is read as files. This import makes Deno fetch it.
import "npm:us-atlas@3.0.1/package.json" with { type: "json" };
import { SwardError } from "../base/errors.ts";
import { isFile, listFolder } from "../base/files.ts";
import { dirname, join, resolve } from "../base/paths.ts";
import { quoteWord } from "../base/quote.ts";
import { createAt } from "../session/projects.ts";
import { Session } from "../session/session.ts";
import { logTo, verbosityFrom } from "../session/settings.ts";
import { findMapset, isProject } from "../store/project/mapset.ts";
import { Interpreter } from "./interpreter.ts";
import { parseSubcommand } from "./subcommand_arguments.ts";
import type { Terminal } from "./terminal.ts";

const SCRIPT = "demo.gis";
const CRS = "EPSG:5070";

export default async function demoProgram(
  args: readonly string[],
  terminal: Terminal,
): Promise<number> {
  const ownStreams = terminal.surroundings;
  const [name = "sward-demo"] = parseSubcommand(
    {
      name: "sward demo",
      summary: "Runs the main job on real data, and leaves its project and files to look at.",
      operands: { "[folder]": "where to work; sward-demo if not given" },
      options: {},
    },
    args,
    ownStreams.stdout,
  ).operands;
  const folder = resolve(ownStreams.folder, name);
  // The demo overwrites its own results, so it keeps out of any folder that is not its own.
  if (listFolder(folder).length > 0 && !isFile(join(folder, SCRIPT))) {
    throw new SwardError(`"${name}" is not empty. Name a new folder: sward demo FOLDER`);
  }
  const script = Deno.readTextFileSync(new URL(`../../examples/${SCRIPT}`, import.meta.url));
  Deno.mkdirSync(folder, { recursive: true });
  Deno.writeTextFileSync(join(folder, SCRIPT), script);

  const log = logTo(ownStreams.stderr, verbosityFrom(ownStreams.environment));
  const project = join(folder, "usa");
  using session = Session.open(
    isProject(project) ? findMapset(project) : await createAt(project, CRS),
    log,
    { supervisor: terminal.watchdog },
  );
  const shell = new Interpreter(session, folder, { ownStreams });
  const atlas = dirname(fileURLToPath(import.meta.resolve("npm:us-atlas@3.0.1/package.json")));
  shell.variables.set("ATLAS", atlas);
  session.setVariable("OVERWRITE", "1");
  await terminal.interruptibly((surroundings) => shell.runScript(script, surroundings, SCRIPT));
  log.info(
    `The commands, map and VTK files are in ${name}. To go on: sward ${
      quoteWord(join(name, "usa"))
    }`,
  );
  return 0;
}
