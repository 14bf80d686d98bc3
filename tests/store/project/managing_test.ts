import assert from "node:assert/strict";
import { namePattern } from "../../../src/base/name_patterns.ts";
import { scratch, snapshot, sward } from "../../support/scratch.ts";

const MAPS = `g.region n=2 s=0 w=0 e=2 res=1
r.mapcalc "a = row()"; r.mapcalc "b = 10 * col()"; r3.mapcalc "a = 1"
echo "1 = 5" | r.reclass a output=classes rules=-
v.in.ascii input=- output=wells <<END
x,y,name
1,1,"o'hara"
END`;

Deno.test("patterns follow the shell's wildcards and grep's two syntaxes", () => {
  const names = ["a", "B", "a.1", "ax1", "a+", "aa", "(a)"];
  const matching = (...pattern) => names.filter((name) => namePattern(...pattern).test(name));
  assert.deepEqual(matching("a.?", "wildcards"), ["a.1"]);
  assert.deepEqual(matching("{a,B},a+", "wildcards"), ["a", "B", "a+"]);
  assert.deepEqual(matching("[!a]", "wildcards"), ["B"]);
  assert.deepEqual(matching("b", "wildcards", true), ["B"]);
  assert.deepEqual(matching("^a+$", "basic"), ["a+"]);
  assert.deepEqual(matching("^a\\+$", "basic"), ["a", "aa"]);
  assert.deepEqual(matching("^(a|B)$|[[:digit:]]", "extended"), ["a", "B", "a.1", "ax1"]);
  assert.throws(() => namePattern("{a", "wildcards"), /not a valid pattern/);
});

Deno.test("g.list sorts by kind and name, and names the mapset where it must", async () => {
  using gis = await scratch(`${MAPS}\ng.mapset -c other; r.mapcalc "a = 1"`);
  assert.equal(
    await gis.read("g.list rast,vect -t separator=space"),
    "raster/a@PERMANENT raster/a@other raster/b raster/classes vector/wells\n",
  );
  assert.deepEqual(await gis.run("g.list", { type: "all", mapset: "." }), [
    { name: "a", mapset: "other", type: "raster", fullname: "a@other" },
  ]);
  await gis.exec("g.region w=5 e=6");
  assert.equal(await gis.read("g.list raster,raster_3d,vector region=. mapset=PERMANENT"), "");
  await gis.refuses("g.list raster mapset=othre", /no mapset "othre".*"other"/);
});

Deno.test("a reclass map follows its base to a new name, and still protects it", async () => {
  using gis = await scratch(`${MAPS}\ng.rename raster=a,base; g.copy raster=classes,more`);
  assert.deepEqual(await gis.rows("more"), [[5, 5], [null, null]]);
  await gis.exec("g.remove -f raster name=base,classes");
  assert.match(gis.messages(), /"base" is kept: it is the base of "more@PERMANENT"/);
  assert.equal(await gis.read("g.list raster"), "b\nbase\nmore\n");
  await gis.refuses("g.copy raster=more,base --o", /base of a reclass/);
  await gis.refuses("g.rename raster=more,base --o", /base of a reclass/);
  await gis.exec('g.remove -f raster pattern="*"');
  assert.equal(await gis.read("g.list raster"), "");
});

Deno.test("a vector takes its table along, and leaves none behind", async () => {
  using gis = await scratch(
    `${MAPS}\ng.copy vector=wells,copy; g.rename vector=wells,Wells,copy,c`,
  );
  for (const name of ["Wells", "c"]) {
    assert.equal(await gis.read(`v.out.ascii ${name} columns=name`), "1|1|1|o'hara\n");
  }
  await gis.exec("g.remove -f vector name=c; g.copy vector=Wells,c; g.copy vector=c,copy");
  await gis.refuses("g.copy vector=Wells,wells", /table "wells" exists/);
});

Deno.test("one bad pair stops the whole of g.copy or g.rename", async () => {
  using gis = await scratch(MAPS);
  await gis.refuses("g.copy raster=a,c,classe,d", /no raster map "classe".*"classes"/);
  await gis.refuses("g.rename raster=b,c vector=wells,2wells", /cannot be the name/);
  await gis.refuses("g.rename raster=a,b", /--overwrite/);
  await gis.refuses("g.copy raster=a,a --o", /onto itself/);
  await gis.refuses("g.copy raster=a,../../x", /cannot be the name/);
});

Deno.test("damaged and half-written maps can be removed, and brought back", async () => {
  using gis = await scratch(MAPS);
  Deno.removeSync(`${gis.path}/cell/b`);
  Deno.writeTextFileSync(`${gis.path}/vector/wells/dbln`, "\0junk");
  Deno.writeTextFileSync(`${gis.path}/grid3/a/cellhd`, "");
  const before = snapshot(gis.path);
  assert.equal(await gis.read("g.remove all name=b"), "raster/b@PERMANENT\n");
  await gis.exec('g.remove -f all pattern="*"');
  assert.deepEqual(Object.keys(snapshot(gis.path)).filter((path) => path.includes("/")), [
    "sqlite/sqlite.db",
  ]);
  await gis.exec("g.undo");
  assert.deepEqual(snapshot(gis.path), before);
});

Deno.test("a large map is renamed, and the rename undone", async () => {
  using gis = await scratch('g.region n=500 e=500 res=1; r.mapcalc "a = rand(0.0, 1.0)" seed=1');
  const before = snapshot(gis.path);
  await gis.exec("g.rename raster=a,b");
  assert.equal(snapshot(gis.path)["fcell/b"], before["fcell/a"]);
  await gis.exec("g.undo");
  assert.deepEqual(snapshot(gis.path), before);
});

Deno.test("the search path always starts with the current mapset", async () => {
  using gis = await scratch(`${MAPS}\ng.mapset -c one; g.mapset -c two`);
  assert.equal(await gis.read("g.mapsets one -p"), "two PERMANENT one\n");
  assert.equal(await gis.read("g.mapsets one operation=set; g.mapsets -p"), "two one\n");
  await gis.refuses("r.info a", /Did you mean "a@PERMANENT"/);
});

Deno.test("g.findfile answers no with empty values, exit 1 and no message", async () => {
  using gis = await scratch(MAPS);
  assert.match(await gis.read("g.findfile grid3 file=a"), /^name='a'\nmapset='PERMANENT'\n/);
  gis.release();
  assert.deepEqual(await sward([gis.path, "--exec", "g.findfile", "cell", "file=../WIND"]), {
    code: 1,
    stdout: "name=\nmapset=\nfullname=\nfile=\n",
    stderr: "",
  });
});

Deno.test("g.message speaks at its level, and g.version gives GRASS's to scripts", async () => {
  using gis = await scratch();
  await gis.exec("g.message one; g.message -w two; g.message -v three; g.message -d four");
  assert.equal(gis.messages(), "one\nWARNING: two\n");
  await gis.refuses("g.message -e five", /five$/);
  assert.match(await gis.read("g.version -ge"), /^version=8\.2\.1\n(.*\n)*sqlite=3\./);
});
