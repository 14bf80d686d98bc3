// `ruff check` and `ruff format --check` for a machine with no ruff, by its WebAssembly build.
// The arguments are ruff's settings as JSON, and then the files.
import { PositionEncoding, Workspace } from "npm:@astral-sh/ruff-wasm-nodejs@0.16.9";

const [settings, ...files] = Deno.args;
const ruff = new Workspace(JSON.parse(settings), PositionEncoding.Utf32);
const findings = files.flatMap((file) => {
  const source = Deno.readTextFileSync(file);
  return [
    ...ruff.check(source).map((it) => `${file}:${it.start_location.row}: ${it.code} ${it.message}`),
    ...ruff.format(source) === source ? [] : [`${file}: not formatted`],
  ];
});
console.log(findings.join("\n") || `ruff passes ${files.length} files.`);
Deno.exit(findings.length > 0 ? 1 : 0);
