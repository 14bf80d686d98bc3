import type { Environment } from "../base/environment.ts";
import type { Word } from "./syntax.ts";

/** The word as one text, as in an assignment or a redirection. */
export function expandToText(word: Word, lookup: Environment): string {
  return withHome(word, lookup).map((part) =>
    "text" in part ? part.text : lookup(part.variable) ?? ""
  )
    .join("");
}

/** The arguments that a word becomes: an unquoted variable is split at blanks. */
export function expandToFields(word: Word, lookup: Environment): string[] {
  const fields: string[] = [];
  let current: string | undefined;
  for (const part of withHome(word, lookup)) {
    const text = "text" in part ? part.text : lookup(part.variable) ?? "";
    if ("text" in part || part.quoted) {
      current = (current ?? "") + text;
      continue;
    }
    text.split(/[ \t\n]+/).forEach((piece, index) => {
      if (index > 0 && current !== undefined) fields.push(current);
      if (index > 0) current = undefined;
      if (piece) current = (current ?? "") + piece;
    });
  }
  return current === undefined ? fields : [...fields, current];
}

/** Whether a shell would match the word against the names of files. */
export function isFilePattern(word: Word): boolean {
  const unquoted = word.map((part) => "text" in part && !part.quoted ? part.text : "_").join("");
  return /[*?]/.test(unquoted) && !/[=:]/.test(unquoted);
}

/** Replaces `~` at the start of a word, or of the value in `key=~/file`. */
function withHome(word: Word, lookup: Environment): Word {
  const [first, ...rest] = word;
  if (!first || !("text" in first) || first.quoted || !first.text.includes("~")) return word;
  const home = lookup("HOME");
  const pattern = rest.length ? /^(\w+=)?~(?=\/)/ : /^(\w+=)?~(?=\/|$)/;
  const text = first.text.replace(pattern, (whole, key = "") => home ? key + home : whole);
  return [{ text, quoted: false }, ...rest];
}
