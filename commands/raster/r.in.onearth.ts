import { SwardError } from "../../src/base/errors.ts";
import { defineCommand } from "../../src/interface/command.ts";

const UNUSED = { summary: "As in old scripts", noEffect: "the service has closed" };

export default defineCommand({
  name: "r.in.onearth",
  summary: "Explains that NASA's OnEarth service has closed, and points to r.in.wms.",
  keywords: ["raster", "import", "WMS", "NASA"],
  options: {
    output: UNUSED,
    file: UNUSED,
    tmband: UNUSED,
    srtmband: UNUSED,
    wgetopt: UNUSED,
    month: UNUSED,
    time: UNUSED,
  },
  flags: { a: UNUSED, b: UNUSED, e: UNUSED, f: UNUSED, l: UNUSED, s: UNUSED, t: UNUSED },
  examples: [{
    summary: "What to use in its place",
    line: "r.in.wms url=https://example.org/wms layers=ortho output=photo",
  }],

  run() {
    throw new SwardError(
      "NASA's OnEarth service, which r.in.onearth read, has closed.\n" +
        "Fetch imagery from another server with: r.in.wms url=ADDRESS layers=NAME output=MAP",
    );
  },
});
