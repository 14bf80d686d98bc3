import assert from "node:assert/strict";
import { geodesicDistance, WGS84 } from "../../../src/grid/ellipsoid.ts";
import { assertClose, drawReals } from "../../support/analysis.ts";
import { scratch } from "../../support/scratch.ts";
import { trials } from "../../support/trials.ts";
import { dice } from "../../trust/seeded.ts";

/**
 * The model, one line of sight at a time: by how many radians the target clears the ground between.
 * Places are rows and columns from the observer. `heightAt` is NaN for null and outside.
 */
function clearance({ heightAt, distance, eye, target = 0, drop = 0 }, y, x) {
  const angleOf = (height, y, x) => {
    const d = distance(y, x);
    return Math.atan2(height - drop * d * d - eye, d);
  };
  const turnTo = (r, c) => Math.atan2(x * r - y * c, x * c + y * r);
  const steps = Math.max(Math.abs(y), Math.abs(x));
  let skyline = -Infinity;
  for (let step = 1; step < steps; step++) {
    for (const side of [-1, 0, 1]) {
      const r = Math.round(y * step / steps) + (Math.abs(x) === steps ? side : 0);
      const c = Math.round(x * step / steps) + (Math.abs(x) === steps ? 0 : side);
      const own = heightAt(r, c);
      if (Number.isNaN(own) || 2 * Math.abs(x * r - y * c) >= Math.abs(x) + Math.abs(y)) continue;
      const centre = turnTo(r, c);
      const [{ i, j, turn }] = [[-1, -1], [-1, 1], [1, -1], [1, 1]]
        .map(([i, j]) => ({ i, j, turn: turnTo(r + i / 2, c + j / 2) }))
        .sort((a, b) => centre > 0 ? a.turn - b.turn : b.turn - a.turn);
      const mean = (own + heightAt(r + i, c) + heightAt(r, c + j) + heightAt(r + i, c + j)) / 4;
      const corner = angleOf(Number.isNaN(mean) ? own : mean, r + i / 2, c + j / 2);
      const share = centre / (centre - turn);
      skyline = Math.max(skyline, (1 - share) * angleOf(own, r, c) + share * corner);
    }
  }
  return angleOf(heightAt(y, x) + target, y, x) - skyline;
}

async function heightsAround(gis, name, row, col) {
  const { cells, grid: { rows, cols } } = await gis.readRaster(name);
  return (y, x) =>
    row + y >= 0 && row + y < rows && col + x >= 0 && col + x < cols
      ? cells[(row + y) * cols + col + x]
      : NaN;
}

/** Checks the map `seen` at each of the cells, and gives how many are hidden and how many visible. */
async function checkSight(gis, model, [row, col], cells) {
  const { cells: seen, grid: { cols } } = await gis.readRaster("seen"), counts = [0, 0];
  for (const [r, c] of cells) {
    const [y, x, found] = [r - row, c - col, seen[r * cols + c]];
    if (Number.isNaN(model.heightAt(y, x))) assert.ok(found < 0, "null stays null");
    else if (y === 0 && x === 0) assert.equal(found, 1);
    else {
      const margin = model.distance(y, x) > model.limit ? -1 : clearance(model, y, x);
      if (Math.abs(margin) > 1e-12) assert.equal(found, Number(margin > 0), `row ${r}, col ${c}`);
      counts[found]++;
    }
  }
  return counts;
}

const cellsOf = (rows, cols) =>
  Array.from({ length: rows * cols }, (_, i) => [Math.floor(i / cols), i % cols]);

Deno.test("what is seen is what a test of each line of sight finds", async () => {
  using gis = await scratch();
  const totals = [0, 0];
  for (let seed = 0; seed < trials(6); seed++) {
    const { below, pick } = dice(seed);
    const [rows, cols] = [[40, 47], [1, 30], [5, 450], [430, 6], [25, 2], [33, 33]][seed % 6];
    const [row, col] = [pick([0, rows - 1, below(rows)]), pick([0, below(cols), below(cols)])];
    const [width, height, above, target] = [pick([30, 70]), 30, pick([0, 2, 40]), pick([0, 3, -1])];
    const ground = pick(["rand(0., 9)", "rand(0, 3)", "9 * sin(x() / 5) + y() / 50 + rand(0., 1)"]);
    const isCurved = seed % 4 > 1, limit = pick([Infinity, Infinity, 700]);
    await gis.exec(`g.region s=0 w=0 n=${rows * height} e=${cols * width} rows=${rows} cols=${cols}
      r.mapcalc "z = double(${ground})" seed=${seed} --o
      r.mapcalc "keep = rand(0, 20) || row() == ${row + 1}" seed=${seed + 99} --o
      r.mask keep maskcats=1
      r.viewshed -b${isCurved ? "cr" : ""} z output=seen observer_elevation=${above} --o \
        coordinates=${(col + 0.3) * width},${(rows - row - 0.9) * height} \
        target_elevation=${target} max_distance=${limit < Infinity ? limit : -1}`);
    const heightAt = await heightsAround(gis, "z", row, col);
    await gis.exec("r.mask -r");
    const counts = await checkSight(
      gis,
      {
        ...{ heightAt, target, limit, eye: heightAt(0, 0) + above },
        distance: (y, x) => Math.hypot(y * height, x * width),
        drop: isCurved ? (1 - 0.14286) / (2 * WGS84.radius) : 0,
      },
      [row, col],
      cellsOf(rows, cols),
    );
    counts.forEach((count, i) => totals[i] += count);
  }
  assert.ok(Math.min(...totals) > 1000, `${totals}`);
});

