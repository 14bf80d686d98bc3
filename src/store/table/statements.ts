// Whole SQL statements as users write them.
import { SwardError } from "../../base/errors.ts";
import { foldName } from "../project/names.ts";

/** A string, a quoted name, a comment, a word, or any other character but a space. */
const TOKEN =
  /(?:'[^']*')+|(?:"[^"]*")+|`[^`]*`|\[[^\]]*\]|--[^\n]*|\/\*.*?(?:\*\/|$)|[\w$\x80-\uffff]+|\S/gs;

export interface SqlStatement {
  readonly sql: string;
  /** The line of the script on which it starts. */
  readonly line: number;
}

function tokensOf(sql: string): IteratorObject<RegExpExecArray> {
  return sql.matchAll(TOKEN).filter(([text]) => !/^(--|\/\*)/.test(text));
}

/** The statement's tokens, in lower case. */
export function wordsOf(sql: string): string[] {
  return tokensOf(sql).map(([text]) => foldName(text)).toArray();
}

/** The first word, in lower case. */
export function verbOf(sql: string): string {
  const [first] = tokensOf(sql);
  return foldName(first?.[0] ?? "");
}

/** For an ALTER TABLE statement. */
export function addsColumn(sql: string): boolean {
  const words = wordsOf(sql);
  return words[words[3] === "." ? 5 : 3] === "add";
}

/** The statements of a script, none of them empty. */
export function splitStatements(script: string): SqlStatement[] {
  if (script.includes("\0")) throw new SwardError("SQL cannot hold a zero byte.");
  const statements: SqlStatement[] = [];
  let words: string[] = [], start = 0, end = 0, line = 1;
  for (const { 0: text, index } of tokensOf(script)) {
    if (text !== ";" || isInsideTrigger(words)) {
      if (words.length === 0) {
        line += script.slice(start, index).split("\n").length - 1;
        start = index;
      }
      words.push(text);
      end = index + text.length;
    } else if (words.length) {
      statements.push({ sql: script.slice(start, end), line });
      words = [];
    }
  }
  return words.length ? [...statements, { sql: script.slice(start, end), line }] : statements;
}

/** The body of a trigger holds statements of its own. */
function isInsideTrigger(words: readonly string[]): boolean {
  return /^create (temp\w* )?trigger\b/i.test(words.slice(0, 3).join(" ")) &&
    !/^; end$/i.test(words.slice(-2).join(" "));
}

/** All that could be the name of a table in this SQL, folded. SQLite takes a string for one too. */
export function possibleNames(sql: string): Set<string> {
  return new Set(
    tokensOf(sql).map(([text]) => {
      const [quote] = text;
      const isQuoted = "'\"`[".includes(quote);
      return foldName(isQuoted ? text.slice(1, -1).replaceAll(quote + quote, quote) : text);
    }),
  );
}

/** Parts a condition from the ORDER BY or LIMIT that scripts often put after it. */
export function splitOrdering(where: string): { condition: string; ordering: string } {
  let depth = 0;
  for (const { 0: text, index } of tokensOf(where)) {
    depth += text === "(" ? 1 : text === ")" ? -1 : 0;
    if (depth === 0 && /^(order|limit)$/i.test(text)) {
      return { condition: where.slice(0, index), ordering: where.slice(index) };
    }
  }
  return { condition: where, ordering: "" };
}

/** The start of a statement on one line, for a message. */
export function excerptOf(sql: string): string {
  const MAX_LENGTH = 100;
  const text = sql.trim().replace(/\s+/g, " ");
  return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}...` : text;
}
