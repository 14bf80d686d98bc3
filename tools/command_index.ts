import { listFolder } from "../src/base/files.ts";

const COMMAND_FILE = /^[a-z][a-z0-9]*(\.[a-z0-9]+)+\.ts$/;

/** The text of `commands/index.ts`, from the files that are there. */
export function commandIndex(root: string): string {
  const commands = listFolder(`${root}/commands`).flatMap((folder) =>
    listFolder(`${root}/commands/${folder}`).filter((file) => COMMAND_FILE.test(file))
      .map((file) => ({ name: file.slice(0, -3), path: `${folder}/${file}` }))
  );
  return [
    "// Written by `deno task generate`. It loads no command: a session does that at first use.",
    "",
    "export const COMMAND_FILES: Readonly<Record<string, string>> = {",
    ...commands.map(({ name, path }) => `  "${name}": "${path}",`),
    "};",
    "",
    "export interface Commands {",
    ...commands.map(({ name, path }) => `  "${name}": typeof import("./${path}").default;`),
    "}",
    "",
  ].join("\n");
}
