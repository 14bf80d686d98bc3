// A CSV file as GDAL reads it best.
import { FileSink } from "../../base/files.ts";
import { textChunks } from "../../base/text.ts";
import type { IoContext } from "../../store/io_context.ts";
import { planeColumns } from "../delimited/column_names.ts";
import { decodingFor } from "../text/text_input.ts";
import { decoderFor } from "./fields.ts";

/** A row that holds nothing, or Excel's line that names the separator. */
const EMPTY_ROW = /^([\s,;|]*|sep=.\n)$/i;

/** Copies it in UTF-8 without its empty rows, and gives the open options that find its geometry. */
export async function copyCsv(
  { path, label, encoding }: { path: string; label: string; encoding?: string },
  copy: string,
  { log, work }: Pick<IoContext, "log" | "work">,
): Promise<string[]> {
  const decoding = decodingFor(label, encoding && decoderFor(encoding).encoding, log);
  using source = Deno.openSync(path);
  const sink = new FileSink(copy);
  let header: string | undefined, isInQuotes = false;
  try {
    for (const text of textChunks(source, undefined, decoding)) {
      const lines = text.split(/(?<=\n)/).filter((line) => {
        if (!isInQuotes && EMPTY_ROW.test(line)) return false;
        if (line.split('"').length % 2 === 0) isInQuotes = !isInQuotes;
        return true;
      });
      header ??= lines[0];
      sink.write(lines.join(""));
      await work.checkpoint();
    }
    sink.close();
  } finally {
    sink.abandon();
  }
  return geometryOptions(header ?? "");
}

function geometryOptions(header: string): string[] {
  const names = header.split(/[,;\t|]/).map((name) => name.replaceAll('"', "").trim());
  if (names.some((name) => /^(wkt$|_wkt)/i.test(name))) return [];
  const shape = names.find((name) => /^(the_|wkt_)?geom(etry)?$/i.test(name));
  return planeColumns(names)?.map((at, axis) => `${"XY"[axis]}_POSSIBLE_NAMES=${names[at]}`) ??
    (shape ? [`GEOM_POSSIBLE_NAMES=${shape}`] : []);
}
