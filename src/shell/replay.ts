import { SwardError } from "../base/errors.ts";
import { isFile, isFolder } from "../base/files.ts";
import { basename, resolve } from "../base/paths.ts";
import { decodeText } from "../base/text.ts";
import { Work } from "../parallel/work.ts";
import { type Manifest, parseManifest } from "../session/replay/manifest.ts";
import { checkCrs, checkDigests } from "../session/replay/verification.ts";
import type { Session } from "../session/session.ts";
import { logTo, verbosityFrom } from "../session/settings.ts";
import type { Surroundings } from "../session/surroundings.ts";
import { linkAccess } from "../session/settings.ts";
import { Store } from "../store/store.ts";
import { Interpreter, type InterpreterSettings } from "./interpreter.ts";

export interface Replay {
  readonly fileName: string;
  readonly text: string;
  readonly manifest: Manifest;
}

export interface ReplayOutcome {
  /** How many digests matched. */
  readonly inputs: number;
  readonly results: number;
}

export function readReplay(fileName: string, folder: string): Replay {
  const path = resolve(folder, fileName);
  if (!isFile(path)) throw new SwardError(`There is no replay file "${fileName}".`);
  const text = decodeText(Deno.readFileSync(path));
  return { fileName, text, manifest: parseManifest(text, fileName) };
}

/** Checks the inputs, runs the commands and checks the results. What differs is an error. */
export async function runReplay(
  { fileName, text, manifest }: Replay,
  session: Session,
  surroundings: Surroundings,
  { allowRun = false, ownStreams }:
    & { allowRun?: boolean }
    & Pick<InterpreterSettings, "ownStreams">,
): Promise<ReplayOutcome> {
  if (manifest.grass) announceGrass(manifest.grass, session, surroundings, allowRun);
  const folder = workingFolder(manifest, surroundings.folder);
  const programRefusal = allowRun
    ? undefined
    : "A replay starts other programs only with --allow-run.";
  const shell = new Interpreter(session, folder, { ownStreams, programRefusal });
  const extraMapsets = manifest.mapsets;
  shell.overrides = { extraMapsets };
  for (const name of ["GRASS_REGION", "WIND_OVERRIDE", "GRASS_MASK"]) shell.variables.unset(name);
  shell.checkScript(text, fileName);

  const looking = async (look: (store: Store, work: Work) => Promise<void>): Promise<void> => {
    const store = new Store(session.mapset, {
      extraMapsets,
      links: linkAccess(surroundings.folder),
    });
    try {
      await look(store, new Work({ files: store.files, threads: 1, signal: surroundings.signal }));
    } finally {
      store.close();
    }
  };
  await looking(async (store, work) => {
    checkCrs(store, manifest);
    await checkDigests("input", manifest.inputs, { store, work, folder });
    const origin = basename(manifest.origin ?? "");
    for (const { kind, name } of manifest.changedInputs) {
      if (
        kind === "table" || kind === "file" ||
        store.has({ kind, name, mapset: session.mapset.name })
      ) continue;
      await shell.runWords(
        ["g.copy", `${kind}=${name}@${origin},${name}`, "--quiet"],
        surroundings,
      );
    }
  });
  await shell.runScript(text, surroundings, fileName);
  await looking((store, work) => checkDigests("result", manifest.results, { store, work, folder }));
  return { inputs: manifest.inputs.length, results: manifest.results.length };
}

function announceGrass(
  recorded: string,
  { registry }: Session,
  { environment, stderr }: Surroundings,
  allowRun: boolean,
): void {
  const subject = `This replay hands commands to GRASS ${recorded}`;
  if (!allowRun) throw new SwardError(`${subject}, an outside program, so it needs --allow-run.`);
  const version = registry.grass(environment)?.version;
  if (!version) throw new SwardError(`${subject}, and none is installed or SWARD_GRASS is never.`);
  const log = logTo(stderr, verbosityFrom(environment));
  if (version === recorded) log.info(`${subject}.`);
  else log.warn(`${subject}. This is ${version}, whose results may differ.`);
}

/** The current folder, unless the input files are missing there and the recorded folder still exists. */
function workingFolder({ folder, inputs }: Manifest, current: string): string {
  const lacksFiles = inputs.some(({ kind, name }) =>
    kind === "file" && !isFile(resolve(current, name))
  );
  return lacksFiles && folder && isFolder(folder) ? folder : current;
}
