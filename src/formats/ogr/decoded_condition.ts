// where= for a table whose text is still in the code page of the file that it came from.
import type { DatabaseSync } from "node:sqlite";
import type { FieldInfo } from "../../gdal/info.ts";
import { quoteName, sqlTokens } from "../../store/table/sql.ts";
import type { Decoder } from "../text/code_pages.ts";

/**
 * SQL that tests the decoded text as GDAL would: `=` and `ILIKE` ignore case, and `LIKE` does not.
 * `terms` give the fields' values, with text as bytes.
 */
export function decodedCondition(
  condition: string,
  { fields, terms }: { fields: readonly FieldInfo[]; terms: readonly string[] },
  decode: Decoder,
  database: DatabaseSync,
): string {
  database.function("decoded", (bytes) => bytes && decode(bytes as Uint8Array));
  // SQLite has no ILIKE, but calls this for its spare operator MATCH.
  database.function(
    "match",
    (pattern, text) => text === null ? null : Number(likeness(`${pattern}`).test(`${text}`)),
  );
  database.exec("PRAGMA case_sensitive_like = ON");
  const named = fields.map(({ name, type }, i) =>
    `${type === "String" ? `decoded(${terms[i]}) COLLATE NOCASE` : terms[i]} AS ${quoteName(name)}`
  );
  // Every other piece is a string, a quoted name or a comment.
  const pieces = sqlTokens(condition).map((it) => it.length > 1 ? `\0${it}\0` : it).join("").split(
    "\0",
  );
  const test = pieces.map((it, i) => i % 2 ? it : it.replace(/\bILIKE\b/gi, "MATCH")).join("");
  return `EXISTS (SELECT 1 FROM (SELECT ${named}) WHERE ${test})`;
}

function likeness(pattern: string): RegExp {
  const parts = Array.from(
    pattern,
    (it) => it === "%" ? ".*" : it === "_" ? "." : RegExp.escape(it),
  );
  return new RegExp(`^${parts.join("")}$`, "isu");
}
