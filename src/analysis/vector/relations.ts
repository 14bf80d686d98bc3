// What another layer says of each category: the areas beside it, and the rows that it shares.
import { FEATURE, featureName } from "../../geometry/features.ts";
import type { Topology } from "../../geometry/topology.ts";
import { quoteName } from "../../store/table/sql.ts";
import type { SqlValue, Table } from "../../store/table/table.ts";
import { categoriesOf, type MeasuredMap, NO_CATEGORY } from "./measures.ts";

/**
 * The categories in `areaLayer` to the left and right of each category's boundaries. A side that
 * has several is null, as are both sides of what is no boundary.
 */
export function sidesOf(
  survey: MeasuredMap,
  { left, right, areaOfIsle, centroidOf }: Topology,
  areaLayer: number,
): Map<number, (number | null)[]> {
  const areaSurvey = { ...survey, layer: areaLayer };
  const categoriesBeside = (side: number): number[] => {
    const area = side < 0 ? areaOfIsle[-side - 1] : side;
    const centroid = area && centroidOf[area - 1];
    return centroid ? categoriesOf(areaSurvey, centroid - 1) : [NO_CATEGORY];
  };
  const [lefts, rights] = [left, right].map((sides) =>
    gather(
      survey,
      (i) => survey.features.types[i] === FEATURE.boundary ? categoriesBeside(sides[i]) : [],
    )
  );
  const only = (found: Set<number>): number | null => found.size === 1 ? [...found][0] : null;
  return new Map(
    Array.from(lefts, ([category, found]) => [category, [found, rights.get(category)!].map(only)]),
  );
}

export interface RelatedValues {
  /** Null where no row answers, or several do. */
  readonly values: Map<number, SqlValue[]>;
  readonly type: "integer" | "real" | "text";
  /** The number of categories that several rows answer for. */
  readonly ambiguous: number;
}

/** For each category, a column or aggregate over the rows that its features have in `layer`. */
export function queryLayer(
  survey: MeasuredMap,
  table: Table,
  layer: number,
  column: string,
): RelatedValues {
  const term = table.columnOrExpression(column, "query_column");
  const sql = `SELECT ${term}, typeof(${term}) FROM ${table.sqlName}
    WHERE ${quoteName(table.key)} IN (SELECT value FROM json_each(?)) LIMIT 2`;
  table.prepare(sql);
  const other = { ...survey, layer };
  const keysOf = gather(survey, (i) => categoriesOf(other, i).filter((it) => it !== NO_CATEGORY));
  const values = new Map<number, SqlValue[]>(), types = new Set<SqlValue>();
  let ambiguous = 0;
  for (const [category, keys] of keysOf) {
    const rows = keys.size ? [...table.query(sql, [JSON.stringify([...keys])])] : [];
    if (rows.length === 1) types.add(rows[0][1]);
    if (rows.length > 1 && category !== NO_CATEGORY) ambiguous++;
    values.set(category, [rows.length === 1 ? rows[0][0] : null]);
  }
  const type = (["text", "real"] as const).find((type) => types.has(type)) ?? "integer";
  return { values, type, ambiguous };
}

/** For each category, all that `numbersOf` gives for its features. */
function gather(
  survey: MeasuredMap,
  numbersOf: (feature: number) => number[],
): Map<number, Set<number>> {
  const gathered = new Map<number, Set<number>>();
  survey.features.types.forEach((type, i) => {
    if (!survey.types.includes(featureName(type))) return;
    const numbers = numbersOf(i);
    for (const category of categoriesOf(survey, i)) {
      const found = gathered.getOrInsert(category, new Set());
      for (const number of numbers) found.add(number);
    }
  });
  return gathered;
}
