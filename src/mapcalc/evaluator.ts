import type { BandCells } from "../engine/band_cells.ts";
import { defineBandKernel } from "../engine/band_driver.ts";
import type { Slab } from "../grid/bands.ts";
import { CellBuffer, type Cells } from "../grid/cells.ts";
import { type Ellipsoid, latLongCellArea } from "../grid/ellipsoid.ts";
import {
  ewResolution,
  type Grid,
  isLatLong,
  nsResolution,
  tbResolution,
  type VolumeGrid,
  windowOf,
} from "../grid/region.ts";
import type { Program } from "./compiler.ts";
import { type ModifierTable, translator } from "./modifiers.ts";
import { fillDraws } from "./random.ts";
import * as runtime from "./runtime.ts";

/** A program with all that it needs but its inputs, as plain data. */
export interface Calculation {
  readonly program: Program;
  /** One for each of the program's inputs. */
  readonly translations: readonly (ModifierTable | undefined)[];
  readonly grid: Grid | VolumeGrid;
  readonly seed: number;
  readonly ellipsoid: Ellipsoid;
  readonly metresPerUnit: number;
}

type Loop = (
  slab: Slab,
  inputs: Cells[],
  outputs: Cells[],
  draws: Float64Array[],
  areas: Float64Array,
) => void;

export const calculateBands = defineBandKernel(import.meta.url, "calculateBands", evaluator);

function evaluator(calculation: Calculation): (band: BandCells) => void {
  const { program, translations, grid, seed } = calculation;
  const translators = translations.map((table) => table && translator(table));
  const loop = buildLoop(calculation);
  const outputBuffers = program.outputs.map(({ type }) => new CellBuffer(type));
  const drawBuffers = Array.from(
    { length: program.drawCount },
    () => new CellBuffer<Float64Array>("DCELL"),
  );
  return (band) => {
    const { depth, firstRow, rowCount } = band;
    // Each input has its own offsets, and so is read with no common halo.
    const inputs = program.inputs.map(({ depthOffset, firstOffset, lastOffset }, index) => {
      const slab = {
        depth: depth + depthOffset,
        firstRow: firstRow + firstOffset,
        rowCount: rowCount + lastOffset - firstOffset,
      };
      const reader = band.reader(index), translate = translators[index];
      return translate ? translate(reader.readDoubles(slab)) : reader.read(slab);
    });
    const outputs = outputBuffers.map((buffer) => buffer.take(rowCount * grid.cols));
    const draws = drawBuffers.map((buffer) => buffer.take(rowCount * grid.cols));
    fillDraws(draws, seed, depth * grid.rows + firstRow, grid.cols);
    const areas = new Float64Array(rowCount).map((_, i) => cellArea(calculation, firstRow + i));
    loop(band, inputs, outputs, draws, areas);
    outputs.forEach((cells, index) => band.write(index, cells));
  };
}

function cellArea({ grid, ellipsoid, metresPerUnit }: Calculation, row: number): number {
  if (isLatLong(grid)) return latLongCellArea(ellipsoid, grid, row);
  return nsResolution(grid) * ewResolution(grid) * (metresPerUnit * metresPerUnit);
}

function buildLoop({ program, grid }: Calculation): Loop {
  const isVolume = "depths" in grid;
  const { whole, firstRow: rowsAbove, firstCol } = windowOf(grid);
  const constants = {
    rows: grid.rows,
    cols: grid.cols,
    depths: isVolume ? grid.depths : 1,
    north: whole.north,
    rowsAbove,
    bottom: isVolume ? grid.bottom : NaN,
    nsres: nsResolution(grid),
    ewres: ewResolution(grid),
    tbres: isVolume ? tbResolution(grid) : NaN,
    ...Object.fromEntries(
      program.inputs.map(({ firstOffset }, index) => [`first${index}`, firstOffset]),
    ),
  };
  // GRASS adds the cell size again and again, and x() must give the same last digits.
  const eastings = new Float64Array(grid.cols);
  for (
    let col = -firstCol, x = whole.west + 0.5 * constants.ewres;
    col < grid.cols;
    col++, x += constants.ewres
  ) eastings[Math.max(0, col)] = x;
  const unpack = (name: string, from: string, count: number): string =>
    Array.from({ length: count }, (_, index) => `const ${name}${index} = ${from}[${index}];`).join(
      " ",
    );
  // With the global NaN in a branch that is never taken, V8 would box the other branch's value.
  const source = `"use strict";
    const { ${Object.keys(runtime).join(", ")} } = runtime;
    const list = new Float64Array(${program.listLength});
    const spill = new Float64Array(${program.spillLength});
    const firsts = [${program.inputs.map(({ firstOffset }) => firstOffset)}];
    function fillRow(depth, firstRow, row, inputs, outputs, draws, areas) {
      const NaN = Number.NaN;
      ${Object.entries(constants).map(([name, value]) => `const ${name} = ${value};`).join(" ")}
      ${unpack("input", "inputs", program.inputs.length)}
      ${unpack("output", "outputs", program.outputs.length)}
      ${unpack("draws", "draws", program.drawCount)}
      ${program.parts}
      for (let col = 0, i = (row - firstRow) * cols; col < cols; col++, i++) {
        ${program.body}
      }
    }
    return ({ depth, firstRow, rowCount }, inputs, outputs, draws, areas) => {
      for (let row = firstRow; row < firstRow + rowCount; row++) {
        fillRow(depth, firstRow, row, inputs, outputs, draws, areas);
      }
    };`;
  const numbers = Float64Array.from(program.numbers);
  return new Function("runtime", "eastings", "numbers", source)(runtime, eastings, numbers);
}
