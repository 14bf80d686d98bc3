// The columns that v.dissolve's aggregate options ask for. SQLite computes those of both backends.
import { SwardError } from "../../../base/errors.ts";
import type { NewColumn } from "../../../store/table/edit_table.ts";
import { oneExpression, quoteName, splitList } from "../../../store/table/sql.ts";
import type { Table } from "../../../store/table/table.ts";

export interface Aggregate extends NewColumn {
  readonly sql: string;
  /** A column that `sql` needs in each row: the mean of another, over the row's group. */
  readonly mean?: { readonly of: string; readonly name: string };
}

export interface AggregateRequest {
  readonly columns: string;
  readonly methods?: readonly string[];
  readonly results?: string;
  readonly backend?: "sql" | "univar";
}

const variance = (x: string, mean: string): string => `avg((${x} - ${mean}) * (${x} - ${mean}))`;

const UNIVAR = new Map<string, (x: string, mean: string) => string>([
  ["n", (x) => `count(${x})`],
  ["min", (x) => `min(${x})`],
  ["max", (x) => `max(${x})`],
  ["range", (x) => `max(${x}) - min(${x})`],
  ["mean", (x) => `avg(${x})`],
  ["mean_abs", (x) => `avg(abs(${x}))`],
  ["variance", variance],
  ["stddev", (x, mean) => `sqrt(${variance(x, mean)})`],
  ["coeff_var", (x, mean) => `sqrt(${variance(x, mean)}) / abs(avg(${x}))`],
  ["sum", (x) => `sum(${x} + 0.0)`],
]);
const SYNONYMS = new Map([["count", "n"], ["avg", "mean"], ["coef_var", "coeff_var"]]);
const USUAL = ["n", "min", "max", "mean", "sum"];
const SQL_ONLY = ["total", "group_concat"];

export function aggregatesOf(table: Table, request: AggregateRequest): Aggregate[] {
  const { backend } = request, columns = splitList(request.columns);
  const results = request.results === undefined ? undefined : splitList(request.results).map(named);
  if (!results) {
    const methods = request.methods ?? (backend === "univar" ? [...UNIVAR.keys()] : USUAL);
    return columns.flatMap((column) => methods.map((it) => [column, it]))
      .map(([column, method], i) => byMethod(table, column, method, i, backend));
  }
  const { methods } = request;
  if (results.length !== columns.length || (methods && methods.length !== columns.length)) {
    throw new SwardError(
      `With result_columns=, give one name${methods ? " and one method" : ""} for each of the ` +
        `${columns.length} in aggregate_columns=.`,
    );
  }
  return results.map(({ name, declared }, i) => {
    if (methods) {
      const aggregate = byMethod(table, columns[i], methods[i], i, backend);
      return { ...aggregate, name, declared: declared || aggregate.declared };
    }
    if (backend === "univar" || table.findColumn(columns[i])) {
      throw new SwardError(`"${columns[i]}" needs a method. Give aggregate_methods=.`);
    }
    if (!declared) {
      throw new SwardError(`The result of an SQL expression needs a type, as in "${name} real".`);
    }
    return { name, declared, sql: oneExpression(columns[i], "aggregate_columns") };
  });
}

function named(text: string): NewColumn {
  const [, quoted, bare, declared] = /^(?:"([^"]+)"|([^\s"]+))\s*(.*)$/s.exec(text) ?? [];
  if (declared === undefined) throw new SwardError(`result_columns= has no name in "${text}".`);
  return { name: quoted ?? bare, declared };
}

function byMethod(
  table: Table,
  name: string,
  typed: string,
  index: number,
  backend: AggregateRequest["backend"],
): Aggregate {
  if (name.includes("(") && !table.findColumn(name)) {
    throw new SwardError(`An SQL expression needs result_columns= and no method: ${name}`);
  }
  const column = table.column(name), x = quoteName(column.name);
  const method = SYNONYMS.get(typed.toLowerCase()) ?? typed.toLowerCase();
  const known = [
    ...backend === "sql" ? USUAL : UNIVAR.keys(),
    ...backend === "univar" ? [] : SQL_ONLY,
  ];
  if (!known.includes(method)) {
    throw new SwardError(
      `"${typed}" is no method${backend ? ` of the ${backend} backend` : ""}. ` +
        `Use ${known.join(", ")}.`,
    );
  }
  const isText = column.type === "text" || column.type === "date";
  const givesText = method === "group_concat" || (isText && ["min", "max"].includes(method));
  if (isText && !givesText && method !== "n") {
    throw new SwardError(`Column "${column.name}" holds no numbers, so it has no ${typed}.`);
  }
  const mean = `sward_mean_${index}`, sql = UNIVAR.get(method)?.(x, mean) ?? `${method}(${x})`;
  return {
    name: `${column.name}_${typed}`,
    declared: method === "n" ? "integer" : givesText ? "text" : "double precision",
    sql,
    mean: sql.includes(mean) ? { of: x, name: mean } : undefined,
  };
}
