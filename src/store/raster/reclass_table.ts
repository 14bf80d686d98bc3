// A reclass map's header: a table from the values of another map to its own.
import { DamagedError } from "../../base/errors.ts";
import { parseInteger } from "../../base/numbers.ts";
import { NULL_CELL } from "../../grid/cells.ts";
import { parseKeyFile } from "../project/key_file.ts";

export interface ReclassTable {
  /** The base map's value that `values[0]` stands for. */
  readonly first: number;
  /** `NULL_CELL` where a value becomes null. */
  readonly values: Int32Array;
}

export interface ReclassHeader extends ReclassTable {
  readonly base: { readonly name: string; readonly mapset: string };
}

/** Undefined if the header is that of an ordinary map. */
export function parseReclassHeader(text: string, subject: string): ReclassHeader | undefined {
  if (!text.startsWith("reclas")) return undefined;
  const lines = text.split("\n").map((line) => line.trim()).filter((line) => line !== "");
  const keys = parseKeyFile(lines.slice(1, 3).join("\n"));
  const [name, mapset] = [keys.get("name"), keys.get("mapset")];
  const hasFirst = lines[3]?.startsWith("#");
  const first = hasFirst ? parseInteger(lines[3].slice(1)) : 0;
  if (!name || !mapset || first === undefined) {
    throw new DamagedError(subject, "its reclass header is not valid");
  }
  const values = Int32Array.from(lines.slice(hasFirst ? 4 : 3), (line) => {
    const value = line === "null" ? NULL_CELL : parseInteger(line);
    if (value === undefined) throw new DamagedError(subject, `its reclass table holds "${line}"`);
    return value;
  });
  return { base: { name, mapset }, first, values };
}

export function formatReclassHeader({ base, first, values }: ReclassHeader): string {
  const start = Math.max(0, values.findIndex((value) => value !== NULL_CELL));
  const end = values.findLastIndex((value) => value !== NULL_CELL) + 1;
  const lines = Array.from(values.subarray(start, end), (it) => it === NULL_CELL ? "null" : it);
  return [
    "reclass",
    `name: ${base.name}`,
    `mapset: ${base.mapset}`,
    `#${first + start}`,
    lines.join("\n") || "null",
    "",
  ].join("\n");
}

export function applyReclass({ first, values }: ReclassTable, cells: Int32Array): void {
  for (let i = 0; i < cells.length; i++) {
    const index = cells[i] - first;
    cells[i] = cells[i] !== NULL_CELL && index >= 0 && index < values.length
      ? values[index]
      : NULL_CELL;
  }
}
