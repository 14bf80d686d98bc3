// A command that changes nothing because nothing matched warns, and still succeeds.
import assert from "node:assert/strict";
import { scratch } from "../support/scratch.ts";

/** `a` and `v` hold 1, 3, 5 and 7, `f` a quarter more, and `gaps` is null where the points are. */
const SETUP = `g.region n=1 s=0 w=0 e=4 t=1 b=0 res=1 res3=1
r.mapcalc "a = 2 * col() - 1; f = a + 0.25; gaps = if(col() > 2, 1, null())"
r3.mapcalc "v = 2 * col() - 1"
i.group g input=a,f
g.gisenv set=NOTE=1
v.in.ascii - output=p columns="x double,y double,n int" <<END
0.5|0.5|1
1.5|0.5|2
END
echo "3.5|0.5|9" | v.in.ascii - output=far columns="x double,y double,n int"
`;

/** A line with `?`, a value for it that matches nothing, one that matches, and the warning. */
const CASES: [string, string, string, RegExp][] = [
  ["r.null a setnull=?", "4", "3", /No cell of "a" is in setnull=4/],
  ["r.null ? null=0", "a", "gaps", /No cell of "a" is null/],
  ["r3.null v setnull=?", "4", "3", /No cell of "v"/],
  ["r3.mask v maskvalues=? --o", "4", "3", /hides nothing/],
  ["r.mask a maskcats=? --o", "4", "3", /hides everything/],
  ["echo ?:x | r.category a rules=- separator=:", "4", "3", /No rule matches/],
  ["echo ? = 1 | r.reclass a output=r rules=- --o", "4", "3", /No rule matches/],
  ["echo ? = 1 | r.reclass f output=r rules=- --o", "4", "5", /No rule matches/],
  ["echo ? = 1 | r.reclass a output=r rules=- --o", "8 thru 9", "7 thru 9", /No rule matches/],
  ["g.remove -f raster pattern=?", "z", "f", /Nothing matches/],
  ["g.remove -f raster name=gaps ignore=?", "gaps", "a", /nothing was removed/],
  ["g.remove -f raster pattern=gaps exclude=?", "gaps", "a", /nothing was removed/],
  ["g.gisenv unset=?", "OTHER", "NOTE", /is not set/],
  ["i.group -r g input=?", "gaps", "a", /not there to remove/],
  ["v.category p option=del cat=? output=q --o", "9", "1", /applies to no feature/],
  ["v.extract p cats=? output=q --o", "9", "1", /Nothing was chosen/],
  ["v.db.droprow p where=n=? output=q --o", "9", "1", /none was left out/],
  ["v.what.rast p raster=? column=n", "gaps", "a", /null or masked at every point/],
  ["v.what.rast p raster=a column=n where=n=?", "9", "1", /No point was chosen/],
  ["v.what.vect p column=n query_map=far query_column=n dmax=?", "1", "2.5", /no value was found/],
  ["v.distance p to=far upload=dist column=x dmax=?", "1", "9", /no value was found/],
  ["v.to.db p option=? --o", "area columns=x", "coor columns=x,y", /no row was changed/],
];

for (const [line, missing, matching, warning] of CASES) {
  Deno.test(`${line.replace("?", missing)} warns, and is silent with ${matching}`, async () => {
    using gis = await scratch(SETUP);
    gis.messages();
    await gis.exec(`${line.replace("?", missing)} --quiet`);
    assert.match(gis.messages(), warning);
    await gis.exec(`${line.replace("?", matching)} --quiet`);
    assert.equal(gis.messages(), "");
  });
}

Deno.test("g.mapsets warns of a mapset that is not in the search path", async () => {
  using gis = await scratch("g.mapset -c other; g.mapset PERMANENT");
  gis.messages();
  await gis.exec("g.mapsets other operation=remove --quiet");
  assert.match(gis.messages(), /"other" is not in the search path/);
});
