// HDF5, and netCDF 4, which is HDF5 with conventions, through the HDF5 library in h5wasm.
import { type Bytes, damaged, textOf, Unreadable, unsupported } from "../../archives/bytes.ts";
import { startHdf5 } from "../packages.ts";
import {
  type Arrays,
  type Attributes,
  type Encoding,
  NETCDF_FILLS,
  numbersOf,
  product,
  typeOf,
  type Variable,
} from "./variable.ts";

interface Layout {
  readonly type: number;
  readonly size: number;
  readonly total_size: number;
  readonly signed: boolean;
  readonly vlen: boolean;
  readonly shape: number[] | null;
  readonly chunks: number[] | null;
  readonly virtual_sources?: readonly { file_name: string }[];
}

/** What is used of h5wasm's Emscripten module. */
interface Library {
  readonly HEAPU8: Uint8Array;
  readonly H5G_DATASET: number;
  readonly FS: { create(path: string): { stream_ops: object } };
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  UTF8ToString(pointer: number): string;
  activate_throwing_error_handler(): void;
  open(path: string, mode: number, tracksOrder: boolean, low: number, high: number): bigint;
  get_names(file: bigint, path: string, isRecursive: boolean): string[];
  get_type(file: bigint, path: string): number;
  get_dataset_metadata(file: bigint, path: string): Layout;
  get_dataset_filters(file: bigint, path: string): { id: number; name: string }[];
  get_attached_scales(file: bigint, path: string, axis: number): string[];
  get_attribute_names(file: bigint, path: string): string[];
  get_attribute_metadata(file: bigint, path: string, name: string): Layout;
  get_attribute_data(file: bigint, path: string, name: string, into: bigint): void;
  get_dataset_data(
    ...args: [bigint, string, count: bigint[], start: bigint[], steps: bigint[], into: bigint]
  ): void;
}

const CLASS = { integer: 0, float: 1, text: 3, enumeration: 8 } as const;
/** Deflate, shuffle, Fletcher's checksum, szip, n-bit and scale-offset are built in. */
const LAST_BUILT_IN_FILTER = 6;
const BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable";

/** `prefix` is that of the name that the user gave, if it had one. */
export function hdf5Arrays(file: Bytes, prefix: string | undefined): Arrays {
  // Each file has an instance of its own, which needs no closing and spoils no other if it fails.
  const h5 = startHdf5<Library>();
  h5.activate_throwing_error_handler();
  mount(h5, "/file", file);
  const id = attempt(() => h5.open("/file", 0, false, -1, -1));
  const filled = (bytes: number, fill: (pointer: bigint) => void): Uint8Array => {
    const pointer = bytes < 2 ** 31 ? h5._malloc(bytes) >>> 0 : 0;
    if (!pointer) throw new Unreadable("its chunks are too large. Rewrite it, as with nccopy -c.");
    attempt(() => fill(BigInt(pointer)));
    const copy = h5.HEAPU8.slice(pointer, pointer + bytes);
    h5._free(pointer);
    return copy;
  };
  const attributeOf = (path: string, name: string): Attributes[string] => {
    const layout = h5.get_attribute_metadata(id, path, name), encoding = encodingOf(layout);
    if (!layout.shape || !layout.total_size || (!encoding && layout.type !== CLASS.text)) return;
    const bytes = filled(
      layout.size * layout.total_size,
      (into) => h5.get_attribute_data(id, path, name, into),
    );
    if (encoding) return numbersOf(bytes, encoding);
    if (!layout.vlen) return textOf(bytes);
    return Array.from(new Uint32Array(bytes.buffer), (at) => h5.UTF8ToString(at)).join(" ");
  };
  const variableAt = (name: string): Variable => {
    const path = `/${name}`, layout = h5.get_dataset_metadata(id, path);
    const attributes = Object.fromEntries(
      h5.get_attribute_names(id, path).map((key) => [key, attributeOf(path, key)]),
    );
    const shape = layout.shape ?? [], encoding = encodingOf(layout);
    const isBare = `${attributes.NAME}`.startsWith(BARE_DIMENSION);
    // Some products name their dimensions in an attribute only.
    const named = `${attributes.DimensionNames ?? ""}`.split(",");
    return {
      ...{ name, shape, attributes, type: encoding && !isBare ? typeOf(encoding) : undefined },
      dimensions: shape.map((_, axis) =>
        ("DIMENSION_LIST" in attributes ? h5.get_attached_scales(id, path, axis)[0] : undefined) ??
          named[axis] ?? ""
      ),
      chunk: layout.chunks ?? shape.map(() => 1),
      read(start, count) {
        const filter = h5.get_dataset_filters(id, path).find((it) => it.id > LAST_BUILT_IN_FILTER);
        const compression = filter && `its compression (${filter.name || `filter ${filter.id}`})`;
        if (compression) throw unsupported(compression, "nccopy -d1 or h5repack -f GZIP=1");
        // The library would give the fill value for the files that it cannot see.
        if (layout.virtual_sources?.some(({ file_name }) => file_name !== ".")) {
          throw unsupported("a virtual data set that lies in other files");
        }
        const box = [count.map(BigInt), start.map(BigInt), count.map(() => 1n)] as const;
        const read = (into: bigint) => h5.get_dataset_data(id, path, ...box, into);
        return numbersOf(filled(product(count) * layout.size, read), encoding!);
      },
    };
  };
  return attempt(() => {
    const variables = h5.get_names(id, "/", true)
      .filter((name) => h5.get_type(id, `/${name}`) === h5.H5G_DATASET).map(variableAt);
    const isNetcdf = h5.get_attribute_names(id, "/").some((key) => /^_(NCProp|nc3_)/.test(key)) ||
      variables.some(({ attributes }) => "_Netcdf4Dimid" in attributes);
    if (prefix ? prefix === "HDF5" : !isNetcdf) return { format: "HDF5", variables };
    const withFill = (it: Variable) => ({ ...it, fill: it.type && NETCDF_FILLS[it.type] });
    return { format: "netCDF", variables: variables.map(withFill) };
  });
}

function encodingOf({ type, size, signed }: Layout): Encoding | undefined {
  const isInteger = type === CLASS.integer || type === CLASS.enumeration;
  if (!isInteger && type !== CLASS.float) return undefined;
  const kind = !isInteger ? "f" : signed ? "i" : "u";
  // The library gives values in the machine's own byte order.
  const encoding = { kind, bytes: size, isBigEndian: false } as const;
  return typeOf(encoding) && encoding;
}

/** The library sees this one file, so no link in it leads to another. */
function mount({ FS }: Library, path: string, file: Bytes): void {
  const node = Object.assign(FS.create(path), { usedBytes: file.size });
  node.stream_ops = {
    ...node.stream_ops,
    read(_: unknown, heap: Int8Array, at: number, length: number, position: number): number {
      const bytes = file.readAt(position, length);
      new Uint8Array(heap.buffer, heap.byteOffset).set(bytes, at);
      return bytes.length;
    },
  };
}

/** The library reports a stack of calls, of which the last has the cause. */
function attempt<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    const calls = `${(error as Error).message}`.matchAll(/ in \w+\(\): (.*)/g);
    const cause = Array.from(calls).at(-1)?.[1];
    throw cause ? damaged(cause.split(/[:,]/)[0]) : error;
  }
}
