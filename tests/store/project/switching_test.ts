import assert from "node:assert/strict";
import { createMapset, createProject, XY_PROJECT } from "../../../src/store/project/mapset.ts";
import { scratch } from "../../support/scratch.ts";

Deno.test("g.gisenv moves to another project in two steps", async () => {
  using gis = await scratch("g.mapset -c mapset=here");
  createProject(gis.file("other"), XY_PROJECT);
  createMapset(gis.file("other/there"));
  await gis.exec("g.gisenv set=LOCATION_NAME=other; g.gisenv set=MAPSET=there");
  assert.equal(await gis.read("g.gisenv get=LOCATION_NAME,MAPSET"), "other\nthere");
  assert.match(gis.messages(), /no mapset "here"/);
});
