// Rasters and volumes on disk. Files of other forms are built here from the format's description.
import assert from "node:assert/strict";
import { deflateSync, zstdCompressSync } from "node:zlib";
import * as fc from "fast-check";
import { NULL_CELL } from "../../mod.ts";
import { concatBytes } from "../../src/base/streams.ts";
import { formatCoordinate, parseCoordinate } from "../../src/grid/coordinates.ts";
import { decodeLz4, encodeLz4, lz4Bound } from "../../src/store/raster/lz4.ts";
import { scratch } from "../support/scratch.ts";

const ARRAYS = { CELL: Int32Array, FCELL: Float32Array, DCELL: Float64Array };
const VALUES = {
  CELL: fc.oneof(fc.integer(), fc.nat(300), fc.nat(1 << 24), fc.constant(NULL_CELL)),
  FCELL: fc.oneof(fc.float(), fc.constant(NaN)),
  DCELL: fc.oneof(fc.double(), fc.constant(NaN)),
};

/** Cells in runs, so that some rows compress and some do not. */
function cellsOf(type, count) {
  return fc.array(fc.tuple(VALUES[type], fc.constantFrom(1, 1, 3, 40)), {
    minLength: 1,
    maxLength: 60,
  }).map((runs) => {
    const pattern = runs.flatMap(([value, length]) => Array(length).fill(value));
    return ARRAYS[type].from({ length: count }, (_, i) => pattern[i % pattern.length]);
  });
}

for (const type of ["CELL", "FCELL", "DCELL"]) {
  Deno.test(`any ${type} raster reads back as it was written`, async () => {
    using gis = await scratch();
    const maps = fc.tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 300 }))
      .chain(([rows, cols]) => fc.tuple(fc.constant({ rows, cols }), cellsOf(type, rows * cols)));
    await fc.assert(
      fc.asyncProperty(maps, async ([shape, cells]) => {
        const grid = {
          projection: 0,
          zone: 0,
          north: 7.25,
          south: -3,
          east: 100,
          west: 0.5,
          ...shape,
        };
        await gis.writeRaster("map", cells, { grid, overwrite: true });
        const read = await gis.readRaster("map", { ownGrid: true });
        assert.deepEqual([read.grid, read.type, [...read.cells]], [grid, type, [...cells]]);
      }),
      { seed: 21, numRuns: 40 },
    );
  });
}

for (const type of ["FCELL", "DCELL"]) {
  Deno.test(`any ${type} volume reads back as it was written`, async () => {
    using gis = await scratch();
    const volumes = fc.tuple(
      fc.integer({ min: 1, max: 40 }),
      fc.integer({ min: 1, max: 300 }),
      fc.integer({ min: 1, max: 3 }),
    )
      .chain(([rows, cols, depths]) =>
        fc.tuple(fc.constant({ rows, cols, depths }), cellsOf(type, rows * cols * depths))
      );
    await fc.assert(
      fc.asyncProperty(volumes, async ([shape, cells]) => {
        const grid = {
          projection: 0,
          zone: 0,
          north: 1 / 3,
          south: -3,
          east: 100,
          west: 0.1,
          top: 2,
          bottom: -1,
          ...shape,
        };
        await gis.writeVolume("map", cells.slice(), { grid, overwrite: true });
        const read = await gis.readVolume("map", { ownGrid: true });
        assert.deepEqual([read.grid, read.type], [grid, type]);
        assert.ok(cells.every((value, i) => Object.is(value, read.cells[i])));
      }),
      { seed: 22, numRuns: 25 },
    );
  });
}

Deno.test("any bytes survive LZ4", () => {
  const runs = fc.array(
    fc.tuple(fc.constantFrom(0, 255, 7, 128), fc.integer({ min: 1, max: 600 })),
  );
  fc.assert(
    fc.property(
      fc.oneof(
        fc.uint8Array({ maxLength: 600 }),
        runs.map((all) => Uint8Array.from(all.flatMap(([byte, count]) => Array(count).fill(byte)))),
      ),
      (plain) => {
        const [block, again] = [
          new Uint8Array(lz4Bound(plain.length)),
          new Uint8Array(plain.length),
        ];
        assert.ok(
          decodeLz4(block.subarray(0, encodeLz4(plain, block, new Int32Array(256))), again),
        );
        assert.deepEqual([...again], [...plain]);
      },
    ),
    { seed: 23 },
  );
});

Deno.test("degrees, minutes and seconds read back to a millionth of a second", () => {
  fc.assert(
    fc.property(fc.double({ min: -360, max: 360, noNaN: true }), (degrees) => {
      const text = formatCoordinate(degrees, "easting", true);
      assert.ok(Math.abs(parseCoordinate(text, "easting", true) - degrees) * 3600 < 0.51e-6, text);
    }),
    { seed: 24 },
  );
  assert.deepEqual(
    [45.5, -0.25, 10 + 5 / 3600].map((it) => formatCoordinate(it, "northing", true)),
    ["45:30N", "0:15S", "10:00:05N"],
  );
});

