import assert from "node:assert/strict";
import { assertClose } from "../../support/analysis.ts";
import { scratch } from "../../support/scratch.ts";
import { trials } from "../../support/trials.ts";

const [WIDTH, HEIGHT] = [2, 3];

function movesOf(isKnight) {
  const steps = [-2, -1, 0, 1, 2], squares = isKnight ? [1, 2, 5] : [1, 2];
  return steps.flatMap((down) => steps.map((across) => [down, across]))
    .filter(([down, across]) => squares.includes(down ** 2 + across ** 2));
}

/** The price of a move as the manuals give it, or NaN. With `z`, it is a walk. */
function price(friction, z, [row, col], [down, across]) {
  const crossed = [[0, 0], [down, across]];
  if (Math.abs(down) === 2) crossed.push([down / 2, 0], [down / 2, across]);
  if (Math.abs(across) === 2) crossed.push([0, across / 2], [down, across / 2]);
  const sum = crossed.reduce((sum, [r, c]) => sum + (friction[row + r]?.[col + c] ?? NaN), 0);
  const mean = sum / crossed.length, length = Math.hypot(down * HEIGHT, across * WIDTH);
  if (!z || Number.isNaN(mean)) return mean * length / WIDTH;
  const rise = z[row + down][col + across] - z[row][col];
  const rate = rise > 0 ? 6 : rise / length < -0.2125 ? -1.9998 : 1.9998;
  return (0.72 + mean) * length + rate * rise;
}

function plainDijkstra(friction, z, starts, isKnight) {
  const totals = starts.map((line) => line.map((start) => start ?? Infinity));
  const open = starts.flatMap((line, row) =>
    line.flatMap((start, col) => start === null ? [] : [[row, col]])
  );
  const totalAt = ([row, col]) => totals[row][col], moves = movesOf(isKnight);
  while (open.length > 0) {
    const least = open.reduce((best, it, i) => totalAt(it) < totalAt(open[best]) ? i : best, 0);
    const [cell] = open.splice(least, 1);
    for (const move of moves) {
      const [row, col] = [cell[0] + move[0], cell[1] + move[1]];
      const next = totalAt(cell) + price(friction, z, cell, move);
      if (!(next < totals[row]?.[col])) continue;
      if (totals[row][col] === Infinity) open.push([row, col]);
      totals[row][col] = next;
    }
  }
  return totals.map((line) => line.map((total) => total === Infinity ? null : total));
}

Deno.test("costs are a plain Dijkstra's, and each way back accounts for its cell's cost", async () => {
  using gis = await scratch();
  for (let seed = 0; seed < trials(4); seed++) {
    const [rows, cols] = [[66, 35], [1, 70], [33, 65], [32, 2]][seed % 4];
    const costs = ["float(exp(rand(0.0, 6.0)))", "rand(0.0, 1.0)", "rand(0, 3)"][seed % 3];
    await gis.exec(`g.region n=${rows * HEIGHT} s=0 w=0 e=${cols * WIDTH} rows=${rows} cols=${cols}
      r.mapcalc "isFirst = row() == 1 && col() == 2; z = rand(0.0, 3.0)" seed=${seed} --o
      r.mapcalc "f = if(isFirst || rand(0, ${rows > 1 ? 6 : 90}), ${costs}, null())" seed=${
      seed + 50
    } --o
      r.mapcalc "s = if(isFirst || !rand(0, 900), rand(-5, 20), null())" seed=${seed + 99} --o`);
    const [f, z, s] = [await gis.rows("f"), await gis.rows("z"), await gis.rows("s")];
    for (const [tool, ground] of [["r.cost f"], ["r.walk z friction=f", z]]) {
      for (const isKnight of [false, true]) {
        const line = `${tool} -r${isKnight ? "k" : ""} start_raster=s --o`;
        await gis.exec(`${line} output=alone; ${line} output=ordered outdir=back`);
        const totals = await gis.rows("alone");
        assertClose(totals, plainDijkstra(f, ground, s, isKnight), 1e-12);
        assert.deepEqual(await gis.rows("ordered"), totals);
        (await gis.rows("back")).forEach((ways, row) =>
          ways.forEach((degrees, col) => {
            if (degrees === null) return assert.equal(totals[row][col], s[row][col]);
            const angle = degrees * Math.PI / 180, reach = degrees % 45 ? 2 : 1;
            const [down, across] = [-Math.sin(angle), Math.cos(angle)].map((it) =>
              Math.round(reach * it)
            );
            const from = [row + down, col + across];
            assertClose(
              totals[row][col],
              totals[from[0]][from[1]] + price(f, ground, from, [-down, -across]),
            );
          })
        );
      }
    }
  }
});

Deno.test("costs and paths are the same in memory and on disk", async () => {
  using gis = await scratch(`g.region n=700 s=0 w=0 e=800 res=1
    r.mapcalc "f = if(rand(0, 30) || row() == 400, rand(1.0, 4.0), null()); z = sin(row() * 9) + col() / 20." seed=1`);
  assert.match(
    await gis.read("r.cost -i f output=c start_coordinates=1,1 memory=1"),
    /space: [1-9]/,
  );
  const start = "start_coordinates=300.5,300.5";
  for (const memory of [1, 1000]) {
    await gis.exec(`r.walk -k z friction=f ${start} memory=${memory} output=w${memory}
      r.cost -b f ${start} memory=${memory} output=c${memory} outdir=d${memory} nearest=n${memory}
      r.path -a d${memory} values=z start_coordinates=1,1,799,699 memory=${memory} raster_path=p${memory}`);
  }
  for (const name of "wcdnp") {
    const [onDisk, inMemory] = [
      await gis.readRaster(`${name}1`),
      await gis.readRaster(`${name}1000`),
    ];
    assert.ok(onDisk.cells.every((value, i) => Object.is(value, inMemory.cells[i])), name);
  }
});
