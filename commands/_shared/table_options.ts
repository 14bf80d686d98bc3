// What the commands on tables and databases share.
import { SwardError } from "../../src/base/errors.ts";
import { exists } from "../../src/base/files.ts";
import type { Sink } from "../../src/base/streams.ts";
import type { Context } from "../../src/interface/context.ts";
import type { OptionSpecs } from "../../src/interface/declaration.ts";
import { standard } from "../../src/interface/standard_options.ts";
import {
  gatherRecords,
  type Records,
  type RowLayout,
  writeRows,
} from "../../src/reports/table/row_report.ts";
import { DEFAULT_DATABASE } from "../../src/store/project/mapset.ts";
import { mapsetConnection } from "../../src/store/table/database.ts";
import { dropTable } from "../../src/store/table/edit_table.ts";
import {
  type Database,
  hasTable,
  locateTable,
  openTable,
  type TableAddress,
} from "../../src/store/table/open_table.ts";
import type { Query } from "../../src/store/table/query.ts";
import type { Table } from "../../src/store/table/table.ts";

export const ownLayer = {
  map: { ...standard.vectorInput, summary: "Vector map of the current mapset" },
  layer: { ...standard.layer, layerOf: "map" },
} as const satisfies OptionSpecs;

export const databaseOptions = {
  driver: { summary: "Kind of database, if not the mapset's", values: ["sqlite", "dbf"] },
  database: { summary: "SQLite file or folder of dbf files, if not the mapset's" },
} as const satisfies OptionSpecs;

export const rowOptions = {
  vertical_separator: { summary: "A line to print after each record, when they are vertical" },
  null_value: { summary: "Text to print for NULL" },
} as const satisfies OptionSpecs;

export const plainOrJson = { ...standard.format, values: ["plain", "json"] } as const;

interface DatabaseChoice {
  readonly driver?: string;
  readonly database?: string;
}

const USUAL_DATABASES: Readonly<Record<string, string>> = {
  sqlite: DEFAULT_DATABASE,
  dbf: "$GISDBASE/$LOCATION_NAME/$MAPSET/dbf/",
};

/** The driver and database as a link holds them. */
export function connectionFrom(options: DatabaseChoice, { store, files }: Context) {
  const own = mapsetConnection(store);
  const driver = options.driver ?? own.driver;
  const typed = options.database;
  if (typed === undefined) {
    return { driver, database: driver === own.driver ? own.database : USUAL_DATABASES[driver] };
  }
  return { driver, database: typed.startsWith("$") ? typed : files.resolve(typed) };
}

export function databaseFrom(options: DatabaseChoice, context: Context): Database {
  const { driver, path } = locateTable(context.store, {
    table: "",
    ...connectionFrom(options, context),
  });
  return { driver, path };
}

/** As `databaseFrom`, but one that the user names must exist. */
export function existingDatabase(options: DatabaseChoice, context: Context): Database {
  const database = databaseFrom(options, context);
  if (options.database === undefined || exists(database.path)) return database;
  throw new SwardError(`There is no database ${database.path}.`);
}

/** Streams the rows as text, unless JSON or a program wants them as the result. */
export function deliverRows(
  query: Query,
  { format, ...layout }: Omit<RowLayout, "format"> & { format: RowLayout["format"] | "json" },
  sink: Sink | undefined,
  { work }: Context,
): Promise<Records> {
  if (format === "json" || !sink) return gatherRecords(query, work);
  return writeRows(query, { ...layout, format }, sink, work);
}

/** Where rows go as text; nowhere if they are to be the result. */
export function rowSink(
  file: string | undefined,
  format: string,
  context: Context,
): Sink | undefined {
  const isWanted = context.isPrinting || (file ?? "-") !== "-";
  return isWanted && format !== "json" ? context.files.create(file) : undefined;
}

/** Makes way for a new table. */
export function clearTable(address: TableAddress, { store, overwrite }: Context): TableAddress {
  if (!hasTable(store, address)) return address;
  if (!overwrite) {
    throw new SwardError(`The table "${address.table}" exists. Use --overwrite to replace it.`);
  }
  dropTable(store, address);
  return address;
}

/** A table of the chosen database. If there is none, a map of that name may show where it is. */
export function namedTable(options: DatabaseChoice & { table: string }, context: Context): Table {
  const { store } = context, { table } = options;
  const address = { ...existingDatabase(options, context), table };
  const map = hasTable(store, address) ? undefined : store.find("vector", table);
  if (!map || map.mapset === store.mapset.name) return openTable(store, address);
  throw new SwardError(
    `There is no table "${table}" in ${address.path}. The map of that name is in mapset ` +
      `"${map.mapset}": use v.db.select or v.info -c, or copy it with g.copy.`,
  );
}
