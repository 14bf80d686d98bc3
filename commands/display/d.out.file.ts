import { SwardError } from "../../src/base/errors.ts";
import { canvasOf, savePicture } from "../../src/display/drawing.ts";
import { Monitors } from "../../src/display/monitors.ts";
import { formatOfName, IMAGE_FORMATS } from "../../src/display/output/image_files.ts";
import { defineCommand } from "../../src/interface/command.ts";

export default defineCommand({
  name: "d.out.file",
  summary: "Saves what the selected monitor shows as a picture file.",
  keywords: ["display", "graphics", "export", "picture", "screenshot"],
  notes: [
    "With size=, the layers are drawn again at that size. Lines, symbols and text keep their " +
    "sizes in pixels.",
  ],
  options: {
    output: {
      summary: "File to write; the format's ending is added if it is missing",
      required: true,
      writes: "file",
      isPrefix: true,
    },
    format: {
      summary: "Format, unless the name ends in another",
      values: IMAGE_FORMATS,
      default: "png",
    },
    size: {
      summary: "Size in pixels; the monitor's if not given",
      type: "integer",
      tuple: ["width", "height"],
      range: [1, Infinity],
    },
  },
  examples: [{ summary: "A large picture", line: "d.out.file output=view.png size=1800,1200" }],

  async run({ options: { output, format, size } }, context) {
    const monitor = new Monitors(context).selected;
    if (!monitor) throw new SwardError("No monitor is selected. Draw something first: d.rast MAP");
    if (/\.(pdf|svg|e?ps|webp)$/i.test(output)) {
      throw new SwardError(
        `The format of "${output}" is not supported. Formats: ${IMAGE_FORMATS.join(", ")}.`,
      );
    }
    const named = formatOfName(output);
    const name = named && (named === format || format === "png") ? output : `${output}.${format}`;
    const [width, height] = size ?? [monitor.width, monitor.height];
    const { picture } = await canvasOf(monitor, context, { width, height });
    await savePicture(picture, name, context, context.overwrite);
    return { file: context.files.resolve(name), width, height };
  },
});
