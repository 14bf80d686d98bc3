// What a script pays for each command, and what hand-over adds to a tool of GRASS.
import { join } from "node:path";
import { prepareInputs } from "./inputs.ts";
import { clear, FOLDER, MAPSET, trial } from "./jobs.ts";
import { grassRunner, markdownTable, median, type Runner, swardRunner } from "./runners.ts";

const RUNS = 5;
const MAPS = 2000;

/** Each runs 100 commands on 10,000 cells, a quarter of them commits. */
const SCRIPTS = {
  bash: `for i in $(seq 25); do
    g.region -g; r.mapcalc "out = bedrock + $i" --o --q; r.info -r out; r.univar -g out
  done`,
  python3: `import grass.script as gs
for i in range(25):
    gs.region(); gs.mapcalc(f"out = bedrock + {i}", overwrite=True, quiet=True)
    gs.raster_info("out"); gs.parse_command("r.univar", map="out", flags="g")`,
};

export async function benchScripts(): Promise<string> {
  const sides = await bothSides();
  const rows = Object.entries(SCRIPTS).map(([program, text]) => {
    trial(sides[0], ["res=1000", "g.version"]);
    Deno.writeTextFileSync(join(FOLDER, "script"), text);
    const [sward, grass] = timeInTurn(sides, `${program} script`);
    return [program, sward.toFixed(2), grass.toFixed(2), (grass / sward).toFixed(1)];
  });
  clear();
  return markdownTable(["100 commands from", "Sward s", "GRASS s", "Times as fast"], rows);
}

export async function benchHandOver(): Promise<string> {
  const sides = await bothSides(), [sward] = sides;
  const rows = [1, MAPS].map((count) => {
    trial(sward, ["rows=360 cols=360", "r.mapcalc 'map0 = rand(0.0, 1)' seed=1"]);
    const copies = Array.from(
      { length: count - 1 },
      (_, i) => `g.copy raster=map0,map${i + 1} --q`,
    );
    Deno.writeTextFileSync(join(FOLDER, "fill.gis"), [...copies, "g.region res=10000"].join("\n"));
    sward.run(MAPSET, "fill.gis", FOLDER);
    const [handed, direct] = timeInTurn(
      sides,
      "r.resamp.filter map0 output=out filter=box radius=0.4 --o --q",
    );
    return [
      count.toLocaleString("en"),
      ...[handed, direct, handed - direct].map((it) => it.toFixed(2)),
    ];
  });
  clear();
  return markdownTable(["Maps of 1 MB", "Handed over, s", "In GRASS, s", "Added, s"], rows);
}

async function bothSides(): Promise<Runner[]> {
  const grass = grassRunner();
  if (!grass) throw new Error("This part needs GRASS.");
  await prepareInputs(grass);
  return [swardRunner(), grass];
}

function timeInTurn(sides: readonly Runner[], line: string): number[] {
  const runs = Array.from(
    { length: RUNS },
    () => sides.map((side) => side.run(MAPSET, line, FOLDER).seconds),
  );
  return sides.map((_, side) => median(runs.map((run) => run[side])));
}
