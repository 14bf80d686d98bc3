// The program of a thread that performs one matrix operation.
import { SwardError } from "../../base/errors.ts";
import { type MatrixRequest, type MatrixResult, perform } from "./matrix_operations.ts";

export type MatrixReply = { result: MatrixResult } | { name: string; message: string };

const scope = self as unknown as {
  onmessage: (event: MessageEvent<MatrixRequest>) => void;
  postMessage(reply: MatrixReply): void;
};

scope.onmessage = ({ data }) => {
  try {
    scope.postMessage({ result: perform(data) });
  } catch (error) {
    if (!(error instanceof SwardError)) throw error;
    scope.postMessage({ name: error.name, message: error.message });
  }
};
