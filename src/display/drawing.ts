// Where a layer goes. A file is painted on like paper, so earlier layers stay as they were drawn.
// A terminal's picture is made anew from all layers, in the current region, like a GRASS window's.
import { InterruptedError, SwardError } from "../base/errors.ts";
import { exists, isFolder } from "../base/files.ts";
import type { Log } from "../base/log.ts";
import { dirname, join } from "../base/paths.ts";
import { type Color, WHITE } from "../color/colors.ts";
import { gridOf } from "../grid/region.ts";
import { Canvas, type CanvasSettings } from "./canvas/canvas.ts";
import { Picture, type Size } from "./canvas/picture.ts";
import type { DisplayContext } from "./display_context.ts";
import { drawLayer, type Layer, layerLine } from "./layers/layer.ts";
import { DEFAULT_SIZE, type DrawnLayer, type Monitor, Monitors } from "./monitors.ts";
import { formatOfName, requireFormat, writeImage } from "./output/image_files.ts";
import { terminalView } from "./output/terminal.ts";
import { RenderVariables } from "./render_variables.ts";

export interface Drawing {
  /** Null when GRASS_RENDER_IMMEDIATE is set. */
  readonly monitor: string | null;
  /** The full path of the picture; null when it went to the terminal. */
  readonly file: string | null;
}

/** A layer said all that it had to say when it was first drawn. */
const SILENT: Log = { warn() {}, info() {}, detail() {} };

/** Adds a layer to the selected monitor, or to the terminal's if none is selected. */
export async function draw(layer: Layer, context: DisplayContext): Promise<Drawing> {
  const { store, work, log, environment } = context, region = gridOf(store.region);
  const paint = (canvas: Canvas) =>
    drawLayer(layer, region, { canvas, store, work, log, environment });
  const variables = new RenderVariables(context);
  if (variables.isImmediate) return await drawImmediately(paint, variables, context);

  const monitors = new Monitors(context), monitor = currentMonitor(monitors, context);
  const view = monitor.file
    ? undefined
    : terminalView(monitor, region, context.isTerminal, (name) => context.environment(name));
  // Drawing the same again only brings it to the top.
  const identity = (drawn: DrawnLayer): string =>
    JSON.stringify(monitor.file ? drawn : drawn.layer);
  monitor.drawn = monitor.drawn.filter((drawn) => identity(drawn) !== identity({ layer, region }));
  const canvas = await canvasOf(monitor, context, view);
  await paint(canvas);
  monitor.drawn.push({ layer, region });

  const file = view ? null : monitor.file ?? join(monitors.folder, `${monitor.name}.png`);
  if (view) context.stdout.write(await view.encode(canvas, work));
  else if (monitor.file) {
    await savePicture(canvas.picture, monitor.file, context);
    if (context.isTerminal) log.info(`Drew on ${monitor.file}`);
  } else {
    Deno.mkdirSync(monitors.folder, { recursive: true });
    await savePicture(canvas.picture, file!, context);
    log.info(`Standard output cannot show pictures, so this one is in ${file}`);
    if (monitor.drawn.length === 1) log.info("To name the file: d.mon start=png output=map.png");
  }
  await work.checkpoint();
  monitors.save();
  return { monitor: monitor.name, file };
}

/** Clears the selected monitor. */
export async function erase(
  background: Color | undefined,
  context: DisplayContext,
): Promise<Drawing> {
  const variables = new RenderVariables(context);
  if (variables.isImmediate) {
    const paint = ({ picture, window: { left, top, right, bottom } }: Canvas): void => {
      for (let y = top; y < bottom; y++) {
        for (let x = left; x < right; x++) {
          picture.set(y * picture.width + x, background ?? 0, background === undefined ? 0 : 255);
        }
      }
    };
    return await drawImmediately(paint, variables, context);
  }
  const monitors = new Monitors(context);
  const monitor = { ...currentMonitor(monitors, context), background, drawn: [] };
  if (monitor.file) await savePicture(new Picture(monitor, background), monitor.file, context);
  monitors.put(monitor);
  monitors.save();
  return { monitor: monitor.name, file: monitor.file ?? null };
}

/** What a monitor shows, at its own size or another. Layers that cannot be drawn are dropped. */
export async function canvasOf(
  monitor: Monitor,
  context: DisplayContext,
  view: Size & CanvasSettings = monitor,
): Promise<Canvas> {
  const { store, work, log, environment } = context;
  const isAsInFile = monitor.file !== undefined && formatOfName(monitor.file) === "png" &&
    view.width === monitor.width && view.height === monitor.height;
  const kept = isAsInFile ? await pictureToUpdate(monitor.file!, view) : undefined;
  const canvas = new Canvas(kept ?? new Picture(view, monitor.background), view);
  for (const drawn of kept ? [] : monitor.drawn) {
    const region = monitor.file ? drawn.region : gridOf(store.region);
    try {
      await drawLayer(drawn.layer, region, { canvas, store, work, environment, log: SILENT });
    } catch (error) {
      if (!(error instanceof SwardError) || error instanceof InterruptedError) throw error;
      const subject = layerLine(drawn.layer).replace(/^(\S+( -\w)* \S+).*/s, "$1");
      log.warn(`The earlier layer "${subject}" is left out. ${error.message}`);
      monitor.drawn = monitor.drawn.filter((other) => other !== drawn);
    }
  }
  return canvas;
}

export async function savePicture(
  picture: Picture,
  file: string,
  { files, work, log }: DisplayContext,
  overwrite = true,
): Promise<void> {
  await writeImage(picture, requireFormat(file), files.create(file, { overwrite }), work);
  log.detail(`Wrote ${file}`);
}

/** The picture to draw on top of. A file that is not there gives none, and a wrong one an error. */
export async function pictureToUpdate(file: string, size: Size): Promise<Picture | undefined> {
  const picture = (await import("./output/png_reader.ts")).readPng(file, size);
  if (picture || !exists(file)) return picture;
  throw new SwardError(
    `Cannot draw on top of "${file}": it is not a PNG file of ${size.width} by ${size.height} pixels.`,
  );
}

async function drawImmediately(
  paint: (canvas: Canvas) => void | Promise<void>,
  variables: RenderVariables,
  context: DisplayContext,
): Promise<Drawing> {
  const file = context.files.resolve(variables.file), size = variables.size();
  requireFormat(file);
  const kept = variables.readsFile ? await pictureToUpdate(file, size) : undefined;
  const picture = kept ?? new Picture(size, variables.background);
  await paint(new Canvas(picture, { window: variables.window(size) }));
  await savePicture(picture, file, context);
  return { monitor: null, file };
}

function currentMonitor(monitors: Monitors, context: DisplayContext): Monitor {
  const { selected } = monitors;
  if (selected?.file && !isFolder(dirname(selected.file))) {
    throw new SwardError(
      `Monitor "${selected.name}" draws to "${selected.file}", whose folder has gone. To stop it: d.mon -r`,
    );
  }
  if (selected) return selected;
  const name = "wx0", size = new RenderVariables(context).size(DEFAULT_SIZE);
  if (!monitors.find(name)) monitors.put({ name, ...size, background: WHITE, drawn: [] });
  monitors.select(name);
  return monitors.selected!;
}
