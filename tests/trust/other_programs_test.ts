// What other programs and other disks leave in a mapset is respected.
import assert from "node:assert/strict";
import { listFolder } from "../../src/base/files.ts";
import { select } from "../support/database.ts";
import { scratch, sward } from "../support/scratch.ts";
import { point } from "../support/vectors.ts";

const REGION = "g.region n=1 s=0 w=0 e=2 t=1 b=0 res=1 res3=1";
/** Greek for "lake", in Windows-1253. */
const LAKE = "\xeb\xdf\xec\xed\xe7";

const readBytes = (path) => Buffer.from(Deno.readFileSync(path)).toString("latin1");
const writeBytes = (path, text) => Deno.writeFileSync(path, Buffer.from(text, "latin1"));

for (
  const [line, map] of [
    ["r.support a title=Waters", "a"],
    ["r.support a units=metres history=checked", "a"],
    ["r.null a setnull=2", "a"],
    ["g.copy raster=a,b", "b"],
    ["g.rename raster=a,b", "b"],
  ]
) {
  Deno.test(`labels that are not UTF-8 keep their bytes through ${line}`, async () => {
    using gis = await scratch(`${REGION}; r.mapcalc "a = col()"`);
    writeBytes(`${gis.path}/cats/a`, `# 2 categories\nOld\n\n0.00 0.00 0.00 0.00\n1:${LAKE}\n`);
    await gis.exec(line);
    assert.match(readBytes(`${gis.path}/cats/${map}`), new RegExp(`^1:${LAKE}$`, "m"));
  });
}

Deno.test("a title and a history that are not UTF-8 keep their bytes when others are edited", async () => {
  using gis = await scratch(`${REGION}; r.mapcalc "a = col()"; r.support a title=XX source1=XX`);
  for (const path of ["cats/a", "hist/a"].map((it) => `${gis.path}/${it}`)) {
    writeBytes(path, readBytes(path).replaceAll("XX", LAKE));
  }
  await gis.exec('r.support a history=checked; echo "2:sea" | r.category a rules=- separator=:');
  assert.equal(readBytes(`${gis.path}/cats/a`).split("\n")[1], LAKE);
  assert.match(readBytes(`${gis.path}/hist/a`), new RegExp(`^${LAKE}$[^]*checked`, "m"));
});

for (
  const [where, words] of Object.entries({
    "as a command": ["g.mapset", "mapset=other"],
    "in a script": ["bash", "-c", "g.mapset mapset=other"],
    "through g.gisenv": ["g.gisenv", "set=MAPSET=other"],
  })
) {
  Deno.test(`a change of mapset ${where} names the dead session whose lock it takes`, async () => {
    using gis = await scratch("g.mapset -c mapset=other; g.mapset mapset=PERMANENT");
    gis.release();
    const dead = new Deno.Command("true").spawn();
    await dead.status;
    const lock = new Uint8Array(Int32Array.of(dead.pid).buffer);
    Deno.writeFileSync(`${gis.path}/../other/.gislock`, lock);
    const { code, stderr } = await sward([gis.path, "--exec", ...words]);
    assert.equal(code, 0, stderr);
    assert.equal(stderr.split(`from process ${dead.pid}, which is no longer`).length, 2, stderr);
  });
}

/** Until it is disposed, a path in the mapset finds its file in any case, as on macOS. */
function ignoringCase(mapset) {
  const { readDirSync, renameSync } = Deno;
  const spelt = (path) => {
    if (typeof path !== "string" || !path.startsWith(`${mapset}/`)) return path;
    return path.slice(mapset.length + 1).split("/").reduce((folder, step) => {
      let found;
      try {
        found = [...readDirSync(folder)].find((it) => it.name.toLowerCase() === step.toLowerCase());
      } catch {
        // The real call reports a missing folder.
      }
      return `${folder}/${found?.name ?? step}`;
    }, mapset);
  };
  const calls = ("stat lstat open readFile readTextFile writeFile writeTextFile readDir copyFile " +
    "link realPath remove mkdir rename").split(" ").map((it) => [`${it}Sync`, Deno[`${it}Sync`]]);
  for (const [name, call] of calls) Deno[name] = (...args) => call(...args.map(spelt));
  Deno.renameSync = (from, to) =>
    renameSync(spelt(from), spelt(to) === spelt(from) ? to : spelt(to));
  return { [Symbol.dispose]: () => calls.forEach(([name, call]) => Deno[name] = call) };
}

const KINDS = {
  raster: ["cellhd", async (gis, name) => (await gis.rows(name))[0], [1, 2]],
  raster_3d: ["grid3", async (gis, name) => (await gis.depths(name))[0][0], [1, 2]],
  vector: ["vector", async (gis, name) => {
    const [{ attributes }] = await Array.fromAsync(gis.features(name));
    return [attributes.depth, ...select(gis, `SELECT depth FROM ${name}`)[0]];
  }, [5, 5]],
};

for (const [kind, [folder, read, values]] of Object.entries(KINDS)) {
  Deno.test(`a ${kind} survives a rename of letter case alone on a disk that ignores case`, async () => {
    using gis = await scratch(`${REGION}; r.mapcalc "dem = col()"; r3.mapcalc "dem = col()"`);
    await gis.writeVector("dem", [point(1, 1, { attributes: { depth: 5 } })]);
    using _ = ignoringCase(gis.path);
    for (
      const [line, name] of [
        [`g.rename ${kind}=dem,DEM`, "DEM"],
        [`g.rename ${kind}=DEM,Dem --overwrite`, "Dem"],
        ["g.undo steps=2", "dem"],
        ["g.redo", "DEM"],
      ]
    ) {
      await gis.exec(line);
      assert.deepEqual(listFolder(`${gis.path}/${folder}`), [name], line);
      assert.deepEqual(await read(gis, name), values, line);
    }
  });
}

Deno.test("two new maps that such a disk would take for one are refused", async () => {
  using gis = await scratch(REGION);
  using _ = ignoringCase(gis.path);
  await gis.refuses('r.mapcalc "dem = 1; DEM = 2"', /letter case|exists/);
});
