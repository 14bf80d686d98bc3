// Writes what derives from the commands' declarations.
import { dirname } from "node:path";
import { replaceFile } from "../src/base/files.ts";
import { commandIndex } from "./command_index.ts";

const root = dirname(import.meta.dirname!);
replaceFile(`${root}/commands/index.ts`, commandIndex(root));

// Imported late, since they load the index that was just written.
const { Registry } = await import("../src/session/registry.ts");
const { referencePages } = await import("./reference_pages.ts");
Deno.mkdirSync(`${root}/docs/reference`, { recursive: true });
for (const [name, text] of referencePages(await new Registry().loadAll())) {
  replaceFile(`${root}/docs/reference/${name}`, text);
}
