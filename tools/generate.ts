// Writes what derives from the commands' declarations.
import { dirname } from "node:path";
import { replaceFile } from "../src/base/files.ts";
import { commandIndex } from "./command_index.ts";

const root = dirname(import.meta.dirname!);
replaceFile(`${root}/commands/index.ts`, commandIndex(root));
