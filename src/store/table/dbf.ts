// dBase III tables, which old projects use. They are loaded into SQLite, so that all SQL works.
import type { DatabaseSync } from "node:sqlite";
import { DamagedError } from "../../base/errors.ts";
import { parseNumber } from "../../base/numbers.ts";
import { viewOf } from "../../base/streams.ts";
import { decodeBytes } from "../../base/text.ts";
import { explainingSql, quoteName } from "./sql.ts";

interface Field {
  readonly name: string;
  readonly declared: string;
  readonly isNumber: boolean;
  readonly start: number;
  readonly end: number;
}

const BLOCK_BYTES = 32;
const END_OF_FIELDS = 0x0d;
const DELETED = 0x2a;
const MAX_INTEGER_WIDTH = 11;

export function loadDbf(bytes: Uint8Array, connection: DatabaseSync, table: string): void {
  const damaged = (cause: string): DamagedError =>
    new DamagedError(`the dbf table "${table}"`, cause);
  if (bytes.length < BLOCK_BYTES) throw damaged("it has no header");
  const view = viewOf(bytes);
  const [rowCount, rowsAt, rowBytes] = [
    view.getUint32(4, true),
    view.getUint16(8, true),
    view.getUint16(10, true),
  ];
  if (rowsAt + rowCount * rowBytes > bytes.length) throw damaged("it is cut short");
  const fields = readFields(bytes.subarray(0, rowsAt));
  if (fields.length === 0 || fields.at(-1)!.end > rowBytes) {
    throw damaged("its columns are not valid");
  }
  explainingSql(() => {
    const columns = fields.map(({ name, declared }) => `${quoteName(name)} ${declared}`);
    connection.exec(`CREATE TABLE ${quoteName(table)} (${columns.join(", ")})`);
    const insert = connection.prepare(
      `INSERT INTO ${quoteName(table)} VALUES (${fields.map(() => "?").join(", ")})`,
    );
    connection.exec("BEGIN");
    for (let row = 0, at = rowsAt; row < rowCount; row++, at += rowBytes) {
      if (bytes[at] === DELETED) continue;
      insert.run(...fields.map(({ start, end, isNumber }) => {
        const text = textOf(bytes.subarray(at + start, at + end));
        return isNumber ? parseNumber(text) ?? null : text;
      }));
    }
    connection.exec("COMMIT");
  }, `Cannot load the dbf table "${table}"`);
}

/** In GRASS's dbf driver, `LIKE` and `~` ask whether a text holds the pattern, without its `%`. */
export function withDbfMatching(condition: string): string {
  const QUOTED_OR_MATCH = /'(?:[^']|'')*'|"[^"]*"|(?:\bLIKE|~)\s*'((?:[^']|'')*)'/gi;
  return condition.replace(QUOTED_OR_MATCH, (whole, pattern?: string) => {
    if (pattern === undefined) return whole;
    return ` GLOB '*${pattern.replace(/^%|%$/g, "").replace(/[*?[]/g, "[$&]")}*'`;
  });
}

function readFields(header: Uint8Array): Field[] {
  const fields: Field[] = [];
  for (let at = BLOCK_BYTES; at + BLOCK_BYTES <= header.length; at += BLOCK_BYTES) {
    if (header[at] === END_OF_FIELDS) break;
    const [width, decimals] = [header[at + 16], header[at + 17]];
    const isNumber = "NF".includes(String.fromCharCode(header[at + 11]));
    const isInteger = decimals === 0 && width <= MAX_INTEGER_WIDTH;
    const start = fields.at(-1)?.end ?? 1;
    fields.push({
      name: textOf(header.subarray(at, at + 11)),
      declared: !isNumber ? `varchar(${width})` : isInteger ? "integer" : "double precision",
      isNumber,
      start,
      end: start + width,
    });
  }
  return fields;
}

function textOf(field: Uint8Array): string {
  const end = field.indexOf(0);
  return decodeBytes(end < 0 ? field : field.subarray(0, end)).trim();
}
