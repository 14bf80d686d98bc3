import assert from "node:assert/strict";
import * as fc from "fast-check";
import { SwardError } from "../../../mod.ts";
import { DecimalScanner } from "../../../src/formats/text/decimal_scanner.ts";
import { scratch } from "../../support/scratch.ts";
import { trials } from "../../support/trials.ts";

const numRuns = trials(30);
const PLANE = "north: 2\nsouth: 0\neast: 2\nwest: 0\nrows: 2\ncols: 2\n";
const SAMPLES = {
  "v.in.ascii": 'Wells\nx,y,name,depth\n1,1,"a,""b",2.5\n3,4,c,\n',
  "v.in.ascii -i cat=3 z=4": "1;1,5;7;2;a\n3;4;8;1,5;1.200,5\n",
  "v.in.ascii -z format=standard":
    "MAP NAME: a\nVERTI:\nB 4\n0 0\n0 2\n2 2 1\n0 0\nC 1 1\n0.5 1\n1 7\n",
  "r.in.xyz method=median": "x\ty\tz\n0.5\t0.5\t1\n1.5\t1\t-2e3\n",
  "r3.in.xyz -i method=stddev": "0.5 0.5 1\n1.5 1 0.5\n",
  "r.in.ascii": `${PLANE}null: -9\ntype: int\n1 -9\n* 2.5\n`,
  "r.in.ascii -s": "DSAA\n2 2\n0 1\n0 1\n1 4\n1 2\n3 4\n",
  "r3.in.ascii": `order: sntb\n${PLANE}top: 1\nbottom: 0\nlevels: 1\n1 2\n3 *\n`,
};
const PIECES = [
  "",
  ...',;|\t \n\r"#*-.e09:\0\xff',
  "1e999",
  "99999999999999999999",
  "nan",
  "\xff\xfe",
  "1,234",
];
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(4), fc.constantFrom(...PIECES)), {
  minLength: 1,
  maxLength: 4,
});

for (const [line, sample] of Object.entries(SAMPLES)) {
  Deno.test(`${line} makes a map of a damaged file, or refuses it with a message`, async () => {
    using gis = await scratch("g.region n=2 s=0 w=0 e=2 res=1 res3=1");
    const run = (text) => {
      Deno.writeFileSync(gis.file("in.txt"), Uint8Array.from(text, (it) => it.charCodeAt(0)));
      return gis.exec(`${line} input=in.txt output=m --overwrite`);
    };
    await run(sample);
    await fc.assert(
      fc.asyncProperty(edits, async (edits) => {
        const damaged = edits.reduce((text, [place, length, piece]) => {
          const at = place % (text.length + 1);
          return text.slice(0, at) + piece + text.slice(at + length);
        }, sample);
        await run(damaged).catch((error) => assert.ok(error instanceof SwardError, error.stack));
      }),
      { seed: 3, numRuns },
    );
  });
}

Deno.test("a decimal of any length is rounded as the language rounds it", () => {
  const digits = (most) =>
    fc.string({
      unit: fc.constantFrom(..."0123456789"),
      minLength: 1,
      maxLength: most,
      size: "max",
    });
  const written = fc.tuple(
    fc.constantFrom("", "-", "+"),
    digits(18),
    digits(24),
    fc.option(fc.integer({ min: -30, max: 30 })),
  )
    .map(([sign, whole, part, power]) =>
      `${sign}${whole}.${part}${power === null ? "" : `e${power}`}`
    );
  const ties = fc.bigInt(2n ** 52n, 2n ** 53n).map((whole) => `${whole}.5`);
  const printed = fc.double({ min: -1e6, max: 1e6, noNaN: true }).map((value) => value.toFixed(16));
  const scanner = new DecimalScanner();
  fc.assert(
    fc.property(
      fc.oneof(written, ties, printed),
      (text) => assert.equal(scanner.whole(text), Number(text)),
    ),
    { seed: 3, numRuns: numRuns * 100 },
  );
  for (const text of ["", "-", ".", "1e", "1e+", "e5", "1.2.3", "1e999", "0x1A"]) {
    assert.equal(scanner.whole(text), NaN, text);
  }
});
