import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { create, NULL_CELL, SwardError } from "../../mod.ts";
import { MemorySink } from "../../src/base/streams.ts";
import { selfCommand } from "../../src/session/self_command.ts";
import { Mapset } from "../../src/store/project/mapset.ts";
import { Store } from "../../src/store/store.ts";

// Sward itself is judged, whether or not the machine has GRASS.
Deno.env.set("SWARD_GRASS", "never");

export const ROOT = join(import.meta.dirname, "..", "..");

/** A folder that is removed at the end of the block: `using folder = scratchFolder()`. */
export function scratchFolder() {
  const path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "sward-test-" }));
  return { path, [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }) };
}

/**
 * A session in a new project, with a working folder of its own, after running `script`:
 * `using gis = await scratch("g.region n=4 s=0 w=0 e=4 res=1")`. It has all of the API, and the
 * helpers below. `latLong` makes a WGS 84 project without loading GDAL.
 */
export async function scratch(script = "", { crs = "XY", latLong = false } = {}) {
  const folder = scratchFolder();
  let stderr = new MemorySink();
  const gis = await create(join(folder.path, "project"), {
    crs,
    folder: folder.path,
    stdout: new MemorySink(),
    stderr: { write: (data) => stderr.write(data) },
  });
  if (latLong) makeLatLong(gis.path);
  const close = gis.close.bind(gis);
  Object.assign(gis, {
    folder: folder.path,
    /** The full path of a file in the working folder. */
    file: (name) => join(folder.path, name),
    /** Warnings and messages since the last call. */
    messages() {
      const text = stderr.text();
      stderr = new MemorySink();
      return text;
    },
    /** A raster as rows of numbers and nulls. */
    async rows(name, settings) {
      const { grid, cells } = await gis.readRaster(name, settings);
      return chunks(withNulls(cells), grid.cols);
    },
    /** A volume as depths of such rows, from the bottom. */
    async depths(name, settings) {
      const { grid, cells } = await gis.readVolume(name, settings);
      return chunks(chunks(withNulls(cells), grid.cols), grid.rows);
    },
    /** Asserts that the lines fail with a message for the user, and change no map or file. */
    async refuses(lines, pattern, control) {
      const before = snapshot(folder.path);
      await assert.rejects(gis.exec(lines, control), (error) => {
        assert.ok(error instanceof SwardError, error.stack);
        assert.match(error.message, pattern);
        return true;
      });
      assert.deepEqual(snapshot(folder.path), before);
    },
    /** Reads the mapset through the store. */
    look(read) {
      const store = new Store(new Mapset(gis.path));
      try {
        return read(store);
      } finally {
        store.close();
      }
    },
    /** Releases the mapset and keeps the files, so that another process can open it. */
    release: close,
    close() {
      close();
      folder[Symbol.dispose]();
    },
  });
  await gis.exec(script);
  return gis;
}

/** Every file under a folder with its content, but for Sward's own state and GRASS's lock. */
export function snapshot(path, prefix = "", files = {}) {
  for (const { name, isDirectory } of Deno.readDirSync(path)) {
    if (name === ".sward" || name === ".gislock") continue;
    if (isDirectory) snapshot(join(path, name), `${prefix}${name}/`, files);
    // A database that was opened and never written to.
    else if (name === "sqlite.db" && Deno.statSync(join(path, name)).size === 0) continue;
    else files[prefix + name] = Deno.readFileSync(join(path, name)).toBase64();
  }
  return files;
}

/** Runs the `sward` program, and gives its status and text. */
export async function sward(args, { input = "", ...options } = {}) {
  const [program, ...start] = selfCommand();
  const streams = { stdin: "piped", stdout: "piped", stderr: "piped" };
  const child = new Deno.Command(program, { args: [...start, ...args], ...streams, ...options })
    .spawn();
  const fed = new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
  const [{ code, stdout, stderr }] = await Promise.all([child.output(), fed]);
  return {
    code,
    stdout: new TextDecoder().decode(stdout),
    stderr: new TextDecoder().decode(stderr),
  };
}

/** Runs bash in a session's folder, with `bin/sward` on the PATH and the mapset in `$MAPSET`. */
export async function shell(gis, script, env = {}) {
  const PATH = [join(ROOT, "bin"), dirname(Deno.execPath()), Deno.env.get("PATH")].join(":");
  const { code, stdout, stderr } = await new Deno.Command("bash", {
    args: ["-c", script],
    cwd: gis.folder,
    env: { PATH, MAPSET: gis.path, SWARD_PERMISSIONS: "", ...env },
  }).output();
  const [out, errors] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  return { code, stdout: out, stderr: errors };
}

function withNulls(cells) {
  const isInteger = cells instanceof Int32Array;
  return Array.from(
    cells,
    (value) => (isInteger ? value === NULL_CELL : Number.isNaN(value)) ? null : value,
  );
}

function chunks(items, size) {
  return Array.from(
    { length: items.length / size },
    (_, i) => items.slice(i * size, (i + 1) * size),
  );
}

function makeLatLong(mapset) {
  for (const name of ["WIND", "DEFAULT_WIND"]) {
    const path = join(mapset, name);
    Deno.writeTextFileSync(path, Deno.readTextFileSync(path).replace(/^proj: +0/, "proj: 3"));
  }
  Deno.writeTextFileSync(
    join(mapset, "PROJ_INFO"),
    "name: WGS 84\ndatum: wgs84\nellps: wgs84\nproj: ll\n",
  );
  Deno.writeTextFileSync(join(mapset, "PROJ_UNITS"), "unit: degree\nunits: degrees\nmeters: 1.0\n");
}