const ROW = Uint8Array.from({ length: 64 }, (_, i) => i < 60 ? 7 : 0);
const PACKED = {
  1: Uint8Array.of(60, 7, 4, 0),
  2: deflateSync(ROW),
  3: Uint8Array.of(0x1f, 7, 1, 0, 39, 0x50, 7, 0, 0, 0, 0),
  4: Uint8Array.fromHex(
    "425a683931415926535967bff8c7000002c800408000402000212641989c41c5dc914e142419effe31c0",
  ),
  5: zstdCompressSync(ROW),
};

function writeFiles(gis, files) {
  for (const [path, content] of Object.entries(files)) {
    Deno.mkdirSync(`${gis.path}/${path}/..`.replace(/\/[^/]+\/\.\.$/, ""), { recursive: true });
    Deno.writeFileSync(
      `${gis.path}/${path}`,
      typeof content === "string" ? new TextEncoder().encode(content) : content,
    );
  }
}

function header(cols, format, compressed) {
  return `proj: 0\nzone: 0\nnorth: 1\nsouth: 0\neast: ${cols}\nwest: 0\ncols: ${cols}\nrows: 1\nformat: ${format}\ncompressed: ${compressed}\n`;
}

Deno.test("every compressor is read, and without a null file 0 is null", async () => {
  using gis = await scratch("g.region e=64 res=1");
  for (const [compressor, packed] of Object.entries(PACKED)) {
    const table = Uint8Array.of(4, 0, 0, 0, 9, 0, 0, 0, 10 + packed.length);
    writeFiles(gis, {
      "cellhd/m": header(64, 0, compressor),
      "cell/m": concatBytes([table, Uint8Array.of(1), packed]),
    });
    assert.deepEqual(await gis.rows("m"), [Array.from(ROW, (value) => value || null)], compressor);
  }
});

Deno.test("plain cells are sign and magnitude, and a plain null file marks nulls", async () => {
  using gis = await scratch("g.region e=3 res=1");
  writeFiles(gis, {
    "cellhd/m": header(3, 3, 0),
    "cell/m": Uint8Array.fromHex("800000020000000000000009"),
    "cell_misc/m/null": Uint8Array.of(0b0010_0000),
    "cellhd/r": "reclass\nname: m\nmapset: PERMANENT\n#-2\n5\nnull\n6\n",
    "cell/r": "",
  });
  assert.deepEqual([await gis.rows("m"), await gis.rows("r")], [[[-2, 0, null]], [[5, 6, null]]]);
});

Deno.test("a big-endian volume with clipped tiles and no index is read", async () => {
  using gis = await scratch("g.region n=1 e=3 t=2 res3=1");
  const keys =
    "Proj 0,Zone 0,North 1,South 0,East 3,West 0,Top 2,Bottom 0,nofRows 1,nofCols 3,nofDepths 2,TileDimensionX 2," +
    "TileDimensionY 4,TileDimensionZ 2,CellType float,useCompression 0,Precision -1,nofHeaderBytes 0,useXdr 1,hasIndex 0";
  const cells = new DataView(new ArrayBuffer(24));
  [1, 2, 4, NaN, 3, 6].forEach((value, i) => cells.setFloat32(4 * i, value));
  writeFiles(gis, {
    "grid3/v/cellhd": keys.replaceAll(" ", ": ").replaceAll(",", "\n"),
    "grid3/v/cell": new Uint8Array(cells.buffer),
  });
  assert.deepEqual(await gis.depths("v"), [[[1, 2, 3]], [[4, null, 6]]]);
});

Deno.test("a region's cell takes the map's cell under its centre, east and south of a tie", async () => {
  using gis = await scratch(
    'g.region n=4 s=0 w=0 e=4 res=1; r.mapcalc "m = row() * 10 + col()"; g.region res=2 e=6',
  );
  assert.deepEqual(await gis.rows("m"), [[22, 24, null], [42, 44, null]]);
});

Deno.test("a truncated map is named, and nothing is made from it", async () => {
  using gis = await scratch(
    'g.region n=50 e=50 t=3 res=1 res3=1; r.mapcalc "m = sin(x() * y())"; r3.mapcalc "v = x() * z()"',
  );
  for (const path of ["fcell/m", "grid3/v/cell"]) Deno.truncateSync(`${gis.path}/${path}`, 700);
  await gis.refuses('r.mapcalc "n = m + 1"', /Raster map "m" is damaged: .* cut short/);
  await gis.refuses("r3.to.rast v output=s", /3D raster map "v" is damaged/);
});
