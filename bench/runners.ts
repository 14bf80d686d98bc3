// Running a command line as a whole process of Sward, or as GRASS's tool without its launcher.
import { basename, dirname, join } from "node:path";
import { quoteWords } from "../src/base/quote.ts";
import { selfCommand } from "../src/session/self_command.ts";

export type Job = readonly [region: string, line: string];

export interface Measurement {
  readonly seconds: number;
  readonly megabytes: number;
}

export interface Runner {
  /** `line` is a command, or the name of a session file. */
  run(mapset: string, line: string, folder: string): Measurement;
}

/** Deno cannot ask for a child's peak memory, so Python starts it. */
const MEASURE = `
import os, shlex, subprocess, sys, time
os.sync()
start = time.perf_counter()
child = subprocess.Popen(shlex.split(sys.argv[1]), stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss / (1024 if sys.platform == "linux" else 2**20))
sys.exit(1 if status else 0)`;

export function measure(line: string, cwd: string, env: Record<string, string> = {}): Measurement {
  const { success, stdout, stderr } = new Deno.Command("python3", {
    args: ["-c", MEASURE, line],
    cwd,
    env,
  }).outputSync();
  if (!success) throw new Error(`${line} failed: ${new TextDecoder().decode(stderr).slice(-400)}`);
  const [seconds, megabytes] = new TextDecoder().decode(stdout).split(" ").map(Number);
  return { seconds, megabytes };
}

export function swardRunner(): Runner {
  return {
    run: (mapset, line, folder) =>
      measure(`${quoteWords([...selfCommand(), mapset])} --exec ${line}`, folder),
  };
}

/** Undefined if GRASS is not installed. */
export function grassRunner(): Runner | undefined {
  let base: string;
  try {
    base = new TextDecoder().decode(
      new Deno.Command("grass", { args: ["--config", "path"] }).outputSync().stdout,
    ).trim();
  } catch {
    return undefined;
  }
  return {
    run(mapset, line, folder) {
      const [project, gisrc] = [dirname(mapset), join(folder, "gisrc")];
      Deno.writeTextFileSync(
        gisrc,
        `GISDBASE: ${dirname(project)}\nLOCATION_NAME: ${basename(project)}\nMAPSET: ${
          basename(mapset)
        }\n`,
      );
      return measure(line.endsWith(".gis") ? `bash -e ${line}` : line, folder, {
        GISBASE: base,
        GISRC: gisrc,
        PATH: `${base}/bin:${base}/scripts:/usr/bin:${Deno.env.get("PATH")}`,
        PYTHONPATH: `${base}/etc/python`,
        LD_LIBRARY_PATH: `${base}/lib`,
      });
    },
  };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function markdownTable(
  head: readonly string[],
  rows: readonly (readonly string[])[],
): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  return [line(head), `|---|${"--:|".repeat(head.length - 1)}`, ...rows.map(line)].join("\n");
}
