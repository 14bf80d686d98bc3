import { uniqueWord } from "../../src/base/files.ts";
import { join } from "../../src/base/paths.ts";
import { defineCommand } from "../../src/interface/command.ts";

export default defineCommand({
  name: "g.tempfile",
  summary: "Makes an empty file that lasts as long as the session, and prints its path.",
  keywords: ["general", "script", "temporary"],
  options: {
    pid: { summary: "Process to name the file for", noEffect: "each name is new anyway" },
  },
  flags: { d: "Only print a path, and make no file" },
  traits: { isJournalled: false },
  examples: [{ summary: "A file for a script's rules", line: "g.tempfile pid=1" }],

  run({ flags }, { session }) {
    const path = join(session.temporaryFolder(), uniqueWord());
    if (!flags.d) Deno.writeFileSync(path, new Uint8Array(), { createNew: true, mode: 0o600 });
    return { path };
  },

  print: ({ path }) => [path],
});