Deno.test("sight is exact along an even slope, where many cells make the skyline", async () => {
  using gis = await scratch("g.region s=0 w=0 n=200 e=1000 res=1");
  const { below } = dice(2), sample = Array.from({ length: 500 }, () => [below(200), below(1000)]);
  await gis.exec(
    `r.mapcalc "z = 3 * y() + x() + rand(0., 0.0000001) + (rand(0, 3000) == 0) * 0.001" seed=1
    r.viewshed -b z output=seen coordinates=0.5,0.5 observer_elevation=0.0001`,
  );
  const heightAt = await heightsAround(gis, "z", 199, 0);
  const model = { heightAt, distance: Math.hypot, eye: heightAt(0, 0) + 0.0001 };
  assert.ok(Math.min(...await checkSight(gis, model, [199, 0], sample)) > 20);
});

Deno.test("threads, and a grid larger than memory, change no cell of a viewshed", async () => {
  const line = "r.viewshed -b z coordinates=700.5,1299.5 observer_elevation=60";
  using gis = await scratch(`g.region s=0 w=0 n=2100 e=2100 res=1
    r.mapcalc "z = float(9 * sin(x() * 2) * cos(y() * 3) + rand(0., 0.3))" seed=1
    ${line} output=seen nprocs=3; ${line} output=paged nprocs=1 memory=1`);
  const [seen, paged] = [await gis.readRaster("seen"), await gis.readRaster("paged")];
  assert.ok(seen.cells.every((value, i) => value === paged.cells[i]));
  const heightAt = await heightsAround(gis, "z", 800, 700), { below } = dice(1);
  const model = { heightAt, distance: Math.hypot, eye: heightAt(0, 0) + 60 };
  const sample = Array.from({ length: 500 }, () => [below(2100), below(2100)]);
  assert.ok(Math.min(...await checkSight(gis, model, [800, 700], sample)) > 50);

  const stop = new AbortController();
  await gis.refuses(`${line} output=stopped`, /stop|interrupt/i, {
    signal: stop.signal,
    onProgress: (fraction) => fraction > 0.3 && stop.abort(),
  });
});

Deno.test("in lat/long, distances are geodesic and the view crosses the date line", async () => {
  using gis = await scratch(
    `g.region n=62 s=58 w=-180 e=180 res=0:15; r.mapcalc "z = rand(0., 2000)" seed=1
    r.viewshed -bc z output=seen coordinates=179.6,60.1 observer_elevation=3000 max_distance=190000`,
    { latLong: true },
  );
  assert.doesNotMatch(gis.messages(), /stray/);
  const around = await heightsAround(gis, "z", 7, 0), seen = await gis.rows("seen");
  const model = {
    heightAt: (y, x) => around(y, (1438 + x + 1440) % 1440),
    distance: (y, x) => geodesicDistance(WGS84, [0, 60.125], [x / 4, 60.125 - y / 4]),
    ...{ eye: around(0, 1438) + 3000, drop: 1 / (2 * WGS84.radius), limit: 190000 },
  };
  const west = cellsOf(16, 30).map(([row, col]) => [row, 1410 + col]);
  const counts = [
    ...await checkSight(gis, model, [7, 1438], west),
    ...await checkSight(gis, model, [7, -2], cellsOf(16, 30)),
  ];
  assert.ok(Math.min(...counts) > 20);
  assert.equal(seen.flat().filter((it) => it).length, counts[1] + counts[3] + 1);
  await gis.exec("r.viewshed z output=far coordinates=0,60");
  assert.match(gis.messages(), /stray from the true ones/);
});

