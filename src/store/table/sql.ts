import { DatabaseSync } from "node:sqlite";
import { SwardError } from "../../base/errors.ts";
import { addMathFunctions } from "./math_functions.ts";

/** How long to wait for another program that is using the database. */
const BUSY_MILLISECONDS = 20_000;

/** A string, a quoted name, a comment, or any other single character. */
const TOKEN = /'(?:[^']|'')*'|"(?:[^"]|"")*"|`[^`]*`|\[[^\]]*\]|--[^\n]*|\/\*.*?(?:\*\/|$)|./gs;

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function sqlTokens(text: string): string[] {
  return text.match(TOKEN) ?? [];
}

/** The user's text in brackets, once it is sure that it cannot reach outside them. */
export function oneExpression(text: string, option: string): string {
  const refuse = (cause: string): never => {
    throw new SwardError(`${option}= must be one SQL expression, but ${cause}: ${text}`);
  };
  const expression = text.replace(/[;\s]+$/, "");
  if (expression.includes("\0")) refuse("it holds a zero byte");
  let depth = 0;
  for (const token of sqlTokens(expression)) {
    if (token === ";") refuse('it holds ";"');
    if (/^['"`[]$/.test(token)) refuse(`a ${token} is not closed`);
    if (token.startsWith("/*") && !/^\/\*.*\*\/$/s.test(token)) refuse("a comment is not closed");
    depth += token === "(" ? 1 : token === ")" ? -1 : 0;
    if (depth < 0) break;
  }
  if (depth !== 0) refuse("its brackets do not match");
  return `(${expression}\n)`;
}

export function connect(path: string, { readOnly = false } = {}): DatabaseSync {
  // GRASS's SQLite takes "text" for a string when no column has that name, and scripts rely on it.
  const settings = {
    readOnly,
    enableForeignKeyConstraints: false,
    enableDoubleQuotedStringLiterals: true,
  };
  const database = new DatabaseSync(path, settings);
  database.exec(`PRAGMA busy_timeout = ${BUSY_MILLISECONDS}`);
  addMathFunctions(database);
  return database;
}

export function isSqliteError(error: unknown): error is Error {
  return error instanceof Error && "code" in error && error.code === "ERR_SQLITE_ERROR";
}

/** What SQLite objects to, without the copy of the statement that Deno adds. */
export function sqlCause({ message }: Error): string {
  const cause = message.replace(/^((?:"[^"]*"|[^"])*?) in .* at offset \d+$/s, "$1");
  return cause.includes("\xa0") ? `${cause} (it holds a no-break space)` : cause;
}

/** Runs `action`, and makes what SQLite objects to an error for the user. */
export function explainingSql<T>(action: () => T, subject: string): T {
  try {
    return action();
  } catch (error) {
    if (!isSqliteError(error)) throw error;
    throw new SwardError(`${subject}: ${error.message}.`, { cause: error });
  }
}
