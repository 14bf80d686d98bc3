import assert from "node:assert/strict";
import * as fc from "fast-check";
import { clean } from "../../../src/analysis/vector/cleaning/tools.ts";
import { pathLength } from "../../../src/analysis/vector/feature_copy.ts";
import { generalizer } from "../../../src/analysis/vector/generalize/methods.ts";
import { reshape } from "../../../src/analysis/vector/generalize/reshaping.ts";
import { boundaryIntersections } from "../../../src/analysis/vector/topology_faults.ts";
import { FEATURE, featureAt, FeaturesBuilder } from "../../../src/geometry/features.ts";
import { innerPoints } from "../../../src/geometry/inner_point.ts";
import { buildTopology } from "../../../src/geometry/topology.ts";
import { trials } from "../../support/trials.ts";

const pause = () => Promise.resolve();
const types = new Set([FEATURE.boundary]);
const SETTINGS = { seed: 20, numRuns: trials(150) };

/** On a coarse lattice, paths often touch, overlap, turn back and repeat a vertex. */
const tangles = fc.record({
  paths: fc.constantFrom(4, 1000).chain((size) =>
    fc.array(fc.array(fc.tuple(fc.nat(size), fc.nat(size)), { minLength: 2, maxLength: 7 }), {
      minLength: 1,
      maxLength: 6,
    }).map((paths) => paths.map((path) => path.map((point) => point.map((it) => it * 4 / size))))
  ),
  mirror: fc.constantFrom(1, -1),
  shift: fc.constantFrom(0, 0.1, 640_000.3),
}).map(({ paths, mirror, shift }) => {
  const builder = new FeaturesBuilder();
  paths.forEach((path, i) => {
    for (const [x, y] of path) builder.addVertex(mirror * x + shift, y - shift);
    builder.addCategory(1, i);
    builder.endFeature(FEATURE.boundary);
  });
  return builder.finish();
});

async function cleaned(features, tools, threshold = -1) {
  const sizeOf = (ring) => Math.abs(ring.signedArea());
  for (const tool of tools) {
    features = await clean(features, tool, { types, threshold, pause, sizeOf, note() {} }, false);
  }
  return features;
}

/** As `v.build -e` finds them, by a search that shares nothing with the tools. */
async function assertMeetOnlyAtEnds(features) {
  assert.deepEqual(await boundaryIntersections(features, { checkpoint: pause }), []);
}

function lengthsByCategory(features) {
  const lengths = [];
  features.categories.forEach((it, i) =>
    lengths[it] = (lengths[it] ?? 0) + pathLength(features, i)
  );
  return lengths;
}

Deno.test("after break, paths meet only at their ends and each keeps its length", async () => {
  await fc.assert(
    fc.asyncProperty(tangles, async (features) => {
      const broken = await cleaned(features, ["break"]), after = lengthsByCategory(broken);
      lengthsByCategory(features).forEach((length, i) =>
        assert.ok(Math.abs(length - after[i]) < 1e-5)
      );
      const single = await cleaned(broken, ["rmline", "rmdupl"]);
      await assertMeetOnlyAtEnds(single);
      assert.equal(await cleaned(single, ["rmsa"]), single);
    }),
    SETTINGS,
  );
});

Deno.test("rmsa loses no category, and leaves nothing for a second run", async () => {
  await fc.assert(
    fc.asyncProperty(tangles, async (features) => {
      const once = await cleaned(features, ["rmsa"]);
      assert.deepEqual(new Set(once.categories), new Set(features.categories));
      assert.equal(await cleaned(once, ["rmsa"]), once);
    }),
    SETTINGS,
  );
});

/** The areas that a tangle encloses, each with a centroid. */
async function coverage(tangle) {
  const rings = await cleaned(tangle, ["break", "rmline", "rmdupl", "rmdangle", "rmbridge"]);
  const topology = buildTopology(rings), pointIn = innerPoints(rings, topology);
  assert.ok([...topology.left, ...topology.right].every((side) => side !== 0));
  const builder = new FeaturesBuilder();
  rings.types.forEach((_, i) => builder.add(featureAt(rings, i)));
  topology.centroidOf.forEach((_, area) => {
    const [x, y] = pointIn(area) ?? [];
    if (x === undefined) return;
    builder.add({ type: FEATURE.centroid, x: [x], y: [y], categories: [[2, area]] });
  });
  return builder.finish();
}

/** Boundaries are told apart by a category of their own, since they change places. */
function numbered(features) {
  const builder = new FeaturesBuilder();
  features.types.forEach((_, i) =>
    builder.add({ ...featureAt(features, i), categories: [[1, i]] })
  );
  return builder.finish();
}

/** For each boundary, the categories of the areas on its two sides. */
function sides(features) {
  const { left, right, areaOfIsle, centroidOf } = buildTopology(features), found = [];
  const labelOf = (side) =>
    side === 0
      ? "broken"
      : features.categories[centroidOf[(side < 0 ? areaOfIsle[-side - 1] : side) - 1] - 1];
  features.types.forEach((type, i) => {
    if (type === FEATURE.boundary) found[features.categories[i]] = [left[i], right[i]].map(labelOf);
  });
  return found;
}

Deno.test("generalised boundaries never cross, and have the same areas beside them", async () => {
  const methods = fc.constantFrom(
    ..."douglas douglas_reduction lang reduction reumann sliding_averaging".split(" "),
    ..."distance_weighting chaiken hermite snakes".split(" "),
  );
  const fixed = { lookAhead: 3, reduction: 60, slide: 1, leastAngle: 3, alpha: 1, beta: 1 };
  let [changed, refused] = [0, 0];
  await fc.assert(
    fc.asyncProperty(
      tangles,
      methods,
      fc.constantFrom(0.3, 1, 5),
      async (tangle, method, threshold) => {
        const before = numbered(await coverage(tangle));
        const after = await reshape(before, {
          isChosen: (i) => before.types[i] === FEATURE.boundary,
          redraw: generalizer(method, { ...fixed, threshold, iterations: 1 }),
          onChange: () => changed++,
          pause,
        });
        refused += after.refused;
        await assertMeetOnlyAtEnds(after.features);
        assert.deepEqual(sides(after.features), sides(before));
      },
    ),
    { ...SETTINGS, numRuns: trials(400) },
  );
  assert.ok(changed > 100 && refused > 100, `${changed} changed, ${refused} refused`);
});