Deno.test("all eight neighbours are visible, and so is level ground from its own level", async () => {
  using gis = await scratch();
  await drawReals(gis, "z", "0 0 0 0 0 / 0 50 50 50 0 / 0 50 0 0 0 / 0 50 0 90 0 / 0 0 0 0 0");
  await gis.exec("r.viewshed -b z output=v coordinates=2.5,2.5");
  const middle = (await gis.rows("v")).slice(1, 4).flatMap((row) => row.slice(1, 4));
  assert.deepEqual(middle, Array(9).fill(1));
  await gis.exec(`g.region res=0.1; r.mapcalc "flat = 7"
    r.viewshed -b flat output=all coordinates=1,2 observer_elevation=0`);
  assert.deepEqual((await gis.rows("all")).flat(), Array(2500).fill(1));
});

Deno.test("-e gives heights above the eye, and an infinite height counts as null", async () => {
  using gis = await scratch();
  await drawReals(gis, "z", "4 1 Infinity 9 2 * 40");
  await gis.exec(`r.viewshed -e z output=e coordinates=0.5,0.5 observer_elevation=2
    r.viewshed -b z output=b coordinates=0.5,0.5 observer_elevation=2`);
  assert.deepEqual(await gis.rows("e"), [[-2, -5, null, 3, null, null, 34]]);
  assert.deepEqual(await gis.rows("b"), [[1, 1, null, 1, 0, null, 1]]);
});

Deno.test("direction_range= cuts a sector from the whole view, by directions on the ground", async () => {
  const line = "r.viewshed -b z coordinates=251,31 observer_elevation=90 --o";
  using gis = await scratch(`g.region s=0 w=0 n=60 e=500 nsres=2 ewres=1
    r.mapcalc "z = rand(0., 2)" seed=1; ${line} output=all`);
  const all = await gis.rows("all");
  for (const [start, end] of [[45, 90], [350, 3], [181, 179], [360, 2], [4, 4.5], [50, 50]]) {
    await gis.exec(`${line} output=part direction_range=${start},${end}`);
    const expected = all.map((cells, row) =>
      cells.map((seen, col) => {
        const angle = (Math.atan2(2 * (14 - row), col - 251) * 180 / Math.PI + 360) % 360;
        const isIn = start < end ? angle >= start && angle <= end : angle >= start || angle <= end;
        return isIn || (row === 14 && col === 251) ? seen : 0;
      })
    );
    assert.deepEqual(await gis.rows("part"), expected);
  }
});

Deno.test("in a project in feet, the earth drops away in feet, and shading takes metres", async () => {
  using gis = await scratch(
    `g.region s=0 w=0 n=3000 e=40000 res=1000; r.mapcalc "sea = 0; ramp = x() * 1200 / 3937"
    r.viewshed -bc sea output=v coordinates=500,1500 observer_elevation=10
    r.viewshed -b sea output=near coordinates=500,1500 max_distance=1000
    r.relief ramp output=shade altitude=15`,
    { crs: "EPSG:2264" },
  );
  // From 10 ft, the horizon is 20,458 ft off. 1,000 m are 3,281 ft.
  assert.equal((await gis.rows("v"))[1].lastIndexOf(1), 20);
  assert.equal((await gis.rows("near"))[1].lastIndexOf(1), 3);
  assertClose((await gis.rows("shade"))[1][5], Math.trunc(255 * Math.cos(Math.PI / 6)));
});

Deno.test("r.viewshed and r.relief name what is wrong with their input", async () => {
  using gis = await scratch();
  await drawReals(gis, "z", "1 * 3");
  const line = "r.viewshed z output=v";
  await gis.refuses(`${line} coordinates=9,0.5`, /9,0.5 is outside the region/);
  await gis.refuses(`${line} coordinates=1.5,0.5`, /null or masked/);
  await gis.refuses(`${line} coordinates=0,0 max_distance=-5`, /cannot be negative/);
  await gis.refuses(`${line} coordinates=0,0 -r`, /-c/);
  await gis.refuses(`${line} coordinates=0,0 direction_range=10`, /direction_range/);
  await gis.refuses(`${line} coordinates=0,0 direction_range=0,10,20,30`, /direction_range/);
  await gis.refuses("r.relief z output=s zscale=0", /zscale= cannot be 0/);
  await gis.refuses("r.relief z output=s scale=-1", /scale= must be above 0/);
  await gis.exec(`${line} -be coordinates=0,0 refraction_coeff=0.2; r.relief z output=s`);
  assert.match(gis.messages(), /-e has no effect.*coeff= has no effect.*Every cell is null/s);
});

Deno.test("shaded relief of the whole globe has no seam", async () => {
  using gis = await scratch(
    `g.region n=90 s=-90 w=-180 e=180 res=30; r.mapcalc "z = rand(0, 900000)" seed=1
    r.relief z output=atlantic; g.region w=0 e=360; r.relief z output=pacific`,
    { latLong: true },
  );
  const shades = await gis.rows("pacific");
  assert.ok(!shades.slice(1, -1).flat().includes(null));
  assert.deepEqual(await gis.rows("atlantic"), shades);
});
