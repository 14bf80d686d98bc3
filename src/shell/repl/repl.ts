import { SwardError } from "../../base/errors.ts";
import { readTextIfPresent } from "../../base/files.ts";
import { explainExhaustion } from "../../base/memory.ts";
import { VERSION } from "../../base/version.ts";
import { hideInTyped } from "../../interface/secrets.ts";
import { findMask, findVolumeMask } from "../../store/project/masks.ts";
import type { Interpreter } from "../interpreter.ts";
import { rememberMapset, saveUserState, userStatePath } from "../last_mapset.ts";
import { parseScript } from "../script_parser.ts";
import { Exit } from "../shell.ts";
import { ScriptSyntaxError, type Statement } from "../syntax.ts";
import type { Terminal } from "../terminal.ts";
import { complete } from "./completion.ts";

const HISTORY_LINES = 5000;
/** Stands for a line end in a command of several lines, so that it is kept and edited as one. */
const LINE_END = "␤";

/** Reads and runs commands until `exit` or Ctrl-D, and gives the exit status. */
export async function runRepl(
  shell: Interpreter,
  terminal: Terminal,
  { remember, greets, beforeCommand }: {
    remember: boolean;
    greets: boolean;
    beforeCommand(): void;
  },
): Promise<number> {
  const { stderr } = terminal.surroundings;
  const editor = await terminal.lineEditor();
  if (greets) {
    stderr.write(
      `Sward ${VERSION} in ${shell.session.mapset.path}\nType help for the commands, and exit to leave.\n`,
    );
  }

  /** The file has no secrets, but this session can still recall its own lines whole. */
  const asTyped = new Map<string, string>();

  const addToHistory = async (text: string): Promise<void> => {
    const typed = text.replace(/\n+$/, "");
    const kept = (await hideInTyped(typed, shell.session.registry)).replaceAll("\n", LINE_END);
    asTyped.set(kept, typed.replaceAll("\n", LINE_END));
    saveHistory([kept, ...readHistory().filter((line) => line !== kept)]);
  };

  /** Undefined at the end of input. */
  const readStatements = async (): Promise<Statement[] | undefined> => {
    let text = "";
    try {
      for (;;) {
        const history = readHistory().map((line) => asTyped.get(line) ?? line);
        const typed = await editor.read(text ? "... " : promptFor(shell), {
          history,
          complete: (it) => complete(text + it.replaceAll(LINE_END, "\n"), shell),
        });
        if (typed === "interrupt" || typed === "end") {
          return typed === "end" && !text ? undefined : [];
        }
        text += `${typed.line.replaceAll(LINE_END, "\n")}\n`;
        try {
          if (!/(^|[^\\])(\\\\)*\\$/.test(typed.line)) return parseScript(text);
        } catch (error) {
          if (!(error instanceof ScriptSyntaxError && error.isIncomplete)) throw error;
        }
      }
    } finally {
      // What was mistyped or given up is recalled too, to be mended.
      if (text.trim()) await addToHistory(text);
    }
  };

  for (let remembered;;) {
    if (remember && remembered !== shell.session.mapset) {
      rememberMapset(remembered = shell.session.mapset);
    }
    try {
      const statements = await readStatements();
      if (!statements) return 0;
      await terminal.interruptibly((surroundings) =>
        shell.runStatements(statements, surroundings, beforeCommand)
      );
    } catch (error) {
      if (error instanceof Exit) return error.status;
      terminal.report(explainExhaustion(error));
      if (editor.dropPending()) stderr.write("The lines that were pasted after it were not run.\n");
    }
    if ((terminal.watchdog.lastSignal ?? "SIGINT") !== "SIGINT") return 1;
  }
}

function promptFor({ session, variables }: Interpreter): string {
  const paint = (code: number, text: string): string =>
    Deno.noColor ? text : `\x1b[${code}m${text}\x1b[0m`;
  let masks: string[] = [];
  try {
    masks = session.look(
      (store) => [...findMask(store) ? ["MASK"] : [], ...findVolumeMask(store) ? ["3D MASK"] : []],
      (name) => variables.getExported(name),
    );
  } catch (error) {
    // The next command will report it, and the user needs a prompt to mend it.
    if (!(error instanceof SwardError)) throw error;
  }
  const { projectName, name } = session.mapset;
  return `${paint(32, `${projectName}/${name}`)}${
    masks.map((mask) => ` ${paint(33, `[${mask}]`)}`).join("")
  } > `;
}

/** Newest first. It is read for each line, so that sessions that run side by side share it. */
function readHistory(): string[] {
  try {
    return readTextIfPresent(userStatePath("history"))?.split("\n").filter(Boolean).reverse() ?? [];
  } catch {
    return [];
  }
}

function saveHistory(lines: readonly string[]): void {
  saveUserState("history", `${lines.slice(0, HISTORY_LINES).reverse().join("\n")}\n`);
}
