// A pack is a tar file, usually in gzip, with a map's files and the PROJ_* files of its project.
import { createTarDecoder, createTarPacker } from "npm:modern-tar@0.8.7";
import { SwardError } from "../../base/errors.ts";
import { FileSink, isFile, isFolder, listFolder, uniqueWord } from "../../base/files.ts";
import { decodeText } from "../../base/text.ts";
import { compareCrss, crsLabel } from "../../crs/compare.ts";
import type { IoContext } from "../../store/io_context.ts";
import { type Crs, CRS_FILES, crsOfFiles, readCrs } from "../../store/project/crs.ts";
import { PERMANENT } from "../../store/project/mapset.ts";
import { isPathStep, type Item } from "../../store/project/names.ts";
import { Store } from "../../store/store.ts";

/** From a member's name to the file that has its content. */
export type Members = Map<string, string>;

const GZIP_MAGIC = "31,139";

/** Adds a file, or all the files of a folder; nothing if there is neither. */
export function addMembers(members: Members, name: string, path: string): void {
  if (isFile(path)) members.set(name, path);
  else if (isFolder(path)) {
    for (const part of listFolder(path)) addMembers(members, `${name}/${part}`, `${path}/${part}`);
  }
}

/** Room for one version of a map's files, in a transaction that is never committed. */
export function draftFor(item: Item, store: Store): { draft: Store; copy: Item } {
  const draft = new Store(store.mapset, { ...store.settings, overwrite: true });
  store.transaction.beforeEnd(() => draft.close());
  return { draft, copy: { ...item, name: `packed_${uniqueWord()}`, mapset: store.mapset.name } };
}

export function addCrs(members: Members, folder: string, store: Store): void {
  for (const name of CRS_FILES) addMembers(members, folder + name, store.path(PERMANENT, name));
}

export async function writePack(
  members: Members,
  { output, isCompressed }: { output: string; isCompressed: boolean },
  { files, work }: IoContext,
): Promise<void> {
  const sink = files.create(output), { readable, controller } = createTarPacker();
  const fill = async (): Promise<void> => {
    const folders = new Set<string>();
    for (const [name, path] of members) {
      // GRASS takes the map's name from the first entry, which must be its folder.
      for (const { index } of name.matchAll(/\//g)) {
        const folder = name.slice(0, index + 1);
        if (!folders.has(folder)) {
          await controller.add({ name: folder, size: 0, type: "directory" }).close();
        }
        folders.add(folder);
      }
      const file = Deno.openSync(path), { size, mtime } = file.statSync();
      await file.readable.pipeTo(controller.add({ name, size, mtime: mtime ?? undefined }));
    }
    controller.finalize();
  };
  fill().catch((error) => controller.error(error));
  const bytes = isCompressed ? readable.pipeThrough(new CompressionStream("gzip")) : readable;
  for await (const chunk of bytes) {
    sink.write(chunk);
    await work.checkpoint();
  }
}

/** Copies the members to scratch files. Their names are only ever keys, and never paths. */
export async function readPack(input: string, { files, store, work }: IoContext): Promise<Members> {
  const path = files.noteRead(input), members: Members = new Map();
  const refusal = (cause: string) => new SwardError(`Cannot read the pack "${input}": ${cause}.`);
  if (!isFile(path)) throw refusal("it is not a file");
  const file = Deno.openSync(path), start = new Uint8Array(2);
  file.readSync(start);
  file.seekSync(0, Deno.SeekMode.Start);
  const bytes = `${start}` === GZIP_MAGIC
    ? file.readable.pipeThrough(new DecompressionStream("gzip"))
    : file.readable;
  const damaged = refusal("it is damaged, cut short or not made by r.pack or v.pack");
  try {
    for await (const { header, body } of bytes.pipeThrough(createTarDecoder({ strict: true }))) {
      const steps = header.name.split("/").filter((step) => step !== "." && step !== "");
      // macOS adds a hidden file for each that has attributes.
      const isLeftOut = header.type === "directory" || steps.at(-1)?.startsWith("._");
      if (isLeftOut) await body.cancel();
      else if (header.type !== "file" || header.name.startsWith("/") || !steps.every(isPathStep)) {
        throw refusal(`its member "${header.name}" is a link, or lies outside it`);
      } else {
        const sink = new FileSink(store.transaction.scratchPath());
        using _ = { [Symbol.dispose]: () => sink.close() };
        members.set(steps.join("/"), sink.path);
        for await (const chunk of body) {
          sink.write(chunk);
          await work.checkpoint();
        }
      }
    }
  } catch (error) {
    throw error instanceof SwardError || "code" in (error as object) ? error : damaged;
  }
  if (members.size === 0) throw damaged;
  return members;
}

export function textOf(members: Members, name: string): string | undefined {
  const path = members.get(name);
  return path && decodeText(Deno.readFileSync(path));
}

export function crsOfPack(members: Members, folder: string): Crs {
  return crsOfFiles((name) => textOf(members, folder + name));
}

export async function requireProjectCrs(
  crs: Crs,
  input: string,
  context: IoContext,
): Promise<void> {
  const project = readCrs(context.store);
  using resources = new DisposableStack();
  const gdal = async () =>
    resources.use((await import("../../gdal/start.ts")).startGdalFor(context));
  const { isSame, route } = await compareCrss(gdal, crs, project);
  if (isSame) return void route?.report(context.log);
  throw new SwardError(
    `"${input}" is in ${crsLabel(crs)}, and the project is in ${crsLabel(project)}.\n` +
      "Unpack it in a project of its own CRS and reproject it, or add -o to take it as it is.",
  );
}
