// A tool's icon, composed from its pictures: 1, or 1 -> 2, or 1 + 2 -> 3.
import { SwardError } from "../base/errors.ts";
import { isFile } from "../base/files.ts";
import { dirname, join } from "../base/paths.ts";
import { decodeText } from "../base/text.ts";
import { isPathStep } from "../store/project/names.ts";
import { faultOf } from "./answers.ts";
import type { Report } from "./findings.ts";
import type { Tool } from "./qgm.ts";

export const PICTURE_SIZE = 48;
const SIGN_WIDTH = 22;
const MAX_PICTURES = 3;
const MAX_BYTES = 8 << 20;
const PNG_SIGNATURE = "89504e470d0a1a0a";
const SIGNS = { plus: "M6 24h10M11 19v10", arrow: "M5 24h12M12 19l5 5-5 5" };

export interface IconImage {
  readonly mediaType: "image/svg+xml" | "image/png";
  readonly bytes: Uint8Array;
}

/** `NAME.1.svg` to `NAME.3.png` beside the tool, or else the shared pictures that it names. */
export function picturesOf(tool: Tool, folders: readonly string[], report: Report): IconImage[] {
  const find = (stems: readonly string[]): string | undefined =>
    stems.flatMap((stem) => [`${stem}.svg`, `${stem}.png`]).find(isFile);
  const pictures: IconImage[] = [];
  const fault = faultOf(() => {
    const own = [1, 2, 3].map((number) =>
      find([join(dirname(tool.file), `${tool.name}.${number}`)])
    );
    const count = own.findLastIndex(Boolean) + 1;
    const paths = count
      ? own.slice(0, count)
      : tool.pictures.map((name) =>
        isPathStep(name)
          ? find(folders.toReversed().map((it) => join(it, "pictures", name)))
          : undefined
      );
    if (paths.length > MAX_PICTURES) throw new SwardError("An icon has at most 3 pictures.");
    for (const [index, path] of paths.entries()) {
      const stem = count ? `${tool.name}.${index + 1}` : `pictures/${tool.pictures[index]}`;
      if (!path) throw new SwardError(`There is no picture ${stem}.svg or ${stem}.png.`);
      pictures.push(readPicture(path));
    }
  });
  if (fault) report(tool, "warning", fault);
  return pictures;
}

function readPicture(path: string): IconImage {
  if (Deno.statSync(path).size > MAX_BYTES) {
    throw new SwardError(`The picture "${path}" is larger than ${MAX_BYTES >> 20} MB.`);
  }
  const bytes = Deno.readFileSync(path);
  if (bytes.subarray(0, 8).toHex() === PNG_SIGNATURE) return { mediaType: "image/png", bytes };
  if (/<svg[\s>]/.test(decodeText(bytes))) return { mediaType: "image/svg+xml", bytes };
  throw new SwardError(`"${path}" is not an SVG or PNG picture.`);
}

export function iconWidth(pictureCount: number): number {
  return pictureCount * (PICTURE_SIZE + SIGN_WIDTH) - SIGN_WIDTH;
}

/** One SVG. Each picture is embedded as an image, in which a browser runs and fetches nothing. */
export function composeIcon(pictures: readonly IconImage[]): string {
  const parts = pictures.flatMap(({ mediaType, bytes }, index) => {
    const x = index * (PICTURE_SIZE + SIGN_WIDTH);
    const image = `<image x="${x}" width="${PICTURE_SIZE}" height="${PICTURE_SIZE}" ` +
      `href="data:${mediaType};base64,${bytes.toBase64()}"/>`;
    if (index === 0) return [image];
    const sign = index === pictures.length - 1 ? "arrow" : "plus";
    return [
      `<path class="${sign}" transform="translate(${x - SIGN_WIDTH})" d="${SIGNS[sign]}"/>`,
      image,
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${
      iconWidth(pictures.length)
    } ${PICTURE_SIZE}" ` +
    `fill="none" stroke="#7a857e" stroke-width="2" stroke-linecap="round" stroke-linejoin="round">`,
    ...parts,
    "</svg>\n",
  ].join("\n");
}
