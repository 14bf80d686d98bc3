// Keeping a command's secrets out of what is recorded and said, and getting them back for a replay.
import { SwardError } from "../base/errors.ts";
import type { Log } from "../base/log.ts";
import {
  HIDDEN,
  hideInMessage,
  hideInScript,
  hidingInto,
  type OptionFinder,
  type Replacer,
  replaceSecrets,
} from "../base/secrets.ts";
import { nearest } from "../base/suggest.ts";
import { type Declaration, takesSecrets } from "./declaration.ts";
import { optionNamesFor, type Request, wordsOf } from "./parser.ts";

/** The secrets of one run of a command. */
export class Secrets {
  readonly #known = new Set<string>();

  constructor(private readonly command: Declaration, private readonly request: Request) {
    this.#replaced(hidingInto(this.#known));
  }

  /** The request as it is now, for the journal and histories. */
  get recordedWords(): string[] {
    return wordsOf(this.#replaced(() => HIDDEN));
  }

  /** The request with each secret that a record left out taken from the environment. */
  revealed(environment: (name: string) => string | undefined): Request {
    const missing = new Set<string>();
    const request = this.#replaced((text, name) => {
      if (text !== HIDDEN) return text;
      const variable = `SWARD_SECRET_${name.toUpperCase().replace(/\W/g, "_")}`;
      const secret = environment(variable);
      if (secret) this.#known.add(secret);
      else missing.add(variable);
      return secret || text;
    });
    if (missing.size === 0) return request;
    throw new SwardError(
      `"${HIDDEN}" stands for a secret that was not recorded. ` +
        `Put the secret in its place, or set ${[...missing].join(" and ")}.`,
    );
  }

  hideInLog(log: Log): Log {
    const hiding = (say: (text: string) => void) => (text: string): void =>
      say(hideInMessage(text, this.#known));
    return { warn: hiding(log.warn), info: hiding(log.info), detail: hiding(log.detail) };
  }

  /** Changes the error itself, since its class tells callers what happened. */
  hideInError(error: unknown): unknown {
    if (!(error instanceof Error)) return error;
    for (const key of ["stack", "message"] as const) {
      const value = hideInMessage(error[key] ?? "", this.#known);
      if (value !== error[key]) Reflect.defineProperty(error, key, { value, writable: true });
    }
    this.hideInError(error.cause);
    return error;
  }

  #replaced(replace: Replacer): Request {
    const texts = new Map<string, string>();
    for (const [name, text] of this.request.texts) {
      const { isSecret } = this.command.options[name] ?? {};
      texts.set(name, isSecret ? replace(text, name) : replaceSecrets(name, text, replace));
    }
    return { ...this.request, texts };
  }
}

interface Commands {
  names(): Iterable<string>;
  load(name: string): Promise<Declaration>;
}

/** As `hideInScript`, and with the commands' own rules for shortened and misspelt options. */
export async function hideInTyped(
  text: string,
  commands: Commands,
): Promise<string> {
  const names = [...commands.names()];
  const declarations = new Map<string, Declaration>();
  for (const word of new Set(text.match(/(?<![^\s;|&])\w+\.[\w.]+(?=\s)/g))) {
    const name = names.includes(word) ? word : nearest(word, names);
    if (name !== undefined) declarations.set(word, await commands.load(name));
  }
  const findOption: OptionFinder = (name, key) => {
    const command = declarations.get(name);
    if (!command) return undefined;
    const all = Object.keys(command.options);
    const found = key === undefined ? [] : key ? optionNamesFor(command, key) : all.slice(0, 1);
    if (found.length === 1) {
      return { name: found[0], isSecret: command.options[found[0]]?.isSecret ?? false };
    }
    // What the parser will refuse may have been meant for any option.
    if (takesSecrets(command)) return { name: key ?? "", isSecret: true };
    const meant = key && nearest(key, all);
    return meant ? { name: meant, isSecret: false } : undefined;
  };
  return hideInScript(text, findOption);
}
