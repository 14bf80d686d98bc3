import { performInterruptibly } from "../../src/analysis/matrix/matrix_job.ts";
import {
  type MatrixResult,
  type OperationName,
  OPERATIONS,
} from "../../src/analysis/matrix/matrix_operations.ts";
import { SwardError } from "../../src/base/errors.ts";
import { formatGeneral } from "../../src/base/numbers.ts";
import { delimited } from "../../src/formats/delimited/options.ts";
import { matrixLines, readMatrix, shellLines } from "../../src/formats/text/matrix_text.ts";
import { defineCommand } from "../../src/interface/command.ts";
import { separatorText, standard } from "../../src/interface/standard_options.ts";
import type { Matrix } from "../../src/linalg/matrix.ts";

/** From here on, half of a solution's 16 digits may be wrong. */
const ILL_CONDITIONED = 1e8;
/** The most numbers in a result. As lists and as text they take many times the room of a matrix. */
const MAX_NUMBERS = 25_000_000;

const summaries = Object.fromEntries(
  Object.entries(OPERATIONS).map(([name, { summary }]) => [name, summary]),
) as Record<OperationName, string>;

/** The operations that GRASS's C library has, by their names there. */
const C_NAMES = ("solv solvps solvtd solvru minv psinv ruinv eigval eigen evmax " +
  "svdval sv2val svduv sv2uv svdu1v sv2u1v")
  .split(" ").map((operation) => `G_math_${operation}`);

export default defineCommand({
  name: "m.linalg",
  summary: "Solves, inverts, decomposes or measures a matrix from a text file.",
  keywords: [
    "miscellaneous",
    "matrix",
    "linear algebra",
    "eigenvalue",
    "SVD",
    "least squares",
    ...C_NAMES,
  ],
  notes: [
    "A file has a row of the matrix on each line. The right-hand side has one column for each " +
    "system to solve; a single one may also be written along one line.",
    "Numbers are printed in full precision, and values from the largest to the smallest. A result " +
    "of several parts has a # line before each; part= prints one alone, ready to be read again.",
    "A system with a condition number over 1e8 gets a warning, and a singular one an error.",
    `In GRASS's C library, an operation's name follows G_math_: ${C_NAMES.join(", ")}.`,
  ],
  options: {
    operation: {
      summary: "What to compute",
      required: true,
      values: summaries,
      valueAliases: { solve: "solv", inverse: "minv" },
    },
    matrix: { ...standard.fileInput, summary: "File of the matrix, or - for standard input" },
    rhs: { summary: "File of the right-hand side, or - for standard input", reads: "file" },
    output: standard.fileOutput,
    part: {
      summary: "Only this part of the result",
      values: [...new Set(Object.values(OPERATIONS).flatMap(({ parts }) => parts))],
    },
    tolerance: {
      summary: "For rank and lstsq: singular values up to this fraction of the largest count as 0",
      type: "number",
      range: [0, 1],
      advanced: true,
    },
    separator: delimited.separator,
    decimal: delimited.decimal,
    format: standard.format,
  },
  flags: { b: "For solvtd: the matrix is given as three columns, one for each diagonal" },
  printsTo: "output",
  examples: [
    { summary: "The length of a vector", line: "echo 3 4 | m.linalg norm matrix=-" },
    {
      summary: "The principal axes of three maps",
      line: "r.covar -r map=elevation.dem,aspect,geology | m.linalg eigen matrix=-",
    },
  ],

  async run({ options, flags }, { files, log, work, signal }): Promise<MatrixResult> {
    const { operation, part, tolerance, decimal } = options;
    checkUsage(options, flags.b);
    const separator = options.separator && separatorText(options.separator);
    const read = async (name: string) =>
      await readMatrix(await files.open(name), { name, separator, decimal, log }, work);
    const matrix = await read(options.matrix);
    const rhs = options.rhs === undefined ? undefined : await read(options.rhs);
    checkResultSize(operation, matrix, rhs);
    const request = { operation, matrix, rhs, tolerance, isBanded: flags.b };
    const result = await performInterruptibly(request, signal);

    const { condition = 1, rank = matrix.cols } = result;
    if (condition > ILL_CONDITIONED) {
      log.warn(
        `The matrix is ill-conditioned: its condition number is ${
          formatGeneral(condition, 3)
        }, so ` +
          `${
            Math.min(16, Math.round(Math.log10(condition)))
          } of the result's 16 digits may be wrong.`,
      );
    }
    if (operation === "lstsq" && rank < matrix.cols) {
      log.warn(
        `The matrix has ${matrix.cols} columns but rank ${rank}. This is the shortest of many solutions.`,
      );
    }
    return part ? { [part]: result[part] } : result;
  },

  *print(result, { options: { format, part } }) {
    // A solution or an inverse stands alone, so that it can be piped.
    const isAnswerOnly = format !== "shell" && !part && "condition" in result;
    const parts = Object.entries(result).slice(0, isAnswerOnly ? 1 : undefined);
    for (const [name, numbers] of parts) {
      if (format === "shell") yield* shellLines(name, numbers);
      else {
        if (parts.length > 1) yield `# ${name}`;
        yield* matrixLines(numbers, " ");
      }
    }
  },
});

function checkUsage(
  { operation, matrix, rhs, part, tolerance }: {
    operation: OperationName;
    matrix: string;
    rhs?: string;
    part?: keyof MatrixResult;
    tolerance?: number;
  },
  isBanded: boolean,
): void {
  const { parts, needsRhs = false } = OPERATIONS[operation];
  const refuse = (fault: string): never => {
    throw new SwardError(`operation=${operation} ${fault}.`);
  };
  if (needsRhs !== (rhs !== undefined)) refuse(needsRhs ? "needs rhs=" : "takes no rhs=");
  if (part && !parts.includes(part)) refuse(`has no part "${part}". It has: ${parts.join(", ")}`);
  if (tolerance !== undefined && !parts.includes("rank")) refuse("takes no tolerance=");
  if (isBanded && operation !== "solvtd") refuse("does not take -b");
  if (matrix === "-" && rhs === "-") {
    throw new SwardError("Only one of matrix= and rhs= can be standard input.");
  }
}

/** These operations can give far more numbers than they take. */
function checkResultSize(operation: OperationName, { rows, cols }: Matrix, rhs?: Matrix): void {
  if (["svduv", "sv2uv"].includes(operation) && Math.max(rows, cols) ** 2 > MAX_NUMBERS) {
    throw new SwardError(
      `The full decomposition of a ${rows} x ${cols} matrix is too large to print. ` +
        "Use operation=sv2u1v.",
    );
  }
  const resultRows = operation === "multiply" ? rows : cols;
  if (
    rhs && rhs.rows === (operation === "multiply" ? cols : rows) &&
    resultRows * rhs.cols > MAX_NUMBERS
  ) {
    throw new SwardError(
      `The result would be ${resultRows} x ${rhs.cols}, which is too large to print. ` +
        "Give fewer columns in rhs=.",
    );
  }
}
