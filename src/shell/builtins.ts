// Words that the shell itself understands.
import { explain, SwardError } from "../base/errors.ts";
import { isFolder } from "../base/files.ts";
import { lazy } from "../base/lazy.ts";
import { parseInteger } from "../base/numbers.ts";
import { resolve } from "../base/paths.ts";
import { chunksOf } from "../base/streams.ts";
import type { Surroundings } from "../session/surroundings.ts";
import { Exit, type Shell } from "./shell.ts";
import { WAY_OUT } from "./syntax.ts";

export type Builtin = (
  args: readonly string[],
  surroundings: Surroundings,
  shell: Shell,
  assigned: Readonly<Record<string, string>>,
) => void | Promise<void>;

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r", "\\": "\\" };

export const BUILTINS: Readonly<Record<string, Builtin>> = {
  echo(args, { stdout }) {
    const count = [...args, ""].findIndex((arg) => !/^-[ne]+$/.test(arg));
    const flags = args.slice(0, count).join("");
    let text = args.slice(count).join(" ");
    if (flags.includes("e")) text = text.replace(/\\([ntr\\])/g, (_, letter) => ESCAPES[letter]);
    stdout.write(flags.includes("n") ? text : `${text}\n`);
  },

  async cat(args, { stdin, stdout, folder, supervisor }) {
    for (const name of args.length ? args : ["-"]) {
      if (/^-./.test(name)) {
        throw new SwardError(`cat's option ${name} is not supported. ${WAY_OUT}`);
      }
      supervisor?.expectLongWork();
      try {
        using file = name === "-" ? undefined : Deno.openSync(resolve(folder, name));
        for (const chunk of chunksOf(file ?? await stdin())) stdout.write(chunk);
      } catch (error) {
        throw explain(error, `Cannot copy "${name}"`);
      }
    }
  },

  cd([name, ...extra], { folder, environment }, shell) {
    if (extra.length) throw new SwardError("cd takes one folder.");
    const path = resolve(folder, name ?? environment("HOME") ?? ".");
    if (!isFolder(path)) throw new SwardError(`There is no folder "${name}".`);
    shell.folder = path;
  },

  pwd(_, { stdout, folder }) {
    stdout.write(`${folder}\n`);
  },

  export(args, _, shell) {
    for (const arg of args) {
      const [, name, value] = /^([A-Za-z_]\w*)(?:=(.*))?$/s.exec(arg) ?? [];
      if (!name) throw new SwardError(`export takes NAME or NAME=value, not "${arg}".`);
      shell.variables.export(name, value);
    }
  },

  unset(args, _, shell) {
    for (const name of args) shell.variables.unset(name);
  },

  /** Session files always stop at the first error, so asking for that is allowed. */
  set(args) {
    const other = args.find((arg) => !/^(-[eo]+|pipefail|errexit)$/.test(arg));
    if (other) throw new SwardError(`set ${other} is not supported. ${WAY_OUT}`);
  },

  exit([status = "0"]) {
    throw new Exit(parseInteger(status) ?? 1);
  },

  quit() {
    throw new Exit(0);
  },

  async toolbox(args, surroundings, shell, assigned) {
    const { runToolbox } = await lazy<typeof import("./toolbox/builtin.ts")>(
      import.meta.resolve("./toolbox/builtin.ts"),
    );
    await runToolbox(args, {
      shell,
      surroundings,
      assigned,
    });
  },

  async help(args, surroundings, shell) {
    await (await import("./help_topics.ts")).showHelp(args, surroundings, shell.session.registry);
  },
};
