// GDAL reads archives by itself, and so would not be shown the stand-in for a TIFF in one.
import { basename } from "../../base/paths.ts";
import { reading } from "../drivers/driver.ts";
import type { Gdal } from "../gdal.ts";
import { needsStandIn } from "../tiff_stand_in.ts";
import { locate } from "./places.ts";

/** For such a TIFF, a path at which GDAL finds the stand-in, with the sidecars beside it. */
export function recodedMember(gdal: Gdal, name: string, label: string): string | undefined {
  const { path, archive } = locate(name, gdal.folder);
  if (archive === undefined || !/\.tiff?(\.gz)?$/i.test(path)) return undefined;
  return reading(label, "an archive", () => {
    const members = gdal.places.members({ path, archive }), tiff = members.get(path)?.();
    if (!tiff || !needsStandIn(tiff.readAt)) return undefined;
    const shown = gdal.memoryPath(basename(path)), stem = path.replace(/\w+$/, "");
    const folder = shown.slice(0, -basename(path).length);
    for (const [member, open] of members) {
      if (!member.startsWith(stem) || member.includes("/", stem.length)) continue;
      gdal.runtime.host.show(folder + basename(member), member === path ? tiff : open());
    }
    return shown;
  });
}
