import type { EditableTable } from "./edit_table.ts";
import type { SqlValue } from "./table.ts";

const VALUES_PER_STATEMENT = 500;
const STATEMENTS_PER_COMMIT = 200;

/** Fills a table value by value. Many rows go in with each statement, which is several times faster. */
export class RowBatcher {
  readonly #width: number;
  readonly #rowsPerStatement: number;
  #values: SqlValue[] = [];
  #full: SqlValue[][] = [];

  constructor(private readonly table: EditableTable) {
    this.#width = table.columns().length;
    this.#rowsPerStatement = Math.ceil(VALUES_PER_STATEMENT / this.#width);
  }

  push(value: SqlValue): void {
    if (this.#values.push(value) < this.#width * this.#rowsPerStatement) return;
    this.#full.push(this.#values);
    this.#values = [];
    if (this.#full.length === STATEMENTS_PER_COMMIT) this.#insert(this.#full.splice(0));
  }

  flush(): void {
    if (this.#full.length) this.#insert(this.#full.splice(0));
    if (this.#values.length) this.#insert([this.#values.splice(0)]);
  }

  #insert(batches: SqlValue[][]): void {
    const row = `(${Array(this.#width).fill("?").join(",")})`;
    const rows = Array(batches[0].length / this.#width).fill(row).join(",");
    this.table.runForEach(`INSERT INTO ${this.table.sqlName} VALUES ${rows}`, batches);
  }
}
