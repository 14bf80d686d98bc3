// Tiles without processes, so that many regions and cuts can be tried.
import assert from "node:assert/strict";
import * as fc from "fast-check";
import { coreOf, regionOfTile, tilingOf } from "../../src/batch/tiling.ts";
import { gridOf, windowIn, windowOf } from "../../src/grid/region.ts";
import { StateFolder } from "../../src/store/commit/state_folder.ts";
import { formatRegion } from "../../src/store/project/region_file.ts";
import { markTile } from "../../src/store/project/tile_mark.ts";
import { scratch } from "../support/scratch.ts";
import { shapes } from "./support.ts";

const FLAT = { flat: true, volume: false };

const SCRIPT = `export GRASS_OVERWRITE=1
v.to.rast shapes output=thin use=cat
v.to.rast -d shapes output=dense use=cat type=line
r.mapcalc "seen = fine; place = x() * y() + area()"
r.slope.aspect -a fine dx=dx dy=dy precision=DCELL
r.neighbors -a place output=mean,spread method=average,stddev
r.resamp.stats -w fine output=shared
r.resamp.interp fine output=smooth method=lanczos
r.grow thin output=wide radius=1.5
r.series seen,place output=apart method=stddev
r3.mapcalc "solid = body + x() * y()"`;

for (
  const [name, west, south, size, latLong] of [
    ["cells of 30 m", 590010, 4914020, 30, false],
    ["cells of 0.1", 0.3, -0.7, 0.1, false],
    ["cells of 30 seconds", 179.9, 45.25, 1 / 120, true],
  ]
) {
  Deno.test(`ties and last digits fall in a tile as in the whole, with ${name}`, async () => {
    const place = (x, y) => [west + x * size, south + y * size];
    const [east, north] = place(23, 17);
    // Every centre of the region lies on a corner of these maps' cells.
    using gis = await scratch(
      `g.region n=${north} s=${south} w=${west} e=${east} res=${size / 2} res3=${size / 2} tbres=1
      r.mapcalc "fine = row() * 100 + col()^2"; r3.mapcalc "body = row() * 100 + col()"
      g.region res=${size} res3=${size} tbres=1`,
      { latLong },
    );
    await gis.writeVector("shapes", shapes(place));
    const run = async () => {
      await gis.exec(SCRIPT);
      const flat = [
        "thin",
        "dense",
        "seen",
        "place",
        "dx",
        "dy",
        "mean",
        "spread",
        "shared",
        "smooth",
        "wide",
        "apart",
      ].map((name) => gis.rows(name));
      return [...await Promise.all(flat), (await gis.depths("solid"))[0]];
    };
    const [region, whole] = [gis.look((store) => store.region), await run()];
    const tiling = tilingOf(region, { rows: 3, cols: 4, overlap: 1 }, FLAT);
    for (const index of [3, 5, 10]) {
      const tile = regionOfTile(region, tiling, index);
      Deno.writeTextFileSync(`${gis.path}/WIND`, formatRegion(tile));
      markTile(new StateFolder(gis.path), tile);
      const core = coreOf(region, tiling, index);
      const cut = (rows, grid) => {
        const { firstRow, firstCol } = windowIn(grid, core);
        return rows.slice(firstRow, firstRow + core.rows)
          .map((row) => row.slice(firstCol, firstCol + core.cols));
      };
      assert.deepEqual(
        (await run()).map((rows) => cut(rows, tile)),
        whole.map((rows) => cut(rows, region)),
      );
    }
  });
}

Deno.test("r.grow says what overlap a tile of oblong cells needs", async () => {
  using gis = await scratch('g.region n=40 s=0 w=0 e=40 nsres=4 ewres=1; r.mapcalc "a = 1"');
  const region = gis.look((store) => store.region);
  const tile = regionOfTile(region, tilingOf(region, { rows: 2, cols: 2, overlap: 2 }, FLAT), 0);
  Deno.writeTextFileSync(`${gis.path}/WIND`, formatRegion(tile));
  markTile(new StateFolder(gis.path), tile);
  // A cell counts as 2 across, so the radius reaches over four columns of 1.
  await gis.exec("r.grow a output=b radius=2.01");
  assert.match(gis.messages(), /tiles need an overlap of 4 cells/);
});

Deno.test("the cores hold each cell once, and a tile is its core and the overlap", () => {
  const count = fc.integer({ min: 1, max: 40 });
  const cases = fc.tuple(count, count, count, count, fc.nat(5));
  fc.assert(
    fc.property(cases, ([rows, cols, down, across, overlap]) => {
      const region = {
        ...{ projection: 0, zone: 0, north: 7.3, south: -1.1, east: 1e6 + 0.7, west: 1e6 },
        ...{ rows, cols, rows3: 1, cols3: 1, top: 1, bottom: 0, depths: 1 },
      };
      const counts = { rows: Math.min(rows, down), cols: Math.min(cols, across), overlap };
      const tiling = tilingOf(region, counts, FLAT);
      const times = new Array(rows * cols).fill(0);
      for (let index = 0; index < counts.rows * counts.cols; index++) {
        const [core, tile] = [coreOf(region, tiling, index), regionOfTile(region, tiling, index)];
        const [inner, outer] = [windowIn(region, core), windowOf(tile)];
        for (let cell = 0; cell < core.rows * core.cols; cell++) {
          const [row, col] = [Math.floor(cell / core.cols), cell % core.cols];
          times[(inner.firstRow + row) * cols + inner.firstCol + col]++;
        }
        assert.deepEqual(
          [outer.firstRow, outer.firstCol, outer.firstRow + tile.rows, outer.firstCol + tile.cols],
          [
            Math.max(0, inner.firstRow - overlap),
            Math.max(0, inner.firstCol - overlap),
            Math.min(rows, inner.firstRow + core.rows + overlap),
            Math.min(cols, inner.firstCol + core.cols + overlap),
          ],
        );
        const finer = { ...gridOf(tile), rows: tile.rows * 2 };
        assert.equal(windowOf(finer).whole, finer);
      }
      assert.deepEqual([...new Set(times)], [1]);
    }),
    { numRuns: 60 },
  );
});
