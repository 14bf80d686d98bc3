// A smooth volume as GRASS's ASCII file and as Sward's .vti: time to write, and for VTK to load.
import { join } from "node:path";
import { quoteWords } from "../src/base/quote.ts";
import { HOME, prepareInputs } from "./inputs.ts";
import { clear, FOLDER, JOBS, RUNS, trial } from "./jobs.ts";
import { grassRunner, markdownTable, measure, median, swardRunner } from "./runners.ts";

const LOAD = `
import sys, time, vtk
reader = vtk.vtkXMLImageDataReader() if sys.argv[1].endswith("i") else vtk.vtkDataSetReader()
reader.SetFileName(sys.argv[1])
start = time.perf_counter()
reader.Update()
open("seconds", "w").write(str(time.perf_counter() - start))
assert reader.GetOutput().GetCellData().GetArray(0).GetNumberOfTuples() == 16_000_000`;

export async function compareVolumeFormats(): Promise<string> {
  const [sward, grass] = [swardRunner(), grassRunner()];
  await prepareInputs(grass ?? sward);
  const [region, line] = JOBS["volume-vtk"];
  const ways = [
    ["GRASS, ASCII", grass, "out.vtk", ""],
    ["Sward, binary", sward, "out.vtk", " format=binary"],
    ["Sward, `.vti`", sward, "out.vti", ""],
  ] as const;
  const rows = ways.flatMap(([label, runner, file, more]) => {
    if (!runner) return [];
    const job = [region, line.replace(/output=.*/, `output=${file}${more}`)] as const;
    const seconds = median(Array.from({ length: RUNS }, () => trial(runner, job).seconds));
    const megabytes = Deno.statSync(join(FOLDER, file)).size / 1e6;
    return [[label, seconds.toFixed(2), megabytes.toFixed(0), loadingTime(file)]];
  });
  clear();
  return markdownTable(["16 million voxels", "Write, s", "MB", "VTK loads it, s"], rows);
}

function loadingTime(file: string): string {
  try {
    measure(quoteWords(["/usr/bin/python3", "-c", "import vtk"]), HOME);
  } catch {
    return "python3-vtk9 is not installed";
  }
  const times = Array.from({ length: RUNS }, () => {
    measure(quoteWords(["/usr/bin/python3", "-c", LOAD, file]), FOLDER);
    return Number(Deno.readTextFileSync(join(FOLDER, "seconds")));
  });
  return median(times).toFixed(2);
}
