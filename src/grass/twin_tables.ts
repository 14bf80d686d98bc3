// The tables that a twin has copies of. Those that the tool changes replace their originals in place.
import type { DatabaseSync, SQLOutputValue } from "node:sqlite";
import { ConflictError, SwardError } from "../base/errors.ts";
import { listFolder, readTextIfPresent } from "../base/files.ts";
import { fileVersion } from "../base/open_files.ts";
import { foldName } from "../store/project/names.ts";
import type { Store } from "../store/store.ts";
import { openDatabase } from "../store/table/open_table.ts";
import { RowDigest } from "../store/table/row_digest.ts";
import { digestOfRows, exactQuery, insertRows } from "../store/table/row_transfer.ts";
import { rowsOf } from "../store/table/rows.ts";
import {
  createObject,
  dropObject,
  hasForeignKey,
  readSchema,
  readSequences,
  type Schema,
  type SchemaObject,
  storedColumns,
} from "../store/table/schema.ts";
import { connect, explainingSql } from "../store/table/sql.ts";
import { possibleNames } from "../store/table/statements.ts";
import { isTable, rowSet } from "../store/table/table_change.ts";
import { parseLinks } from "../store/vector/links.ts";
import { TABLE_FOLDER, type Twin } from "./twin.ts";

interface DatabaseCopy {
  /** All of the original's. */
  readonly schema: Schema;
  /** The digest of each table that was copied; a view has none. */
  readonly copied: ReadonlyMap<string, string | undefined>;
  readonly version: string;
}

const DEFINITIONS = "SELECT sql FROM main.sqlite_master WHERE tbl_name = ? COLLATE NOCASE";

export class TwinTables {
  /** By file name. */
  readonly #copies = new Map<string, DatabaseCopy>();

  /** Copies the tables of the twin's vectors and those that `words` name; without words, all. */
  constructor(
    private readonly twin: Twin,
    private readonly store: Store,
    words?: Iterable<string>,
  ) {
    const linked = twin.maps.filter(({ kind }) => kind === "vector")
      .flatMap(({ name }) => tablesOf(twin, name));
    const wanted = words && new Set([...linked, ...words].map(foldName));
    for (const file of databasesIn(store.mapset.path)) {
      const copy = explainingSql(() => this.#copy(file, wanted), `Cannot read ${this.#real(file)}`);
      this.#copies.set(file, copy);
    }
  }

  /** The tables that the twin lacks. */
  get absent(): Set<string> {
    return new Set(
      this.#copies.values().flatMap(({ schema, copied }) =>
        schema.keys().filter((table) => !copied.has(table))
      ),
    );
  }

