// Files by the names that GDAL takes, be they on disk or in an archive.
import { isFile, isFolder, listFolder } from "../../base/files.ts";
import { dirname, resolve } from "../../base/paths.ts";
import { type Bytes, hostBytes } from "./bytes.ts";
import { inflated } from "./inflated.ts";
import { type Members, tarMembers, zipMembers } from "./members.ts";

/** The disk, or one archive. Paths are GDAL's full names, as `/vsizip//data/a.zip/b.nc`. */
export interface Place {
  file(path: string): Bytes | undefined;
  /** The names in a folder. */
  list(folder: string): string[];
}

export interface Location {
  readonly path: string;
  /** The file on disk that holds it. */
  readonly archive?: string;
}

const DISK: Place = {
  file: (path) => isFile(path) ? hostBytes(path) : undefined,
  list: (folder) => isFolder(folder) ? listFolder(folder) : [],
};

/** A relative name starts from `folder`. */
export function locate(name: string, folder: string): Location {
  const [, prefix, rest] = /^(\/vsi(?:zip|tar|gzip)\/)(.*)/s.exec(name) ?? [];
  if (!prefix) return { path: resolve(folder, name) };
  const inner = resolve(folder, rest.replace(/^\{(.*?)\}/, "$1"));
  let archive = inner;
  while (archive !== "/" && !isFile(archive)) archive = dirname(archive);
  return archive === "/" ? { path: name } : { path: prefix + inner, archive };
}

/** Keeps the index of each archive, since that of a packed tar file takes long to read. */
export class Places {
  readonly #indexes = new Map<string, Members>();

  /** The members of an archive, by their full names. */
  members(location: Required<Location>): Members {
    return this.#indexes.getOrInsertComputed(location.archive, () => membersAt(location));
  }

  of({ path, archive }: Location): Place {
    return archive === undefined ? DISK : placeOf(this.members({ path, archive }));
  }
}

function membersAt({ path, archive }: Required<Location>): Members {
  const [prefix] = /^\/vsi\w+\//.exec(path)!, whole = hostBytes(archive);
  const isGzip = whole.readAt(0, 2).join() === "31,139";
  const plain = isGzip ? inflated(whole) : whole;
  if (prefix === "/vsigzip/") return new Map([[prefix + archive, () => plain]]);
  const members = prefix === "/vsizip/" ? zipMembers(whole) : tarMembers(plain);
  return new Map(
    members.entries().filter(([name]) => !name.endsWith("/"))
      .map(([name, open]) => [`${prefix}${archive}/${name}`, open]),
  );
}

function placeOf(members: Members): Place {
  return {
    file: (name) => members.get(name)?.(),
    list: (folder) => [
      ...new Set(
        members.keys().filter((name) => name.startsWith(`${folder}/`))
          .map((name) => name.slice(folder.length + 1).split("/")[0]),
      ),
    ],
  };
}
