// g.parser: reads the arguments of a GRASS script, in Python or in a shell, by the script's header.
import { assignment } from "../base/assignments.ts";
import { explain, SwardError } from "../base/errors.ts";
import { isFile } from "../base/files.ts";
import { basename, resolve } from "../base/paths.ts";
import { decodeText } from "../base/text.ts";
import { helpText } from "../interface/help.ts";
import { interfaceDescription } from "../interface/interface_description.ts";
import { checkRequest, readWords } from "../interface/parser.ts";
import { declarationOfScript } from "../interface/script_header.ts";
import type { Surroundings } from "../session/surroundings.ts";
import type { Interpreter } from "./interpreter.ts";

const PARSED = "@ARGS_PARSED@";
const ENDINGS = new Map([["-n", "\0"], ["-s", "\n"]]);

/** With `-n` or `-s`, prints the arguments. Otherwise runs the script again, with them in its environment. */
export async function parseForScript(
  args: readonly string[],
  surroundings: Surroundings,
  shell: Interpreter,
): Promise<void> {
  const { stdout, stderr, folder, environment } = surroundings;
  const ending = ENDINGS.get(args[0]);
  const [script, ...words] = args.slice(ending ? 1 : 0);
  if (!script || script.startsWith("-")) {
    throw new SwardError("Use: g.parser [-n|-s] SCRIPT ARGUMENT...");
  }
  const path = resolve(folder, script);
  const declaration = declarationOfScript(readScript(path), basename(script));
  const request = readWords(declaration, words);
  if (request.action === "help") return stderr.write(helpText(declaration));
  if (request.action === "describe") return stdout.write(interfaceDescription(declaration));
  if (request.action === "form") {
    throw new SwardError("--ui is not supported for a script. Put it in a toolbox.");
  }

  const { options, flags } = checkRequest(declaration, request);
  const overwrite = request.overwrite || environment("GRASS_OVERWRITE") === "1";
  const texts = Object.entries(declaration.options).map(([name, spec]) => {
    const text = spec.values
      ? `${options[name] ?? ""}`
      : `${request.texts.get(name) ?? spec.default ?? ""}`;
    for (
      const output of spec.writes && !overwrite ? [options[name] ?? []].flat().map(String) : []
    ) {
      if (spec.writes !== "file") {
        shell.session.look((store) => store.checkOutput(spec.writes as "raster", output, false));
      } else if (isFile(resolve(folder, output))) {
        throw new SwardError(`The file "${output}" exists. Use --overwrite to replace it.`);
      }
    }
    return [`opt_${name}`, text];
  });
  const given = [
    ...Object.entries(flags).map(([letter, isSet]) => [`flag_${letter}`, isSet ? "1" : "0"]),
    ...texts,
  ];
  const switches = [
    ...request.overwrite ? [["GRASS_OVERWRITE", "1"]] : [],
    ...request.verbosity === undefined ? [] : [["GRASS_VERBOSE", `${request.verbosity}`]],
  ];
  if (ending) {
    // grass.script reads -n and takes off no quotes; only the lines of -s can reach a shell.
    const lines = [...switches, ...given]
      .map(([name, text]) => ending === "\n" ? assignment(name, text) : `${name}=${text}`);
    return stdout.write([PARSED, ...lines].join(ending) + ending);
  }
  const variables = [
    ...switches,
    ...given.map(([name, text]) => [`GIS_${name.toUpperCase()}`, text]),
  ];
  const isExecutable = ((Deno.statSync(path).mode ?? 0) & 0o111) !== 0;
  await shell.runWords(
    [...isExecutable ? [] : ["bash"], path, PARSED],
    surroundings,
    Object.fromEntries(variables),
  );
}

function readScript(path: string): string {
  try {
    return decodeText(Deno.readFileSync(path));
  } catch (error) {
    throw explain(error, `Cannot read the script "${path}"`);
  }
}
