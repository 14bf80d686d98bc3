import { assignment } from "../../src/base/assignments.ts";
import { SwardError } from "../../src/base/errors.ts";
import { isFile } from "../../src/base/files.ts";
import { basename } from "../../src/base/paths.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { helpText } from "../../src/interface/help.ts";
import { interfaceDescription } from "../../src/interface/interface_description.ts";
import { checkRequest, readWords } from "../../src/interface/parser.ts";
import { exclusive } from "../../src/interface/rules.ts";
import { declarationOfScript } from "../../src/interface/script_header.ts";

const PARSED = "@ARGS_PARSED@";

export default defineCommand({
  name: "g.parser",
  summary:
    "Reads the arguments of a GRASS script, in Python or in a shell, by the script's header.",
  keywords: ["general", "script", "module", "arguments"],
  notes: [
    "The words after the script are its own. Without a flag, the script is run again with " +
    `${PARSED} as its argument, and with GIS_OPT_NAME and GIS_FLAG_LETTER in its environment.`,
  ],
  options: { script: { summary: "Script with a #%module header", required: true } },
  flags: {
    n: "Print the arguments, each ended by a NUL, and run nothing",
    s: "Print the arguments, each on a line, and run nothing",
  },
  rules: [exclusive("-n", "-s")],
  passesRest: true,
  runsOnce: true,
  traits: { isJournalled: false },
  examples: [{ summary: "At the top of a shell script", line: 'g.parser "$0" input=dem' }],

  async run({ options: { script }, flags: { n, s }, rest = [] }, context) {
    const { store, files, stdout, stderr } = context;
    const declaration = declarationOfScript(await files.readText(script), basename(script));
    const request = readWords(declaration, rest);
    if (request.action === "help") return stderr.write(helpText(declaration));
    if (request.action === "describe") return stdout.write(interfaceDescription(declaration));
    if (request.action === "form") {
      throw new SwardError("--ui is not supported for a script. Put it in a toolbox.");
    }

    const { options, flags } = checkRequest(declaration, request);
    for (const warning of request.warnings ?? []) context.log.warn(warning);
    const overwrite = request.overwrite || context.environment("GRASS_OVERWRITE") === "1";
    const texts = Object.entries(declaration.options).map(([name, spec]) => {
      const text = spec.values
        ? `${options[name] ?? ""}`
        : `${request.texts.get(name) ?? spec.default ?? ""}`;
      for (
        const output of spec.writes && !overwrite ? [options[name] ?? []].flat().map(String) : []
      ) {
        if (spec.writes !== "file") store.checkOutput(spec.writes!, output, false);
        else if (isFile(files.resolve(output))) {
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
    if (n || s) {
      const ending = n ? "\0" : "\n";
      // grass.script reads -n and takes off no quotes; only the lines of -s can reach a shell.
      const lines = [...switches, ...given]
        .map(([name, text]) => s ? assignment(name, text) : `${name}=${text}`);
      return stdout.write([PARSED, ...lines].join(ending) + ending);
    }
    const variables = [
      ...switches,
      ...given.map(([name, text]) => [`GIS_${name.toUpperCase()}`, text]),
    ];
    const path = files.resolve(script),
      isExecutable = ((Deno.statSync(path).mode ?? 0) & 0o111) !== 0;
    await context.session.runProgram(
      [...isExecutable ? [] : ["bash"], path, PARSED],
      Object.fromEntries(variables),
    );
  },
});
