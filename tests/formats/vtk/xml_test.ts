import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { inflateSync } from "node:zlib";
import { scratch } from "../../support/scratch.ts";

/** The bytes of an appended array that is one compressed block. */
function arrayNamed(path, name) {
  const file = Buffer.from(Deno.readFileSync(path));
  const offset = Number(new RegExp(`Name="${name}"[^>]* offset="(\\d+)"`).exec(`${file}`)[1]);
  const opening = '<AppendedData encoding="raw">\n_';
  // The table before a block has four numbers, of which the last is the block's size.
  const block = file.indexOf(opening) + opening.length + offset + 32;
  return [...inflateSync(file.subarray(block, block + file.readUInt32LE(block - 8)))];
}

Deno.test("an integer map's nulls have VTK's mark for a hidden cell, or a hidden point", async () => {
  // From vtkDataSetAttributes.h. For a cell, 2 would mean one of high connectivity, which is drawn.
  const [HIDDENCELL, HIDDENPOINT] = [32, 2];
  using gis = await scratch(`g.region n=2 s=0 w=0 e=2 res=1
    r.mapcalc "a = if(row() == 1 && col() == 1, null(), 5)"
    r.out.vtk a output=cells.vti; r.out.vtk -p a output=points.vti`);
  assert.deepEqual(arrayNamed(gis.file("cells.vti"), "vtkGhostType"), [0, 0, HIDDENCELL, 0]);
  assert.deepEqual(arrayNamed(gis.file("points.vti"), "vtkGhostType"), [0, 0, HIDDENPOINT, 0]);
});
