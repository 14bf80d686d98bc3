// Sward against real GRASS's recorded answers. See testdata/README.md.
import assert from "node:assert/strict";
import { create, open } from "../mod.ts";
import { MemorySink } from "../src/base/streams.ts";
import { allCases, parseAnswer, play } from "../testdata/grass/cases.ts";
import { scratchFolder } from "./support/scratch.ts";

const NUMBER = /(-?\d+\.?\d*(?:e[-+]?\d+)?)/i;

const sward = {
  create: async (project, crs) =>
    (await create(project, { crs, stderr: new MemorySink() })).close(),
  open: (mapset, folder) => open(mapset, { folder, stderr: new MemorySink() }),
};

/** The tolerance is absolute up to 1, and relative above it. */
function isClose(ours, theirs, tolerance) {
  const [left, right] = [ours.split(NUMBER), theirs.split(NUMBER)];
  return left.length === right.length && left.every((part, i) =>
    part === right[i] ||
    (i % 2 === 1 && Math.abs(part - right[i]) <= tolerance * Math.max(1, Math.abs(right[i])))
  );
}

/** The first line that differs in each part. */
function differences(ours, theirs, tolerance) {
  return [...new Set([...theirs.keys(), ...ours.keys()])].flatMap((title) => {
    const [left, right] = [ours, theirs].map((answer) => answer.get(title)?.split("\n") ?? []);
    for (let i = 0; i < Math.max(left.length, right.length); i++) {
      const [a, b] = [left[i] ?? "(nothing)", right[i] ?? "(nothing)"];
      if (a === b || (tolerance > 0 && isClose(a, b, tolerance))) continue;
      return `${title}, line ${i + 1}\n  Sward: ${a.slice(0, 300)}\n  GRASS: ${b.slice(0, 300)}`;
    }
    return [];
  });
}

for (const it of allCases()) {
  Deno.test(`the case ${it.name} gives what real GRASS gave`, async () => {
    using folder = scratchFolder();
    const recorded = parseAnswer(Deno.readTextFileSync(it.answerFile));
    const found = differences(await play(it, sward, folder.path), recorded, it.tolerance);
    assert.ok(found.length === 0, found.join("\n"));
  });
}
