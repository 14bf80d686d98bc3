// What r.mapcalc and r3.mapcalc have in common: all but the kind of map.
import { assignment } from "../../src/base/assignments.ts";
import { defineCommand } from "../../src/interface/command.ts";
import type { Declaration } from "../../src/interface/declaration.ts";
import { exclusive } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import type { RasterCalculator, VolumeCalculator } from "../../src/mapcalc/calculator.ts";

const LANGUAGE = [
  "Operators, from the tightest: - ! ~, ^, * / %, + -, << >> >>>, < <= > >=, == !=, &, |, " +
  "&& &&&, || |||, ?:. Integers stay integers, so 7/2 is 3; write 7/2.0 for 3.5. A null operand " +
  "gives null, and so does a division by zero. Separate statements with ; or new lines.",
  "Functions: abs acos asin atan ceil cos double eval exp float floor graph graph2 if int isnull " +
  "log max median min mod mode nmax nmedian nmin nmode not pow rand round sin sqrt tan xor. " +
  "Angles are in degrees. About the cell: row col depth nrows ncols ndepths x y z ewres nsres " +
  "tbres area null.",
  "map[1,0] is the cell one row south, and map[0,0,1] one depth up. @map is a cell's label as a " +
  'number; r#map, g#map, b#map and #map are its colour. Quote a name such as "a-b".',
];

export function mapcalcCommand(
  declaration: Pick<Declaration, "name" | "summary" | "keywords" | "examples">,
  Calculator: typeof RasterCalculator | typeof VolumeCalculator,
) {
  return defineCommand({
    ...declaration,
    notes: LANGUAGE,
    takesExpression: true,
    options: {
      expression: {
        summary: "Statements such as: result = a + b. Without this or file=, standard input",
      },
      region: {
        summary: "Region to compute in",
        values: {
          current: "the current region",
          intersect: "where all input maps overlap, at their finest cell size",
          union: "around all input maps, at their finest cell size",
        },
        default: "current",
      },
      file: {
        ...standard.fileInput,
        required: false,
        summary: "File of statements, or - for standard input",
      },
      seed: { summary: "Seed for rand(). Without it, one is chosen and recorded", type: "integer" },
      nprocs: standard.nprocs,
    },
    flags: { s: "Choose a seed for rand()", l: "Only list the input and output maps" },
    traits: { reach: 0 },
    rules: [exclusive("expression", "file"), exclusive("seed", "-s")],

    async run({ options, flags }, context) {
      const text = options.expression ?? await context.files.readText(options.file ?? "-");
      const calculator = new Calculator(context.store, text);
      const { outputs, drawCount } = calculator.program;
      const maps = { outputs: outputs.map(({ name }) => name), inputs: calculator.inputNames };
      if (flags.l) return { ...maps, seed: null };
      const seed = options.seed ??
        (drawCount ? crypto.getRandomValues(new Uint32Array(1))[0] >>> 1 : null);
      if (seed !== null && options.seed === undefined) {
        context.recordOption("seed", seed, "s");
        context.log.info(`Using seed=${seed}.`);
      }
      await calculator.run(options.region, seed ?? 0, context.work);
      return { ...maps, seed };
    },

    print: ({ outputs, inputs }, { flags }) =>
      flags.l
        ? [
          assignment("output", outputs.join()),
          ...inputs.length ? [assignment("input", inputs.join())] : [],
        ]
        : [],
  });
}
