// Decides the table of a point file from what its columns hold.
import { SwardError } from "../../base/errors.ts";
import type { Log } from "../../base/log.ts";
import type { NewColumn } from "../../store/table/edit_table.ts";
import type { SqlValue } from "../../store/table/table.ts";
import type { DelimitedReader } from "../delimited/reader.ts";
import { type DecimalMark, isMissingText, numberInStyle } from "../text/number_text.ts";
import { excerpt, LineError } from "../text/text_input.ts";
import {
  type ColumnFacts,
  columnNames,
  declarationOf,
  type DeclaredColumn,
  type ValueKind,
} from "./point_columns.ts";

export interface PlannedColumn extends NewColumn {
  /** Its place in the file, from 0. */
  readonly source: number;
  readonly kind: ValueKind;
  readonly mark: DecimalMark;
}

interface Evidence {
  readonly name: string;
  readonly rows: DelimitedReader;
  readonly facts: readonly ColumnFacts[];
  /** The columns of coordinates and categories, which are known to be numbers. */
  readonly numeric: readonly number[];
  readonly cat?: number;
  readonly decimal?: DecimalMark;
  readonly log: Log;
}

export function planColumns(
  evidence: Evidence,
  declared: readonly DeclaredColumn[] | undefined,
  taken: readonly string[],
): PlannedColumn[] {
  const { facts, rows: { header }, log } = evidence;
  if (declared) return declared.map((column, source) => checkDeclared(column, source, evidence));
  // A separator at the end of each line makes no column in a file that names its columns.
  const sources = [...facts.keys()].filter((at) => !header || header[at] || facts[at].longest > 0);
  const readings = sources.map((source) => infer(source, evidence));
  const given = header && sources.map((source) => header[source]);
  const names = columnNames(readings.map(({ kind }) => kind), given, taken);
  return sources.map((source, index) => {
    const [name, { kind, mark }] = [names[index], readings[index]];
    if (given?.[index] && given[index] !== name) {
      log.info(`The column ${excerpt(given[index])} is named ${name} in the table.`);
    }
    const { zeroLed, text, numbers, texts } = facts[source];
    if (text && numbers > texts) {
      const word = excerpt(text.text);
      log.warn(
        `${name} is mostly numbers, but is made text since line ${text.line} has ${word}.`,
      );
    }
    if (zeroLed && kind !== "text" && !evidence.numeric.includes(source)) {
      const digits = excerpt(zeroLed.text);
      log.warn(
        `${name} holds numbers, so ${digits} loses its zeros. To keep them, give it a text type in columns=.`,
      );
    }
    return { name, declared: declarationOf(kind, facts[source]), source, kind, mark };
  });
}

export function sqlValue(text: string, { kind, mark }: PlannedColumn): SqlValue {
  if (text === "") return null;
  if (kind === "text") return text;
  const plain = mark === "point" ? Number(text) : Number.NaN;
  const value = plain === plain
    ? plain
    : isMissingText(text)
    ? null
    : numberInStyle(text, { mark, isGrouped: true })!;
  const isLong = kind === "integer" && value !== null && !Number.isSafeInteger(value);
  return isLong && /^[+-]?\d+$/.test(text) ? BigInt(text) : value;
}

/** Without a header, a column is what GRASS makes of it, but for decimal commas. */
function infer(source: number, evidence: Evidence): { kind: ValueKind; mark: DecimalMark } {
  const { rows, numeric, decimal } = evidence;
  const facts = evidence.facts[source];
  const text = { kind: "text", mark: "point" } as const;
  if (facts.text || facts.overlong) return text;
  if (!numeric.includes(source)) {
    if (facts.missing && !(rows.header && facts.numbers > 0)) return text;
    if (facts.zeroLed && rows.header) return text;
    const isAsInGrass = !rows.header && !decimal && rows.style.mark !== "comma" &&
      (rows.dialect.separators === "|" || rows.style.mark === "point");
    // Digits with only plain spaces between them are more often a code than a number.
    const isCode = facts.localized?.text.includes(" ") && !facts.pointOnly && !facts.commaOnly;
    if (facts.localized && (isAsInGrass || isCode)) return text;
    if (facts.pointOnly && facts.commaOnly) return text;
    if (decimal && (decimal === "point" ? facts.commaOnly : facts.pointOnly)) return text;
  }
  const mark = markOf(facts, evidence);
  return { kind: facts.fraction[mark] && source !== evidence.cat ? "real" : "integer", mark };
}

function markOf(facts: ColumnFacts, { rows, decimal }: Evidence): DecimalMark {
  if (decimal) return decimal;
  if (facts.pointOnly || facts.commaOnly) return facts.pointOnly ? "point" : "comma";
  const { mark = "point", isGrouped } = rows.style;
  const doubtful = facts.twoWays[mark === "point" ? "comma" : "point"];
  if (doubtful && !isGrouped) throw rows.ambiguity(doubtful.text, doubtful.line);
  return mark;
}

function checkDeclared(column: DeclaredColumn, source: number, evidence: Evidence): PlannedColumn {
  const { name, declared, type } = column;
  const facts = evidence.facts[source];
  if (source === evidence.cat && type !== "integer") {
    throw new SwardError(`${name} holds the categories, so columns= must give it an integer type.`);
  }
  if (type !== "integer" && type !== "real") {
    const limit = Number(/\((\d+)\)/.exec(declared)?.[1] ?? Infinity);
    if (facts.longest > limit && facts.text) {
      throw new SwardError(
        `columns= gives ${name} the type ${declared}, but it needs room for ${facts.longest} bytes.`,
      );
    }
    return { name, declared, source, kind: "text", mark: "point" };
  }
  const mark = facts.text ? "point" : markOf(facts, evidence);
  const otherMark = evidence.numeric.includes(source)
    ? undefined
    : mark === "point"
    ? facts.commaOnly
    : facts.pointOnly;

  const misfit = facts.text ?? otherMark ??
    (type === "integer" ? facts.fraction[mark] ?? facts.overlong : undefined);
  if (!misfit) return { name, declared, source, kind: type, mark };
  const value = excerpt(misfit.text);
  throw new LineError(
    evidence.name,
    misfit.line,
    `column ${source + 1} holds ${value}, but columns= gives ${name} the type ${declared}.`,
  );
}
