import { assignment } from "../../src/base/assignments.ts";
import { GRASS_VERSION, VERSION } from "../../src/base/version.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { standard } from "../../src/interface/standard_options.ts";

export default defineCommand({
  name: "g.version",
  summary: "Prints the version of Sward, and of the GRASS whose answers it gives.",
  keywords: ["general", "about", "release", "licence"],
  notes: ["Scripts test version= to learn what GRASS can do, so that key holds GRASS's version."],
  options: { format: standard.format },
  flags: {
    c: "Add the licence",
    r: "Add the version of GRASS's library that Sward follows",
    e: "Add the versions of Deno and SQLite",
    g: "Print as key=value",
  },
  unsupported: { flags: "xb" },
  examples: [{ summary: "For a script", line: "g.version -g" }],

  async run({ flags }) {
    return {
      version: GRASS_VERSION,
      sward_version: VERSION,
      build_platform: Deno.build.target,
      ...flags.c && { license: "MIT" },
      ...flags.r && { libgis_revision: GRASS_VERSION },
      ...flags.e && { deno: Deno.version.deno, sqlite: await sqliteVersion() },
    };
  },

  print(facts, { options, flags }) {
    if (flags.g || options.format === "shell") {
      return Object.entries(facts).map(([key, value]) => assignment(key, value));
    }
    const asked = Object.entries(facts).slice(3).map((it) => it.join(": "));
    return [`Sward ${VERSION} (follows GRASS ${GRASS_VERSION})`, ...asked];
  },
});

async function sqliteVersion(): Promise<string> {
  using database = new (await import("node:sqlite")).DatabaseSync(":memory:");
  return String(database.prepare("SELECT sqlite_version() AS version").get()?.version);
}
