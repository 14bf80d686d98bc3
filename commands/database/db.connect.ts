import { assignment } from "../../src/base/assignments.ts";
import { SwardError } from "../../src/base/errors.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { exclusive } from "../../src/interface/rules.ts";
import { formatKeyFile, parseKeyFile } from "../../src/store/project/key_file.ts";
import { DEFAULT_DATABASE } from "../../src/store/project/mapset.ts";
import { mapsetConnection } from "../../src/store/table/database.ts";
import { databaseFrom, databaseOptions, plainOrJson } from "../_shared/table_options.ts";

const USUAL = { driver: "sqlite", database: DEFAULT_DATABASE };
/** These variables are meant to be expanded, after `eval "$(g.gisenv)"`. */
const PATH_TEMPLATE = /^(\$(GISDBASE|LOCATION_NAME|MAPSET)\b|[\w./-])*$/;

export default defineCommand({
  name: "db.connect",
  summary: "Prints which database the current mapset uses, or resets it to SQLite.",
  keywords: ["database", "attribute table", "connection", "settings"],
  notes: [
    "New tables always go to the mapset's sqlite/sqlite.db, so no other database can be set.",
  ],
  options: { ...databaseOptions, format: plainOrJson },
  flags: {
    p: "Print the settings",
    g: "Print the settings as name=value",
    c: "Set the usual database if none is set",
    d: "Set the usual database",
  },
  rules: [exclusive("-p", "-g", "-c", "-d")],
  unsupported: { options: ["schema", "group"] },
  examples: [{ summary: "Where tables are kept", line: "db.connect -p" }],

  run({ options, flags }, context) {
    const { store } = context;
    const settings = parseKeyFile(store.readText(store.mapset.name, "VAR") ?? "");
    if (!flags.p && !flags.g && !(flags.c && settings.has("DB_DRIVER"))) {
      const { driver = USUAL.driver, database = USUAL.database } = options;
      const [wanted, usual] = [{ driver, database }, USUAL].map((it) => databaseFrom(it, context));
      if (wanted.driver !== usual.driver || wanted.path !== usual.path) {
        throw new SwardError(
          `Only the usual database can be set: driver=sqlite, in ${usual.path}.`,
        );
      }
      settings.set("DB_DRIVER", USUAL.driver).set("DB_DATABASE", USUAL.database);
      store.transaction.write("VAR", formatKeyFile(settings));
    }
    const { driver, database, schema, group } = mapsetConnection(store);
    const path = databaseFrom({}, context).path + (database.endsWith("/") ? "/" : "");
    return { driver, database_template: database, database: path, schema, group };
  },

  print({ driver, database_template, database, schema, group }, { flags: { p, g } }) {
    const fields = { driver, database: g ? database_template : database, schema, group };
    if (!g) return p ? Object.entries(fields).map((field) => field.join(": ")) : [];
    return Object.entries(fields).map(([key, value]) =>
      key === "database" && PATH_TEMPLATE.test(value) ? `${key}=${value}` : assignment(key, value)
    );
  },
});
