import { SwardError } from "../base/errors.ts";
import { type Conversion, type ConversionReport, convertHere } from "./conversion.ts";
import { startGdal } from "./start.ts";

const thread = self as unknown as {
  onmessage: (event: MessageEvent<Conversion>) => void;
  postMessage(report: ConversionReport): void;
};

thread.onmessage = ({ data }) => {
  const warn = (warning: string) => thread.postMessage({ warning });
  try {
    using gdal = startGdal({ warn, detail: () => {} }, data.gridFolders);
    convertHere(gdal, data);
  } catch (error) {
    if (!(error instanceof SwardError)) throw error;
    return thread.postMessage({ error: error.message });
  }
  thread.postMessage({ isDone: true });
};
