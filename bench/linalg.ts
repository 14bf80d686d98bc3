// Times the linear algebra beside ml-matrix and, if it is installed, GRASS's C library.
//   deno run -A bench/linalg.ts [SIZE]
import * as ml from "ml-matrix";
import * as linalg from "../src/linalg/mod.ts";

const RUNS = 10;
const C_SYMBOLS = {
  solv: { parameters: ["buffer", "buffer", "i32"], result: "i32" },
  minv: { parameters: ["buffer", "i32"], result: "i32" },
  eigen: { parameters: ["buffer", "buffer", "i32"], result: "void" },
  svduv: { parameters: ["buffer", "buffer", "buffer", "i32", "buffer", "i32"], result: "i32" },
} as const;

type CLibrary = Deno.DynamicLibrary<typeof C_SYMBOLS>;

/** Each way gives numbers that the others must agree with: the result, or its sorted values. */
interface Problem {
  readonly name: string;
  sward(): ArrayLike<number>;
  mlMatrix(): ArrayLike<number>;
  c(symbols: CLibrary["symbols"]): ArrayLike<number>;
}

/** A Markdown table of the best of ten runs on n x n matrices. */
export function benchLinalg(n = 500): string {
  const library = openCLibrary();
  const rows = problemsOf(n).map((problem) => {
    const ways = [problem.sward, problem.mlMatrix];
    if (library) ways.push(() => problem.c(library.symbols));
    const [ours, mlMatrix, c] = bestTimes(problem.name, ways);
    const beside = (theirs: number) => [theirs.toFixed(0), (theirs / ours).toFixed(1)];
    return [
      problem.name,
      ours.toFixed(1),
      ...library ? beside(c) : ["not installed", ""],
      ...beside(mlMatrix),
    ];
  });
  library?.close();
  const table = [
    [`n = ${n}`, "Sward, ms", "GRASS's C, ms", "C / Sward", "ml-matrix, ms", "ml-matrix / Sward"],
    ["---", "---:", "---:", "---:", "---:", "---:"],
    ...rows,
  ].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
  return table;
}

function problemsOf(n: number): Problem[] {
  let state = 2024;
  const random = () => (state = state * 48271 % 2147483647) / 2147483647 - 0.5;
  const a = linalg.fromFunction(n, n, random);
  const symmetric = linalg.fromFunction(n, n, (i, j) => a.data[i * n + j] + a.data[j * n + i]);
  const b = new Float64Array(n).map(random);
  const [mlA, mlSymmetric] = [a, symmetric].map((it) => new ml.Matrix(linalg.toRows(it)));
  const descending = (values: Iterable<number>) => [...values].sort((x, y) => y - x);
  return [{
    name: "Solve",
    sward: () => linalg.solve(a, b),
    mlMatrix: () => ml.solve(mlA, ml.Matrix.columnVector([...b])).to1DArray(),
    c({ solv }) {
      const x = b.slice();
      solv(a.data.slice(), x, n);
      return x;
    },
  }, {
    name: "Inverse",
    sward: () => linalg.invert(a).data,
    mlMatrix: () => ml.inverse(mlA).to1DArray(),
    c({ minv }) {
      const inverse = a.data.slice();
      minv(inverse, n);
      return inverse;
    },
  }, {
    name: "Symmetric eigenvalues and vectors",
    sward: () => linalg.symmetricEigen(symmetric).values,
    mlMatrix: () =>
      descending(
        new ml.EigenvalueDecomposition(mlSymmetric, { assumeSymmetric: true }).realEigenvalues,
      ),
    c({ eigen }) {
      const values = new Float64Array(n);
      eigen(symmetric.data.slice(), values, n);
      return descending(values);
    },
  }, {
    name: "SVD with U and V",
    sward: () => linalg.svd(a).values,
    mlMatrix: () => new ml.SingularValueDecomposition(mlA).diagonal,
    c({ svduv }) {
      const values = new Float64Array(n);
      svduv(values, a.data.slice(), new Float64Array(n * n), n, new Float64Array(n * n), n);
      return descending(values);
    },
  }];
}

/** In milliseconds. The ways take turns, so that a busy spell of the machine slows them alike. */
function bestTimes(name: string, ways: (() => ArrayLike<number>)[]): number[] {
  const best = ways.map(() => Infinity);
  for (let run = 0; run < RUNS; run++) {
    const [ours, ...others] = ways.map((way, index) => {
      const start = performance.now();
      const result = way();
      best[index] = Math.min(best[index], performance.now() - start);
      return result;
    });
    for (const theirs of others) checkAgreement(name, ours, theirs);
  }
  return best;
}

function checkAgreement(name: string, ours: ArrayLike<number>, theirs: ArrayLike<number>): void {
  for (let i = 0; i < ours.length; i++) {
    if (Math.abs(ours[i] - theirs[i]) <= 1e-7 * (1 + Math.abs(ours[i]))) continue;
    throw new Error(`${name}: number ${i} is ${ours[i]} in Sward, but ${theirs[i]} beside it`);
  }
}

function openCLibrary(): CLibrary | undefined {
  try {
    const folder = Deno.env.get("GISBASE") ?? new TextDecoder()
      .decode(new Deno.Command("grass", { args: ["--config", "path"] }).outputSync().stdout).trim();
    const suffix = Deno.build.os === "darwin" ? "dylib" : "so";
    return Deno.dlopen(`${folder}/lib/libgrass_ccmath.${suffix}`, C_SYMBOLS);
  } catch {
    return undefined;
  }
}

if (import.meta.main) console.log(benchLinalg(Number(Deno.args[0] ?? 500)));
