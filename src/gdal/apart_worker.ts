import { SwardError } from "../base/errors.ts";
import { type Conversion, convertHere, type Report } from "./apart.ts";
import { Gdal } from "./gdal.ts";

const thread = self as unknown as {
  onmessage: (event: MessageEvent<Conversion>) => void;
  postMessage(report: Report): void;
};

thread.onmessage = ({ data }) => {
  const warn = (warning: string) => thread.postMessage({ warning });
  try {
    using gdal = Gdal.start({ warn, detail: () => {} });
    convertHere(gdal, data);
  } catch (error) {
    if (!(error instanceof SwardError)) throw error;
    return thread.postMessage({ error: error.message });
  }
  thread.postMessage({ isDone: true });
};
