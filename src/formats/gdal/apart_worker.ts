import { SwardError } from "../../base/errors.ts";
import type { Conversion, Report } from "./apart.ts";
import { Gdal } from "./gdal.ts";

const thread = self as unknown as {
  onmessage: (event: MessageEvent<Conversion>) => void;
  postMessage(report: Report): void;
};

thread.onmessage = async ({ data: { program, source, open, target, args, failure, settings } }) => {
  const warn = (warning: string) => thread.postMessage({ warning });
  try {
    using gdal = await Gdal.start({ warn, info: () => {}, detail: () => {} });
    gdal.configure(settings ?? []);
    gdal.open(source, open).convert(program, target, args, failure);
  } catch (error) {
    if (!(error instanceof SwardError)) throw error;
    return thread.postMessage({ error: error.message });
  }
  thread.postMessage({ isDone: true });
};
