// Stands between Sward and every call that changes the disk.
import { DatabaseSync } from "node:sqlite";

const CALLS = [
  [Deno, [
    "renameSync",
    "removeSync",
    "mkdirSync",
    "writeFileSync",
    "writeTextFileSync",
    "copyFileSync",
    "linkSync",
    "truncateSync",
  ]],
  [Deno.FsFile.prototype, ["writeSync", "syncSync", "syncDataSync", "sync", "truncateSync"]],
  [DatabaseSync.prototype, ["exec"]],
];

/** Calls `before(name, args)` ahead of each such call, until the result is disposed. */
export function interceptDisk(before) {
  const originals = CALLS.flatMap(([owner, names]) =>
    names.map((name) => [owner, name, owner[name]])
  );
  for (const [owner, name, original] of originals) {
    owner[name] = function (...args) {
      if (!(name === "exec" && args[0].startsWith("PRAGMA"))) before(name, args);
      return original.apply(this, args);
    };
  }
  return {
    [Symbol.dispose]: () => originals.forEach(([owner, name, original]) => owner[name] = original),
  };
}
