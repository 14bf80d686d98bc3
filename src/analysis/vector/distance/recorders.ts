// Where relations are stored: in the first map's table, in a new table, or as connecting lines.
import { SwardError } from "../../../base/errors.ts";
import { FEATURE, FeaturesBuilder } from "../../../geometry/features.ts";
import type { Store } from "../../../store/store.ts";
import {
  createTable,
  type EditableTable,
  type NewColumn,
} from "../../../store/table/edit_table.ts";
import { locateTable } from "../../../store/table/open_table.ts";
import { RowBatcher } from "../../../store/table/row_batcher.ts";
import { quoteName } from "../../../store/table/sql.ts";
import type { Column, SqlValue } from "../../../store/table/table.ts";
import { defaultLink, type VectorWriter } from "../../../store/vector/vector_writer.ts";
import { typedColumn } from "../../../store/table/table_copy.ts";
import type { Relation, Upload } from "./relations.ts";

export interface UploadColumn {
  readonly upload: Upload;
  readonly name: string;
  /** For `to_attr`, the column that is copied. */
  readonly source?: Column;
}

export interface Recorder {
  /** `values` has one for each field. */
  add(relation: Relation, values: SqlValue[]): void;
  finish(): void;
}

const ROWS_PER_BATCH = 4096;

export class TableUpdate implements Recorder {
  /** The rows that were changed. */
  count = 0;
  readonly #sql: string;
  #rows: SqlValue[][] = [];

  constructor(private readonly table: EditableTable, fields: readonly UploadColumn[]) {
    const { key } = table;
    const settings = fields.map(({ name, source }) => {
      const column = table.column(name);
      if (column.name === key) {
        throw new SwardError(`"${key}" ties the rows to the features, so it cannot be filled.`);
      }
      if (source && [source, column].filter(isNumeric).length === 1) {
        throw new SwardError(
          `"${source.name}" is ${source.declared}, which does not fit "${column.name}", ` +
            `which is ${column.declared}.`,
        );
      }
      return `${quoteName(column.name)} = ?`;
    });
    this.#sql = `UPDATE ${table.sqlName} SET ${settings} WHERE ${quoteName(key)} = ?`;
  }

  add({ fromCategory }: Relation, values: SqlValue[]): void {
    // Bound as a real, 7 would be "7.0" in a column of text.
    const bound = [...values, fromCategory].map((it) =>
      Number.isSafeInteger(it) ? BigInt(it as number) : it
    );
    if (this.#rows.push(bound) === ROWS_PER_BATCH) this.finish();
  }

  finish(): void {
    this.count += this.table.runForEach(this.#sql, this.#rows);
    this.#rows = [];
  }
}

function isNumeric({ type }: Column): boolean {
  return type === "integer" || type === "real";
}

/** A row for each pair. With `lines`, it is that map's table. */
export function newTable(
  store: Store,
  name: string,
  fields: readonly UploadColumn[],
  lines?: VectorWriter,
): Recorder {
  const columns: NewColumn[] = [
    ...[...lines ? ["cat"] : [], "from_cat"].map((name) => ({ name, declared: "integer" })),
    ...fields.map(({ name, upload, source }) => {
      const own = upload === "cat" ? "integer" : "double precision";
      return typedColumn({ name, declared: source?.declared ?? own });
    }),
  ];
  const names = columns.map(({ name }) => name.toLowerCase());
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated) {
    throw new SwardError(`The table would have two columns "${repeated}". Name them in column=.`);
  }
  const link = defaultLink(name);
  lines?.addLink(link);
  const address = { ...locateTable(store, link), key: lines && link.key };
  const rows = new RowBatcher(createTable(store, address, columns));
  let count = 0;
  return {
    add({ fromCategory, pair }, values) {
      const category = count++;
      if (!pair) return;
      if (lines) rows.push(category);
      rows.push(fromCategory);
      for (const value of values) rows.push(value);
    },
    finish: () => rows.flush(),
  };
}

/** A line for each pair, or a point where they touch. Categories count the relations from 0. */
export function connectingLines(writer: VectorWriter): Recorder {
  const features = new FeaturesBuilder();
  let count = 0;
  return {
    add({ pair }) {
      const category = count++;
      if (!pair) return;
      const { from, to, distance } = pair;
      features.addVertex(from.spot.x, from.spot.y);
      if (distance > 0) features.addVertex(to.spot.x, to.spot.y);
      features.addCategory(1, category);
      features.endFeature(distance > 0 ? FEATURE.line : FEATURE.point);
    },
    finish: () => void writer.finish(features.finish()),
  };
}
