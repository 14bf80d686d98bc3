import assert from "node:assert/strict";
import * as fc from "fast-check";
import { withoutHidden } from "../../src/color/colors.ts";
import { scratch } from "../support/scratch.ts";
import { jsonOf, linesOf, SMALL_MAPS } from "../support/small_maps.ts";

const MAPS = `${SMALL_MAPS}\nr.mapcalc "g = col() * row() * 5; flat = 7"`;

async function stops(gis, map, words) {
  await gis.exec(`r.colors ${map} ${words}`);
  return (await linesOf(gis, `r.colors.out ${map}`)).slice(0, -2);
}

Deno.test("named tables and their stretches have GRASS's stops", async () => {
  using gis = await scratch(MAPS);
  assert.deepEqual(await stops(gis, "g", "color=byr"), [
    "5 0:0:255",
    "32.5 255:255:0",
    "60 255:0:0",
  ]);
  assert.deepEqual(await stops(gis, "g", "color=differences"), ["0 255:255:255", "60 255:0:0"]);
  assert.equal((await stops(gis, "g", "color=viridis"))[4], "5.86295 70:7:90");
  assert.equal((await stops(gis, "g", "color=inferno"))[1], "5.2156 1:0:5");
  assert.equal((await stops(gis, "g", "color=byr -g"))[1], "5.1258 5:5:250");
  assert.equal((await stops(gis, "g", "color=byr -e"))[1], "10 85:85:170");
  assert.equal((await stops(gis, "g", "color=grey.eq"))[2], "10 42:42:42");
  assert.equal((await stops(gis, "g", "color=slope offset=1 scale=2"))[1], "6 255:255:0");
});

Deno.test("every table and stretch colours the lowest and the highest cell", async () => {
  using gis = await scratch(MAPS);
  for (const map of ["i", "d", "flat"]) {
    for (const flags of ["", "-e", "-g", "-a", "-n", "-ne", "-ng", "-ea"]) {
      await gis.exec(`r.colors ${map} color=byr ${flags}`);
      const found = await gis.read(`r.what -r ${map} coordinates=0,3,4,0`);
      assert.doesNotMatch(found, /255:255:255/, `${map} ${flags}`);
    }
  }
  assert.deepEqual((await stops(gis, "i", "color=grey.log")).at(-1), "10 255:255:255");
  assert.deepEqual(await stops(gis, "i", "color=random"), await stops(gis, "i", "color=random"));
});

Deno.test("percentages span the finite values of a map with infinite cells", async () => {
  using gis = await scratch("g.region n=1 s=0 w=0 e=3 res=1");
  await gis.writeRaster("wild", Float64Array.of(2, Infinity, 6));
  assert.deepEqual(await stops(gis, "wild", "color=grey"), ["2 0:0:0", "6 255:255:255"]);
  await gis.refuses("r.stats wild", /infinite values/);
});

Deno.test("rules go out and in again, and -w and -r heed what is there", async () => {
  using gis = await scratch(MAPS);
  await gis.exec("r.colors g rules=- <<EOF\n0% #102030\n100% red\ndefault 1:2:3\nEOF");
  await gis.exec("r.colors.out -p g rules=saved.txt; r.colors i rules=saved.txt");
  assert.deepEqual(await jsonOf(gis, "r.colors.out i format=json"), {
    table: [{ value: -1, color: "#102030" }, { value: 10, color: "#FF0000" }],
    nv: "#010203",
    default: "#010203",
  });
  await gis.refuses("r.colors -w map=z,i color=grey", /"i" has colours/);
  await gis.exec("r.colors -r i");
  assert.equal((await linesOf(gis, "r.colors.out i"))[0], "-1 68:1:84");
});

Deno.test("a rule is hidden exactly when a later one covers it", () => {
  const rule = fc.tuple(fc.integer({ min: -5, max: 5 }), fc.nat(5))
    .map(([low, width]) => ({ low, high: low + width }));
  fc.assert(
    fc.property(fc.array(rule, { maxLength: 30 }), (rules) => {
      const shown = rules.filter(({ low, high }, i) =>
        !rules.slice(i + 1).some((later) => later.low <= low && later.high >= high)
      );
      assert.deepEqual(withoutHidden(rules), shown);
    }),
    { seed: 11 },
  );
});

Deno.test("the tables of our own design span what GRASS's do", async () => {
  using gis = await scratch(MAPS);
  const spans = {
    celsius: [-80, 80],
    fahrenheit: [-112, 176],
    kelvin: [193.15, 353.15],
    grass: [-1, 10],
    srtm_percent: [-1, 10],
  };
  for (const [name, span] of Object.entries(spans)) {
    const found = await stops(gis, "i", `color=${name}`);
    assert.deepEqual([found[0], found.at(-1)].map(parseFloat), span, name);
  }
});

Deno.test("a temperature has one colour on all three scales", async () => {
  using gis = await scratch('r.mapcalc "celsius = 20.; fahrenheit = 68.; kelvin = 293.15"');
  const found = new Set();
  for (const name of ["celsius", "fahrenheit", "kelvin"]) {
    await gis.exec(`r.colors ${name} color=${name}`);
    found.add((await gis.read(`r.what -r ${name} coordinates=0.5,0.5`)).split("|").at(-1));
  }
  assert.equal(found.size, 1);
});

Deno.test("a comment may follow a colour's name", async () => {
  using gis = await scratch(`${MAPS}\necho "-1 red # low\n10 blue#high" > rules.txt`);
  assert.deepEqual(await stops(gis, "i", "rules=rules.txt"), ["-1 255:0:0", "10 0:0:255"]);
});
