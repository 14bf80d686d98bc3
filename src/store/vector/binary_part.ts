import { BinaryWriter } from "../../base/binary.ts";
import { SwardError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import type { Item } from "../project/names.ts";
import type { Store } from "../store.ts";

const BUFFER_BYTES = 1 << 19;

/** Writes one of a vector's binary files, a little at a time. */
export function writeBinaryPart<Result>(
  { transaction }: Store,
  { name }: Item,
  part: string,
  encode: (writer: BinaryWriter) => Result,
): Result {
  const file = transaction.create(`vector/${name}/${part}`);
  const writer: BinaryWriter = new BinaryWriter(BUFFER_BYTES, {
    writeAt: (position, bytes) => file.writeAt(position, bytes),
    write(bytes) {
      // The files hold their offsets in 32 bits.
      if (writer.length > LIMITS.wholeFileBytes) {
        throw new SwardError("The map's geometry would pass the limit of 2 GiB. Split the input.");
      }
      file.write(bytes);
    },
  });
  const result = encode(writer);
  writer.flush();
  file.close();
  return result;
}
