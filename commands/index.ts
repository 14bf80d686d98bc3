// Written by `deno task generate`. It loads no command: a session does that at first use.

export const COMMAND_FILES: Readonly<Record<string, string>> = {
  "g.region": "general/g.region.ts",
  "r.mapcalc": "raster/r.mapcalc.ts",
  "r.mask.status": "raster/r.mask.status.ts",
  "r.mask": "raster/r.mask.ts",
  "r.to.rast3": "raster/r.to.rast3.ts",
  "r3.mapcalc": "raster3d/r3.mapcalc.ts",
  "r3.mask": "raster3d/r3.mask.ts",
  "r3.to.rast": "raster3d/r3.to.rast.ts",
  "v.to.rast": "vector/v.to.rast.ts",
};

export interface Commands {
  "g.region": typeof import("./general/g.region.ts").default;
  "r.mapcalc": typeof import("./raster/r.mapcalc.ts").default;
  "r.mask.status": typeof import("./raster/r.mask.status.ts").default;
  "r.mask": typeof import("./raster/r.mask.ts").default;
  "r.to.rast3": typeof import("./raster/r.to.rast3.ts").default;
  "r3.mapcalc": typeof import("./raster3d/r3.mapcalc.ts").default;
  "r3.mask": typeof import("./raster3d/r3.mask.ts").default;
  "r3.to.rast": typeof import("./raster3d/r3.to.rast.ts").default;
  "v.to.rast": typeof import("./vector/v.to.rast.ts").default;
}
