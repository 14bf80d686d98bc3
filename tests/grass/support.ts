import { findGrass } from "../../src/grass/installation.ts";
import { scratch } from "../support/scratch.ts";

const grass = findGrass((name) => name === "SWARD_GRASS" ? "auto" : Deno.env.get(name));

/** A test that is skipped on a machine without GRASS. */
export function grassTest(name, fn) {
  Deno.test({ name, fn, ignore: !grass });
}

/** A session that hands over, in a region of 40 x 40 cells. `addOn(name, header, body)` writes a tool. */
export async function handingOver(script = "") {
  const gis = await scratch();
  const addOns = gis.file("addons");
  Deno.mkdirSync(addOns);
  gis.environment = { SWARD_GRASS: "auto", GRASS_ADDON_PATH: addOns };
  gis.addOn = (name, options, body) => {
    const header = options.map((it) => `#%option ${it}\n#% required: no\n#%end\n`).join("");
    Deno.writeTextFileSync(
      `${addOns}/${name}`,
      `#!/bin/sh\n#%module\n#% description: A trial\n#%end\n${header}` +
        `[ "$1" = @ARGS_PARSED@ ] || exec g.parser "$0" "$@"\nset -e\n${body}\n`,
      { mode: 0o755 },
    );
  };
  await gis.exec(`export SWARD_GRASS=auto GRASS_ADDON_PATH=${addOns}
    g.region n=40 s=0 w=0 e=40 res=1\n${script}`);
  return gis;
}

/** A temporal tool of GRASS 8.2 now and then waits for ever for a helper process of its own. */
export async function unlessStuck(run) {
  for (let attempt = 1;; attempt++) {
    const signal = AbortSignal.timeout(60_000), mayRepeat = () => signal.aborted && attempt < 3;
    try {
      const result = await run(signal);
      if (!mayRepeat()) return result;
    } catch (error) {
      if (!mayRepeat()) throw error;
    }
  }
}
