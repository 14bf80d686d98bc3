// Seeded inputs for the benchmark, made once in the temporary folder.
import { tmpdir } from "node:os";
import { join } from "node:path";
import { create, type VectorFeature } from "../mod.ts";
import { exists, removeIfPresent } from "../src/base/files.ts";
import { type Runner, swardRunner } from "./runners.ts";

const SIDE = 100_000;
export const HOME = join(tmpdir(), "sward-bench-1");
export const PROJECT = join(HOME, "project");
export const BOUNDS = `w=0 e=${SIDE} s=0 n=${SIDE} b=0 t=1000`;

/** `maker` writes the rasters. When that is GRASS, both sides read GRASS's own tiles and compression. */
export async function prepareInputs(maker: Runner): Promise<void> {
  if (exists(join(HOME, "ready"))) return;
  console.error(`Making the inputs in ${HOME}...`);
  removeIfPresent(HOME);
  {
    using gis = await create(PROJECT);
    await gis.writeVector("parcels", parcels(300, randomNumbers(1)));
    await gis.writeVector("tracks", tracks(50_000, randomNumbers(2)));
  }
  const permanent = join(PROJECT, "PERMANENT");
  const script = [
    `g.region ${BOUNDS} res=20 res3=250 tbres=10`,
    "r.mapcalc 'dem = float(1000 + 300 * sin(x() / 70) * cos(y() / 60) + rand(0.0, 1.0))' seed=1",
    "r3.mapcalc 'volume = sin(x() / 70) * cos(y() / 60) * z()'",
    "g.region res=1000",
    "r.mapcalc 'bedrock = 100 + row()'",
  ];
  Deno.writeTextFileSync(join(HOME, "inputs.gis"), script.join("\n"));
  maker.run(permanent, "inputs.gis", HOME);
  swardRunner().run(permanent, "v.out.ogr input=parcels output=parcels.gpkg", HOME);
  const pair = (i: number): string =>
    `g.region res=10000\nr.mapcalc 'out = row() + ${i}' --overwrite --quiet\n`;
  Deno.writeTextFileSync(
    join(HOME, "session.gis"),
    Array.from({ length: 100 }, (_, i) => pair(i)).join(""),
  );
  Deno.writeTextFileSync(join(HOME, "ready"), "");
}

/** The Park-Miller generator. */
export function randomNumbers(seed: number): () => number {
  return () => (seed = seed * 48271 % 0x7fffffff) / 0x7fffffff;
}

/** A jittered grid of polygons with 20 corners each, and every shared edge stored once. */
export function* parcels(count: number, random: () => number): Generator<VectorFeature> {
  const step = SIDE / count;
  const jitter = (i: number): number =>
    (i + (i > 0 && i < count ? 0.5 * (random() - 0.5) : 0)) * step;
  const nodes = Array.from(
    { length: count + 1 },
    (_, i) => Array.from({ length: count + 1 }, (_, j) => [jitter(i), jitter(j)]),
  );
  const edge = (from: number[], to: number[]): VectorFeature => {
    const [x, y] = [0, 1].map((axis) => [
      from[axis],
      ...[1, 2, 3, 4].map((k) =>
        from[axis] + (to[axis] - from[axis]) * k / 5 + 16 * (random() - 0.5)
      ),
      to[axis],
    ]);
    return { type: "boundary", x, y };
  };
  for (let i = 0; i <= count; i++) {
    for (let j = 0; j <= count; j++) {
      if (i < count) yield edge(nodes[i][j], nodes[i + 1][j]);
      if (j < count) yield edge(nodes[i][j], nodes[i][j + 1]);
      if (i === count || j === count) continue;
      yield {
        type: "centroid",
        x: [(i + 0.5) * step],
        y: [(j + 0.5) * step],
        attributes: { value: Math.ceil(500 * random()) },
      };
    }
  }
}

/** Random walks of 40 vertices. */
function* tracks(count: number, random: () => number): Generator<VectorFeature> {
  for (let track = 0; track < count; track++) {
    const [x, y] = [0, 1].map(() => [5000 + random() * (SIDE - 10_000)]);
    for (let heading = 2 * Math.PI * random(); x.length < 40; heading += 1.4 * (random() - 0.5)) {
      x.push(x.at(-1)! + 120 * Math.cos(heading));
      y.push(y.at(-1)! + 120 * Math.sin(heading));
    }
    yield { type: "line", x, y, attributes: { value: Math.ceil(500 * random()) } };
  }
}
