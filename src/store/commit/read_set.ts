// All that a command has seen of the project, and how that fits with what others have done since.
import { ConflictError } from "../../base/errors.ts";
import { describe, itemAtPath, KIND_LABELS, type Resource } from "../project/names.ts";
import { readJournalFrom, type SerialOrder } from "./journal.ts";
import type { StateFolder } from "./state_folder.ts";
import type { Change } from "./swap.ts";

/**
 * What commands contend for: `raster dem`, `table roads`, `vector *` for a listing, or `file WIND`.
 * One of another mapset ends in `@mapset`.
 */
export type Key = string;

export function resourceKey({ kind, name, mapset }: Resource, ownMapset: string): Key {
  return `${kind} ${name}${mapset === ownMapset ? "" : `@${mapset}`}`;
}

export function pathKey(path: string, mapset: string, ownMapset: string): Key {
  const item = itemAtPath(path.replace(/\/reclassed_to$/, ""), mapset);
  if (item) return resourceKey(item, ownMapset);
  return `file ${path}${mapset === ownMapset ? "" : `@${mapset}`}`;
}

export function keysOf({ paths, tables }: Change, mapset: string): Key[] {
  const names = tables.flatMap(({ tables }) => tables.map((name) => `table ${name}`));
  return [...new Set([...paths.map((path) => pathKey(path, mapset, mapset)), ...names])];
}

/** For messages: `raster map "dem"`. */
export function describeKey(key: Key): string {
  const [, kind, name] = /^(\S+) (.*)/s.exec(key)! as unknown as [
    string,
    Resource["kind"] | "file",
    string,
  ];
  if (kind === "file") return name === "WIND" ? "the region" : `the file ${name}`;
  return name === "*" ? `the list of ${KIND_LABELS[kind]}s` : describe({ kind, name });
}

interface Observation {
  readonly key: Key;
  readonly value: string;
  /** Gives the value as it is now. A table has none, and the journal tells of its changes. */
  readonly look?: () => string;
  /** The journal's size at the time. Commits from there on were not seen. */
  at: number;
}

export class ReadSet {
  readonly #observations = new Map<string, Observation>();
  readonly #tableChecks: (() => void)[] = [];

  constructor(private readonly state: StateFolder) {}

  get keys(): Key[] {
    return [...new Set(this.#observations.values().map(({ key }) => key))];
  }

  /** Call it under the lock with which the value was read. A second value must equal the first. */
  observe(key: Key, aspect: string, value: string, look?: () => string): void {
    const id = `${key}\0${aspect}`, known = this.#observations.get(id);
    if (known && known.value !== value) throw new ConflictError(describeKey(key));
    this.#observations.set(id, { key, value, look, at: this.state.journalSize() });
  }

  /** `check` must not wait, and throws if what a database has answered is different now. */
  addTableCheck(check: () => void): void {
    this.#tableChecks.push(check);
  }

  forget(isForgotten: (key: Key) => boolean): void {
    for (const [id, { key }] of this.#observations) {
      if (isForgotten(key)) this.#observations.delete(id);
    }
  }

  /** Throws if something that was read, with a key that starts so, is different now. */
  confirm(prefix = ""): void {
    const chosen = this.#observations.values().filter(({ key }) => key.startsWith(prefix));
    const changed = this.state.whileReading(() => chosen.find(hasChanged));
    if (changed) throw new ConflictError(describeKey(changed.key));
  }

  /**
   * Finds a place for a commit in the one order in which all commands seem to have run, or throws.
   * That is the end, and the result is undefined, if all that was read still holds. Otherwise it is
   * just before the commits that were not seen, if none since has had to do with this one. Call it
   * in `whileWriting`.
   */
  placeInOrder(changing: readonly Key[]): number | undefined {
    const observations = [...this.#observations.values()];
    const found = this.#placeAmongCommands(observations, changing);
    // The journal does not show other programs. One may have changed a table after it was read
    // here, and a commit that comes first may have seen that.
    const mayFollowLaterState = this.#commitsFrom(
      earliest(observations.filter(({ look }) => !look)),
    )
      .some((commit) =>
        (commit.place ?? commit.offset) < (found ?? Infinity) && usesTables(commit)
      );
    if (mayFollowLaterState) this.#tableChecks.forEach((check) => check());
    return found;
  }

  #placeAmongCommands(observations: Observation[], changing: readonly Key[]): number | undefined {
    const stale = observations.filter(hasChanged);
    const changesOwn = overlapTest(changing);
    const lost = stale.find(({ key }) => changesOwn(key));
    if (lost) throw new ConflictError(describeKey(lost.key));

    const doubtful = [...stale, ...observations.filter(({ look }) => !look)];
    let first: { place: number; key: Key } | undefined;
    for (const { offset, place = offset, changed } of this.#commitsFrom(earliest(doubtful))) {
      const changes = overlapTest(changed);
      const missed = doubtful.find(({ key, at }) => offset >= at && changes(key));
      if (missed && place < (first?.place ?? Infinity)) first = { place, key: missed.key };
    }
    if (!first) return undefined;
    const began = earliest(observations);
    // Its tables may be newer than its files, and so hold another program's edit that came after a
    // commit which it would pass.
    const mixesTimes = stale.length > 0 && usesTables({ changed: changing, observed: this.keys });
    for (const { offset, place = offset, changed, observed } of this.#commitsFrom(first.place)) {
      const changes = overlapTest(changed);
      // What had ended before this began may be the same script's last command.
      const mustPrecede = offset < began || (mixesTimes && usesTables({ changed, observed })) ||
        [...changed, ...observed].some(changesOwn) ||
        observations.some(({ key, at }) => offset < at && changes(key));
      if (place >= first.place && mustPrecede) throw new ConflictError(describeKey(first.key));
    }
    return first.place;
  }

  #commitsFrom(
    start: number,
  ): { offset: number; place?: number; changed: readonly Key[]; observed: readonly Key[] }[] {
    if (start >= this.state.journalSize()) return [];
    return readJournalFrom(this.state, start).flatMap(({ order }) => order ?? []);
  }
}

function earliest(observations: readonly Observation[]): number {
  return observations.reduce((min, { at }) => Math.min(min, at), Infinity);
}

function usesTables({ changed, observed }: Pick<SerialOrder, "changed" | "observed">): boolean {
  return [...changed, ...observed].some((key) => key.startsWith("table "));
}

function hasChanged({ value, look }: Observation): boolean {
  return look !== undefined && look() !== value;
}

/** A listing overlaps every item of its kind. */
function overlapTest(keys: readonly Key[]): (key: Key) => boolean {
  const listingOf = (key: Key): Key => `${key.slice(0, key.indexOf(" "))} *`;
  const [exact, listings] = [new Set(keys), new Set(keys.map(listingOf))];
  return (key) => exact.has(key) || listings.has(key) || exact.has(listingOf(key));
}
