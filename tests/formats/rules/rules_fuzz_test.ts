import { Buffer } from "node:buffer";
import * as fc from "fast-check";
import { SwardError } from "../../../mod.ts";
import { scratch } from "../../support/scratch.ts";
import { trials } from "../../support/trials.ts";
import { SMALL_MAPS } from "../../support/small_maps.ts";

const RUNS = trials(120);

/** Each command is followed by some that read what it wrote. */
const SAMPLES = [
  [
    "r.colors -g d rules=rules; r.colors.out -p d; r.what -r d coordinates=1,1",
    "0% blue\n2.5 255:0:0\n100% #102030\nnv 1 2 3\n",
  ],
  [
    "r.reclass f output=c rules=rules --o; r.info -s c; r.info c; r.stats -l c",
    "1 2 thru 4 = 1 low\n6 = NULL\n* = 9 rest\nend\n",
  ],
  ["r.category f rules=rules separator=:; r.stats -Cl f", "-1:0:below\n2:two\n2.5:9:high\n"],
  ["r.what -f f < rules", "0.5 1.5 a well\n4 0\n"],
];
const PIECES = [..."-.%*=:# \t\r\n\0\xff", "9999999", "e308", "e-320", "thru", "null", "0", ""];

Deno.test("a damaged rule file gives a result or a message", async () => {
  using gis = await scratch(SMALL_MAPS);
  const edit = fc.tuple(fc.nat(60), fc.nat(3), fc.constantFrom(...PIECES));
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...SAMPLES),
      fc.array(edit, { minLength: 1, maxLength: 4 }),
      async ([lines, text], edits) => {
        for (const [at, length, piece] of edits) {
          text = text.slice(0, at) + piece + text.slice(at + length);
        }
        Deno.writeFileSync(gis.file("rules"), Buffer.from(text, "latin1"));
        await gis.read(lines).catch((error) => {
          if (!(error instanceof SwardError)) throw error;
        });
      },
    ),
    { seed: 13, numRuns: RUNS },
  );
});
