// The session-file language: the part of the POSIX shell that lines from GRASS's manuals use.
import { SwardError } from "../base/errors.ts";

export type WordPart =
  | { readonly text: string; readonly quoted: boolean }
  | { readonly variable: string; readonly quoted: boolean };

export type Word = readonly WordPart[];

export interface Redirect {
  /** `<<` has the here-document as its target. */
  readonly operator: "<" | "<<" | ">" | ">>" | "2>" | "2>>" | "2>&1" | ">&2";
  target: Word;
}

export interface SimpleCommand {
  readonly line: number;
  readonly assignments: { readonly name: string; readonly value: Word }[];
  readonly words: Word[];
  readonly redirects: Redirect[];
}

export type Pipeline = SimpleCommand[];

/** Pipelines joined by `&&`: each runs only if the one before it succeeded. */
export type Statement = Pipeline[];

export class ScriptSyntaxError extends SwardError {
  override name = "ScriptSyntaxError";

  /** `isIncomplete` says that more lines could still make the text valid. */
  constructor(message: string, readonly line: number, readonly isIncomplete = false) {
    super(message);
  }
}

export const WAY_OUT = "Use sward MAPSET --exec bash SCRIPT, or the TypeScript API.";
