import assert from "node:assert/strict";
import * as fc from "fast-check";
import { digestOfRows, transferRows } from "../../../src/store/table/row_transfer.ts";
import { connect } from "../../../src/store/table/sql.ts";
import { scratch } from "../../support/scratch.ts";

const bytes = fc.uint8Array({ maxLength: 5 }).map((it) => `x'${it.toHex()}'`);
const literal = fc.oneof(
  bytes,
  bytes.map((it) => `CAST(${it} AS TEXT)`),
  fc.bigInt(-(2n ** 63n) + 1n, 2n ** 63n - 1n).map(String),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((it) => it.toExponential()),
  fc.constantFrom("NULL", "''", "'12'", "'text'", "1.0", "9e999", "'žluť'"),
);

Deno.test("rows reach another database with every type and byte unchanged", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(literal, literal), { maxLength: 300, size: "max" }), (rows) => {
      using from = connect(":memory:"), to = connect(":memory:");
      for (const connection of [from, to]) connection.exec('CREATE TABLE t (a, "b c" TEXT)');
      for (const row of rows) from.exec(`INSERT INTO t VALUES (${row})`);
      const all = { table: "t", columns: ["a", '"b c"'], rowid: "rowid" };
      transferRows(from, all, to, all);
      const dump = (connection) =>
        connection.prepare(
          'SELECT typeof(a), hex(a), hex(quote(a)), typeof("b c"), hex("b c") FROM t',
        ).all();
      assert.deepEqual(dump(to), dump(from));
      assert.equal(digestOfRows(from, all), digestOfRows(to, all));
      to.exec("INSERT INTO t VALUES (NULL, NULL)");
      assert.notEqual(digestOfRows(from, all), digestOfRows(to, all));
    }),
    { seed: 3, numRuns: 40 },
  );
});

Deno.test("an update can read another table of the database, through a view too", async () => {
  using gis = await scratch(
    `v.in.ascii input=- output=wells columns="x double, y double, n integer" <<END
1|1|0
END
db.execute sql="CREATE TABLE counts (id, n); INSERT INTO counts VALUES (1, 7); CREATE VIEW seen AS SELECT * FROM counts"
v.db.update wells column=n query_column="(SELECT n FROM seen WHERE id = cat)"`,
  );
  assert.equal(await gis.read("v.db.select -c wells columns=n"), "7\n");
  await gis.refuses('v.db.update wells column=n query_column="(SELECT n FROM absent)"', /absent/);
});