  /** Whether the tool has made a table that it would have found in the real database. */
  get madeAbsent(): boolean {
    return this.#touchedFiles().some((file) => {
      using twin = connect(this.#inTwin(file), { withMath: false });
      const { schema, copied } = this.#copies.get(file) ?? {};
      return readSchema(twin).keys().some((table) => schema?.has(table) && !copied?.has(table));
    });
  }

  apply(): void {
    for (const file of this.#touchedFiles()) {
      explainingSql(() => this.#apply(file), `Cannot change ${this.#real(file)}`);
    }
  }

  #copy(file: string, wanted: Set<string> | undefined): DatabaseCopy {
    const original = openDatabase(this.store, this.#real(file));
    const { schema, sequences } = original.outline();
    const names = new Set(wanted ? wanted.intersection(schema) : schema.keys());
    for (const name of names) {
      for (const { sql } of schema.get(name)!.filter(leadsElsewhere)) {
        for (const other of possibleNames(sql).intersection(schema)) names.add(other);
      }
    }
    const copied = new Map<string, string | undefined>(), path = this.#inTwin(file);
    Deno.mkdirSync(`${this.twin.mapset.path}/${TABLE_FOLDER}`, { recursive: true });
    {
      using twin = connect(path, { withMath: false });
      twin.exec("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN");
      for (const name of names.values().filter((name) => !isVirtual(schema.get(name)![0]))) {
        // Asked so that a change to its columns, indexes or triggers is a conflict.
        original.rows(DEFINITIONS, [name]).toArray();
        const rows = (query: string) => original.rows(query);
        copied.set(name, makeTable(twin, name, schema.get(name)!, rows, sequences.get(name)));
      }
      twin.exec("COMMIT");
    }
    // So that any write changes its time.
    Deno.utimeSync(path, 0, 0);
    return { schema, copied, version: fileVersion(Deno.statSync(path)) };
  }

  #apply(file: string): void {
    using twin = connect(this.#inTwin(file), { withMath: false });
    const { schema: before, copied = new Map() } = this.#copies.get(file) ?? {};
    const [after, sequences] = [readSchema(twin), readSequences(twin)];
    const changed = [...new Set([...copied.keys(), ...after.keys()])].filter((name) => {
      const [old, now] = [before, after].map((it) => it?.get(name)?.map(({ sql }) => sql).join());
      return old !== now || copied.get(name) !== digestOfTable(twin, name, after.get(name)!);
    });
    if (changed.length === 0) return;
    const original = openDatabase(this.store, this.#real(file));
    original.lock();
    const { sqlite, log } = original;
    log.countOrphans();
    for (const name of changed) {
      if (!copied.has(name) && log.hadTable(name)) throw new ConflictError(`table "${name}"`);
      if (copied.has(name)) {
        log.keepWhole(name);
        dropObject(sqlite, before!.get(name)![0]);
      }
      const objects = after.get(name);
      if (objects && isVirtual(objects[0])) {
        throw new SwardError(`The tool made the virtual table "${name}", which cannot be undone.`);
      }
      if (objects) makeTable(sqlite, name, objects, (it) => rowsOf(twin, it), sequences.get(name));
    }
  }

  #touchedFiles(): string[] {
    return databasesIn(this.twin.mapset.path).filter((file) =>
      fileVersion(Deno.statSync(this.#inTwin(file))) !== this.#copies.get(file)?.version
    );
  }

  #real(file: string): string {
    return `${this.store.mapset.path}/${TABLE_FOLDER}/${file}`;
  }

  #inTwin(file: string): string {
    return `${this.twin.mapset.path}/${TABLE_FOLDER}/${file}`;
  }
}

/** The folded names of the tables that a vector of the twin is linked to. */
export function tablesOf(twin: Twin, vector: string): string[] {
  const text = readTextIfPresent(`${twin.mapset.path}/vector/${vector}/dbln`) ?? "";
  return parseLinks(text, `vector map "${vector}"`).map(({ table }) => foldName(table));
}

/** Makes a table or view with its rows, and then its indexes and triggers. It gives the rows' digest. */
function makeTable(
  target: DatabaseSync,
  name: string,
  objects: readonly SchemaObject[],
  read: (query: string) => Iterable<SQLOutputValue[]>,
  sequence: string | undefined,
): string | undefined {
  const [first, ...others] = objects;
  createObject(target, first);
  let digest: RowDigest | undefined;
  if (isTable({ objects })) {
    const rows = rowSet(target, name, storedColumns(target, name));
    insertRows(read(exactQuery(rows)), target, rows, digest = new RowDigest());
  }
  for (const object of others) createObject(target, object);
  if (sequence !== undefined) {
    target.prepare("DELETE FROM main.sqlite_sequence WHERE name = ?").run(first.name);
    target.prepare("INSERT INTO main.sqlite_sequence VALUES (?, ?)")
      .run(first.name, BigInt(sequence));
  }
  return digest?.toString();
}

function digestOfTable(
  sqlite: DatabaseSync,
  name: string,
  objects: readonly SchemaObject[],
): string | undefined {
  if (!isTable({ objects })) return undefined;
  return digestOfRows(sqlite, rowSet(sqlite, name, storedColumns(sqlite, name)));
}

function databasesIn(mapsetPath: string): string[] {
  return listFolder(`${mapsetPath}/${TABLE_FOLDER}`).filter((it) => /\.(db|sqlite3?)$/.test(it));
}

function leadsElsewhere(object: SchemaObject): boolean {
  return object.type === "view" || object.type === "trigger" || hasForeignKey(object);
}

function isVirtual({ sql }: SchemaObject): boolean {
  return sql.startsWith("CREATE VIRTUAL");
}
