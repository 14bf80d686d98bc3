import { DatabaseSync } from "node:sqlite";
import { SwardError } from "../../base/errors.ts";
import { MAX_BUSY_SECONDS } from "../commit/waiting.ts";
import { addMathFunctions } from "./math_functions.ts";

/** A string, a quoted name, a comment, or any other single character. */
const TOKEN = /'(?:[^']|'')*'|"(?:[^"]|"")*"|`[^`]*`|\[[^\]]*\]|--[^\n]*|\/\*.*?(?:\*\/|$)|./gs;

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function quoteText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export function sqlTokens(text: string): string[] {
  return text.match(TOKEN) ?? [];
}

/** The items between those commas that are outside brackets and quotes. */
export function splitList(text: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const token of sqlTokens(text)) {
    depth += token === "(" ? 1 : token === ")" ? -1 : 0;
    if (token === "," && depth === 0) parts.push("");
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim());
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

export function connect(
  path: string,
  { readOnly = false, withMath = true, busyMilliseconds = MAX_BUSY_SECONDS * 1000 } = {},
): DatabaseSync {
  // GRASS's SQLite takes "text" for a string when no column has that name, and scripts rely on it.
  const settings = {
    readOnly,
    enableForeignKeyConstraints: false,
    enableDoubleQuotedStringLiterals: true,
  };
  const database = new DatabaseSync(path, settings);
  // On macOS a plain fsync leaves the data in the drive's cache.
  database.exec(`PRAGMA busy_timeout = ${busyMilliseconds}; PRAGMA fullfsync = ON`);
  if (withMath) addMathFunctions(database);
  return database;
}

export function isSqliteError(error: unknown): error is Error {
  return error instanceof Error && "code" in error && error.code === "ERR_SQLITE_ERROR";
}

export function isBusyError(error: unknown): error is Error {
  return isSqliteError(error) && error.message.startsWith("database is locked");
}

/** Whether rows or names clash with those that the database has. */
export function isConstraintError(error: unknown): error is Error {
  return isSqliteError(error) && /constraint failed|already/.test(error.message);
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
    throw new SwardError(`${subject}: ${sqlCause(error)}.`, { cause: error });
  }
}
