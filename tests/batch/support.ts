import assert from "node:assert/strict";
import { listFolder, readTextIfPresent } from "../../src/base/files.ts";
import { openRaster } from "../../src/store/raster/raster_map.ts";
import { openVolume } from "../../src/store/volume/volume_map.ts";
import { box, line, point, polygon } from "../support/vectors.ts";

/** Writes a session file and runs it as a batch. */
export function batch(gis, script, parameters, control) {
  Deno.writeTextFileSync(gis.file("job.gis"), script);
  return gis.run("g.batch", { input: "job.gis", ...parameters }, control);
}

/** All that a user can learn of a map, but for its history. */
export async function contentOf(gis, name) {
  const isVolume = gis.look((store) => !store.find("raster", name));
  const { cells, ...rest } = isVolume ? await gis.readVolume(name) : await gis.readRaster(name);
  return gis.look((store) => {
    const map = (isVolume ? openVolume : openRaster)(store, name);
    return {
      ...{ ...rest, cells: [...cells], own: map.grid, range: map.range() },
      ...{ labels: map.labels(), colors: map.storedColors() },
      quantization: !isVolume && map.view(map.grid).quantization,
    };
  });
}

/** Runs a file in tiles, undoes that, runs it whole, and compares. Gives the batch's messages. */
export async function assertSameInTiles(gis, script, parameters) {
  const contents = async () => {
    using _ = gis.useMask(null);
    return await Promise.all(parameters.outputs.map((name) => contentOf(gis, name)));
  };
  gis.messages();
  await batch(gis, script, parameters);
  const [messages, tiled] = [gis.messages(), await contents()];
  assert.deepEqual(leftovers(gis), []);
  await gis.exec(`g.undo\n${script}`);
  for (const [index, whole] of (await contents()).entries()) {
    assert.ok(new Set(whole.cells).size > 1, `${parameters.outputs[index]} is too plain to tell`);
    assert.deepEqual(tiled[index], whole, parameters.outputs[index]);
  }
  return messages;
}

/** The mapsets and folders of batches. */
export function leftovers(gis) {
  return [...listFolder(gis.file("project")), ...listFolder(`${gis.path}/.sward/batch`)]
    .filter((name) => name !== "PERMANENT" && !name.endsWith(".lock"));
}

/** The lines that tasks have appended to a file, sorted. */
export function linesIn(gis, name) {
  return (readTextIfPresent(gis.file(name)) ?? "").split("\n").filter(Boolean).sort();
}

/** Areas, lines and points whose corners lie on cell centres and borders, where ties are decided. */
export function shapes(place = (x, y) => [x, y]) {
  const placed = (points) => points.map((point) => place(...point));
  const row = (name, depth, rgb) => ({ attributes: { name, depth, rgb } });
  return [
    ...polygon(placed([[0.5, 0.5], [6.5, 12.5], [12.5, 0.5]]), place(6, 3), row("a", 1.5, "9:0:0")),
    ...polygon(placed(box(13.5, 2.5, 21.5, 9.5)), place(15, 4), row("b", -2, "0:9:0")),
    line(placed([[0, 17], [17, 0]]), row("c", 7.5, "0:0:9")),
    line(placed([[1, 14], [21, 4], [23, 16], [9.5, 13]]), row("d", 8, "9:9:0")),
    ...[3, 7, 11, 14, 19, 22].map((x) => point(...place(x, x % 5 + 11), row(`p${x}`, x, "1:2:3"))),
  ];
}
