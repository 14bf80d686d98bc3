import { assignment } from "../../src/base/assignments.ts";
import { SwardError } from "../../src/base/errors.ts";
import { checkPictureSize, Picture } from "../../src/display/canvas/picture.ts";
import { pictureToUpdate, savePicture } from "../../src/display/drawing.ts";
import { layerLine } from "../../src/display/layers/layer.ts";
import { colorOption } from "../../src/display/layers/scene.ts";
import { DEFAULT_SIZE, type Monitor, Monitors } from "../../src/display/monitors.ts";
import { RenderVariables } from "../../src/display/render_variables.ts";
import { defineCommand } from "../../src/interface/command.ts";
import type { Context } from "../../src/interface/context.ts";
import { exclusive, oneRequired, requires } from "../../src/interface/rules.ts";
import { standard } from "../../src/interface/standard_options.ts";
import { COLOR_NOTE } from "../_shared/display_options.ts";

const NAMES = [
  "wx0",
  "wx1",
  "wx2",
  "wx3",
  "wx4",
  "wx5",
  "wx6",
  "wx7",
  "png",
  "ps",
  "html",
  "cairo",
];
const COUNT = { type: "integer", range: [1, Infinity] } as const;

export default defineCommand({
  name: "d.mon",
  summary: "Starts, selects and stops monitors, on which the other d.* commands draw.",
  keywords: ["display", "graphics", "monitors", "picture", "terminal"],
  notes: [
    "The monitors wx0 to wx7 draw in the terminal. png and cairo draw to a file, which each " +
    "command updates; its name may end in .png, .jpg, .bmp, .gif, .tif or .ppm. ps and html are " +
    "not supported.",
    "A monitor runs until it is stopped, across sessions. Starting it again clears it.",
    COLOR_NOTE,
  ],
  options: {
    start: { summary: "Monitor to start", values: NAMES },
    stop: { summary: "Monitor to stop", values: NAMES },
    select: { summary: "Running monitor to draw on from now on", values: NAMES },
    width: { ...COUNT, summary: "Width in pixels; GRASS_RENDER_WIDTH or 720 if not given" },
    height: { ...COUNT, summary: "Height in pixels; GRASS_RENDER_HEIGHT or 480 if not given" },
    resolution: { ...COUNT, summary: "Factor for the width and the height" },
    bgcolor: { summary: "Colour of the background", default: "white" },
    output: {
      summary: "File for png or cairo; GRASS_RENDER_FILE or map.png if not given",
      writes: "file",
      isPrefix: true,
    },
    format: standard.format,
  },
  flags: {
    l: "List the running monitors",
    p: "Print the name of the selected monitor",
    c: "Print the commands that drew on the selected monitor",
    g: "Print the paths of the selected monitor's files",
    s: "Start the monitor without selecting it",
    r: "Stop the selected monitor",
    u: "Draw on top of what is in the output file",
    x: { summary: "Show no toolbars", noEffect: "there are none" },
  },
  unsupported: { flags: "t" },
  rules: [
    oneRequired("start", "stop", "select", "-l", "-p", "-c", "-g", "-r"),
    exclusive("-l", "-p", "-c", "-g", "-r"),
    ...["width", "height", "resolution", "output", "-s", "-u"].map((it) => requires(it, "start")),
  ],
  examples: [
    { summary: "Draw in the terminal", line: "d.mon wx0" },
    { summary: "Draw to a file", line: "d.mon start=png output=map.png width=1200 height=900" },
  ],

  async run({ options, flags }, context) {
    const monitors = new Monitors(context);
    const isAboutSelected = flags.p || flags.c || flags.g || flags.r;
    if (options.stop) monitors.stop(options.stop);
    if (options.start) {
      monitors.put(await start(options.start, options, flags.u, context));
      if (!flags.s) monitors.select(options.start);
    }
    if (options.select) monitors.select(options.select);
    if (isAboutSelected && !monitors.selected) context.log.info("No monitor is selected.");
    if (flags.l && monitors.names.length === 0) context.log.info("No monitor is running.");
    if (flags.r && monitors.selected) monitors.stop(monitors.selected.name);
    if (options.start || options.stop || options.select || flags.r) monitors.save();
    const { selected } = monitors;
    return {
      running: monitors.names,
      selected: selected?.name ?? null,
      path: selected ? monitors.folder : null,
      output: selected?.file ?? null,
      commands: selected?.drawn.map(({ layer }) => layerLine(layer)) ?? [],
    };
  },

  print({ running, selected, path, output, commands }, { options, flags }) {
    const paths = [assignment("path", path ?? ""), assignment("output", output ?? "")];
    if (options.format === "shell") {
      return [
        assignment("running", running.join()),
        assignment("selected", selected ?? ""),
        ...paths,
      ];
    }
    if (flags.l || selected === null) return flags.l ? running : [];
    return flags.p ? [selected] : flags.c ? commands : flags.g ? paths : [];
  },
});

async function start(
  name: string,
  options: {
    width?: number;
    height?: number;
    resolution?: number;
    output?: string;
    bgcolor: string;
  },
  isUpdate: boolean,
  context: Context,
): Promise<Monitor> {
  if (name === "ps" || name === "html") {
    throw new SwardError(`GRASS's ${name} monitor is not supported. Use start=png.`);
  }
  const variables = new RenderVariables(context), usual = variables.size(DEFAULT_SIZE);
  const { width = usual.width, height = usual.height, resolution = 1, output } = options;
  const color = colorOption("bgcolor", options.bgcolor);
  const monitor = {
    name,
    width: width * resolution,
    height: height * resolution,
    background: variables.isTransparent ? undefined : color,
    drawn: [],
  };
  checkPictureSize(monitor);
  if (name.startsWith("wx")) {
    if (output === undefined && !isUpdate) return monitor;
    throw new SwardError(`${name} draws in the terminal. To draw to a file, use start=png.`);
  }
  const file = context.files.resolve(output ?? variables.file);
  if (!(isUpdate && await pictureToUpdate(file, monitor))) {
    const blank = new Picture(monitor, monitor.background);
    await savePicture(blank, output ?? variables.file, context, context.overwrite);
  }
  context.log.info(`Drawing to ${file}`);
  return { ...monitor, file };
}
