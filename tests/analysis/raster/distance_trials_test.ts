import assert from "node:assert/strict";
import { essenceOf, PROJECTS, trialOf } from "../../../testdata/distance/trials.ts";
import { ROOT, scratch } from "../../support/scratch.ts";

const ANSWERS = JSON.parse(Deno.readTextFileSync(`${ROOT}/testdata/distance/answers.json`));
/** GRASS takes another of two equally near cells (42), or merges a small clump elsewhere (36, 52). */
const KNOWN_TO_DIFFER = ["36", "42", "52"];

for (const [project, crs] of Object.entries(PROJECTS)) {
  Deno.test(`distances and clumps are GRASS's, in ${project}`, async () => {
    using gis = await scratch("", { crs });
    for (const [seed, answer] of Object.entries(ANSWERS)) {
      const { setup, command, unmask, report, ...trial } = trialOf(Number(seed));
      if (trial.project !== project || KNOWN_TO_DIFFER.includes(seed)) continue;
      await gis.exec([setup, command, unmask].join("\n"));
      const found = essenceOf(await gis.read(`${report}\ng.remove -f raster name=o`));
      // Where no patch is kept, GRASS fails.
      if (answer === "") {
        assert.match(found, /^[* /]+datatype=CELL$/, command);
        continue;
      }
      const [words, wanted] = [found, answer].map((text) => text.split(/[ /]/));
      const isClose = (word, i) => Math.abs(word - wanted[i]) <= 1e-8 * Math.max(1, Math.abs(word));
      const rounded = words.map((word, i) => isClose(word, i) ? wanted[i] : word);
      assert.equal(rounded.join(" "), wanted.join(" "), `seed ${seed}: ${command}`);
    }
  });
}
