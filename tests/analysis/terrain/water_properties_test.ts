import assert from "node:assert/strict";
import { COL_STEPS, ROW_STEPS } from "../../../src/engine/scratch_grid.ts";
import { assertClose } from "../../support/analysis.ts";
import { scratch } from "../../support/scratch.ts";
import { trials } from "../../support/trials.ts";

/** Rough ground with flats, and with holes made by a mask. Some grids are only a row or two. */
async function eachTerrain(check) {
  using gis = await scratch();
  for (let seed = 0; seed < trials(6); seed++) {
    const [rows, cols] = [[37, 1, 20, 2, 9, 34][seed % 6], 5 + seed * 29 % 36];
    await gis.exec(`g.region n=${rows} s=0 w=0 e=${cols} res=1
      r.mapcalc "z = rand(0, ${seed % 2 ? 4 : 50}); sinks = rand(0, 40) == 0" seed=${seed} --o
      r.mapcalc "keep = if(rand(0, 50), 1, null())" seed=${seed + 99} --o; r.mask keep`);
    const z = await gis.rows("z");
    const cells = z.flatMap((line, row) =>
      line.flatMap((it, col) => it === null ? [] : [[row, col]])
    );
    await check(gis, z, cells, seed);
    await gis.exec("r.mask -r");
  }
}

function neighbours(row, col) {
  return Array.from(ROW_STEPS, (step, side) => [row + step, col + COL_STEPS[side]]);
}

const valueAt = (rows, [row, col]) => rows[row]?.[col] ?? null;

/** The cells from one to where its water stops or leaves. */
function pathFrom(directions, cell) {
  const path = [];
  for (; cell && valueAt(directions, cell) !== null;) {
    assert.ok(
      path.push(cell) <= directions.length * directions[0].length,
      "Water goes in a circle",
    );
    cell = neighbours(...cell)[valueAt(directions, cell) - 1];
  }
  return path;
}

Deno.test("all water leaves the grid or ends in a sink, and none is lost", async () => {
  await eachTerrain(async (gis, z, cells) => {
    for (const flags of ["-a", "-as", "-a4", "-ab", "-abs4"]) {
      await gis.exec(`r.watershed ${flags} z depression=sinks accumulation=a drainage=d --o`);
      const [water, ways, sinks] = [
        await gis.rows("a"),
        await gis.rows("d"),
        await gis.rows("sinks"),
      ];
      const isEdge = (cell) =>
        neighbours(...cell).some((other, side) =>
          (side % 2 || !flags.includes("4")) && valueAt(z, other) === null
        );
      let arrived = 0;
      for (const cell of cells) {
        const end = pathFrom(ways, cell).at(-1), way = valueAt(ways, end);
        assert.ok(
          way === 0 ? valueAt(sinks, end) : valueAt(z, neighbours(...end)[-way - 1]) === null,
        );
        if (isEdge(cell) || valueAt(ways, cell) === 0) arrived += valueAt(water, cell);
      }
      assertClose(arrived, cells.length);
    }
  });
});

Deno.test("a basin holds the cells whose water reaches its stream", async () => {
  await eachTerrain(async (gis, _, cells, seed) => {
    await gis.exec(
      `r.watershed -a${seed % 3 ? "" : "s"} z threshold=4 drainage=d basin=b stream=s --o`,
    );
    const [ways, basins, streams] = [await gis.rows("d"), await gis.rows("b"), await gis.rows("s")];
    for (const cell of cells) {
      const reached = pathFrom(ways, cell).map((it) => valueAt(streams, it)).find(Boolean);
      assert.equal(valueAt(basins, cell), reached ?? null);
    }
  });
});

Deno.test("filling gives the lowest surface that drains, and directions never climb it", async () => {
  await eachTerrain(async (gis, z, cells) => {
    await gis.exec(`r.fill.dir z output=f direction=d --o; r.mapcalc "d = d / 45" --o`);
    // Planchon and Darboux (2002): drown everything, then let the water run off.
    const level = z.map((row) => row.map((it) => it === null ? null : Infinity));
    for (let isFalling = true; isFalling;) {
      isFalling = false;
      for (const [row, col] of cells) {
        const around = neighbours(row, col).map((it) => valueAt(level, it) ?? -Infinity);
        const lowest = Math.max(z[row][col], Math.min(...around));
        if (lowest < level[row][col]) [level[row][col], isFalling] = [lowest, true];
      }
    }
    assert.deepEqual(await gis.rows("f"), level);
    const ways = await gis.rows("d");
    for (const cell of cells) {
      const next = valueAt(level, neighbours(...cell)[valueAt(ways, cell) - 1]);
      assert.ok(next === null || next <= valueAt(level, cell));
      pathFrom(ways, cell);
    }
  });
});

Deno.test("results on disk equal those in memory", async () => {
  // The least budget is 8 MB, which holds under half of these cells' fields.
  using gis = await scratch(`g.region n=700 s=0 w=0 e=900 res=1
    r.mapcalc "z = 50 * sin(row()) * cos(col()) + row() / 9. + rand(0.0, 1.0)" seed=1`);
  for (const memory of [1, 1000]) {
    await gis.exec(`r.watershed z threshold=99 memory=${memory} accumulation=a${memory} \\
      half_basin=h${memory} length_slope=l${memory}
      r.fill.dir z output=f${memory} direction=d${memory} memory=${memory}`);
  }
  for (const name of "ahlfd") {
    const [onDisk, inMemory] = [
      await gis.readRaster(`${name}1`),
      await gis.readRaster(`${name}1000`),
    ];
    assert.ok(onDisk.cells.every((value, i) => Object.is(value, inMemory.cells[i])), name);
  }
});
