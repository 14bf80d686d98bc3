// Finds the vector data in a zip file, at any depth, and unpacks it to scratch with its sidecars.
import { SwardError } from "../../base/errors.ts";
import { join } from "../../base/paths.ts";
import { suggest } from "../../base/suggest.ts";
import type { IoContext } from "../../store/io_context.ts";
import { scratchFolder, stemOf } from "./preparation.ts";
import { ZipFile } from "./zip_file.ts";

/** From the most telling. Beside a map, a table or a JSON file is likely only to describe it. */
const KINDS = [
  /\.shp$/i,
  /\.(gdb|gpkg|geojson[ls]?|fgb|kml|gml|gpx|sqlite|tab|mif|dxf|dgn|(geo)?parquet)$/i,
  /\.(csv|tsv|json|xlsx|ods)$/i,
];
const SIDECAR = /^\.(shx|dbf|prj|cpg|csvt|xsd|gfs|dat|map|id|ind|mid|\w+-(wal|journal))$/i;

/**
 * Gives the path of the data set, or those of several KML documents; none if it finds nothing that
 * it knows. `wanted` is a member or a folder of the archive.
 */
export async function unpack(
  { path, label, wanted }: { path: string; label: string; wanted?: string },
  context: Pick<IoContext, "store" | "work" | "log">,
): Promise<string[]> {
  using zip = await ZipFile.open(path, label);
  const { members } = zip;
  const all = [...new Set(members.map((name) => /^.*\.gdb(?=\/)/i.exec(name)?.[0] ?? name))];
  const within = all.filter((name) => !wanted || `${name}/`.startsWith(`${wanted}/`));
  if (wanted && within.length === 0) {
    throw new SwardError(`"${label}" holds no "${wanted}".${suggest(wanted, all, "It has")}`);
  }
  const ranks = KINDS.map((kind) => within.filter((name) => kind.test(name)));
  const sets = ranks.find((names) => names.length > 0);
  if (!sets) return [];
  const example = (member: string): string => `Name one, as in: /vsizip/${label}/${member}`;
  const areShapefiles = sets === ranks[0], areKml = sets.every((name) => /\.kml$/i.test(name));
  if (sets.length > 1 && !areShapefiles && !areKml) {
    throw new SwardError(`"${label}" holds ${sets.length} data sets. ${example(sets[0])}`);
  }
  const other = ranks.flat().find((name) => !sets.includes(name));
  if (other) context.log.info(`Reading "${sets[0]}". There is other data too. ${example(other)}`);

  const folder = scratchFolder(context), taken = new Set<string>();
  const paths: string[] = [];
  for (const set of sets) {
    // Only the last step of a member's name is used, so none can lead out of the folder.
    const name = areKml && paths.length ? `${paths.length} ${lastStep(set)}` : lastStep(set);
    if (taken.has(name.toLowerCase())) {
      throw new SwardError(`"${label}" holds "${name}" twice. ${example(set)}`);
    }
    taken.add(name.toLowerCase());
    const target = join(folder, name), stem = stemOf(set);
    paths.push(target);
    if (members.includes(set)) await zip.extract(set, target, context.work);
    else Deno.mkdirSync(target);
    for (const member of members) {
      const ending = member.slice(stem.length);
      if (member.toLowerCase().startsWith(stem.toLowerCase()) && SIDECAR.test(ending)) {
        await zip.extract(member, stemOf(target) + ending, context.work);
      } else if (
        member.startsWith(`${set}/`) && /^[^/.][^/]*$/.test(member.slice(set.length + 1))
      ) {
        await zip.extract(member, join(target, lastStep(member)), context.work);
      }
    }
  }
  return areShapefiles ? [folder] : paths;
}

function lastStep(member: string): string {
  return member.split("/").at(-1)!.replace(/[\p{Cc}:]|^(?=\.)/gu, "_");
}
