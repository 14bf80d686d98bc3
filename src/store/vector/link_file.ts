// A vector whose features stay in an outside file, as `vector/NAME/frmt` describes it.
import { DamagedError, SwardError, UnsupportedError } from "../../base/errors.ts";
import type { Features } from "../../geometry/features.ts";
import { formatKeyFile, parseKeyFile } from "../project/key_file.ts";
import type { Table } from "../table/table.ts";

export interface VectorLink {
  /** A path, or any other name that GDAL takes. */
  readonly source: string;
  readonly layer: string;
  readonly where?: string;
}

/** What a link leads to. Each feature's id in the file is its category in layer 1. */
export interface LinkedLayer {
  readonly features: Features;
  readonly table: Table;
}

/** The store cannot read outside files, so the command is started again with this link loaded. */
export class UnloadedLink extends UnsupportedError {
  constructor(readonly link: VectorLink, subject: string) {
    super(`Cannot read ${subject} here, as it is a link. Import "${link.source}" with v.in.ogr.`);
  }
}

export function parseVectorLink(text: string, subject: string): VectorLink {
  const keys = new Map(
    Array.from(parseKeyFile(text), ([key, value]) => [key.toLowerCase(), value]),
  );
  const [format = "", source, layer] = ["format", "dsn", "layer"].map((key) => keys.get(key));
  if (format.toLowerCase() !== "ogr") {
    throw new UnsupportedError(`Cannot read ${subject}: it is a link to a database server.`);
  }
  if (!source || !layer) throw new DamagedError(subject, "its link names no file or layer");
  return { source, layer, where: keys.get("where") };
}

export function formatVectorLink({ source, layer, where }: VectorLink): string {
  if (/[\r\n]/.test(source + layer + (where ?? ""))) {
    throw new SwardError("A link cannot hold a line end in its file's name, its layer or where=.");
  }
  const entries = Object.entries({ format: "ogr", dsn: source, layer, ...where && { where } });
  return formatKeyFile(new Map(entries));
}
