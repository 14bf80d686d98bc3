// The default toolbox and the user's folders, as one set of tools and one menu.
import type { Environment } from "../base/environment.ts";
import { fileURLToPath } from "node:url";
import { explain, SwardError } from "../base/errors.ts";
import { isFolder, listFolder } from "../base/files.ts";
import { basename, delimiter, dirname, join, resolve } from "../base/paths.ts";
import { suggest } from "../base/suggest.ts";
import type { Declaration } from "../interface/declaration.ts";
import { obstaclesOf } from "./answer_findings.ts";
import { FOLLOWED_VERSION } from "./attributes.ts";
import { type Finding, reportTo } from "./findings.ts";
import { type MenuEntry, readMenu } from "./qgc.ts";
import { readTool, type Tool } from "./qgm.ts";
import { findScript } from "./scripts.ts";
import { formOfTool } from "./tool_form.ts";
import { UnreadableXml } from "./xml.ts";

const DEFAULT_FOLDER = fileURLToPath(new URL("../../toolbox", import.meta.url));

/** A tool as lists show it, whether or not it can run. */
export interface ToolListing {
  readonly name: string;
  readonly label: string;
  readonly module: string;
  /** Not there if the file cannot be read. */
  readonly tool?: Tool;
  /** The full path of the script that it runs, if it runs no command of Sward's. */
  readonly script?: string;
  /** Why it cannot run, if it cannot. */
  readonly hindrance?: string;
}

export interface Section {
  readonly label: string;
  readonly children: (Section | ToolListing)[];
}

export interface ToolboxSettings {
  /** A tool replaces one of the same name in an earlier folder. */
  readonly folders: readonly string[];
  readonly hasCommand: (name: string) => boolean;
  readonly environment: Environment;
}

/** The default toolbox, the folders in SWARD_TOOLBOX_PATH, and those that were named. */
export function toolboxFolders(named: readonly string[], environment: Environment): string[] {
  const listed = environment("SWARD_TOOLBOX_PATH")?.split(delimiter).filter(Boolean) ?? [];
  return [DEFAULT_FOLDER, ...listed, ...named];
}

/** A file is read when it is first needed, so running one tool does not wait for all. */
export class Toolbox {
  readonly folders: readonly string[];
  /** What reading the files has brought up so far. */
  readonly findings: Finding[] = [];
  /** The files that could not be read at all, so far. */
  readonly failures: UnreadableXml[] = [];
  readonly #toolFiles = new Map<string, string>();
  readonly #menuFiles: string[] = [];
  readonly #listings = new Map<string, ToolListing>();
  #entries?: MenuEntry[];

  constructor(private readonly settings: ToolboxSettings) {
    this.folders = [...new Map(settings.folders.map((it) => [resolve(it), it])).values()];
    for (const folder of this.folders) {
      for (const name of namesIn(folder).filter((name) => !name.startsWith("."))) {
        if (/\.qgm$/i.test(name)) this.#toolFiles.set(name.slice(0, -4), join(folder, name));
        if (/\.qgc$/i.test(name)) this.#menuFiles.push(join(folder, name));
      }
    }
  }

  names(): string[] {
    return [...this.#toolFiles.keys()].sort();
  }

  has(name: string): boolean {
    return this.#toolFiles.has(name);
  }

  get(name: string): ToolListing {
    const file = this.#toolFiles.get(name);
    if (file === undefined) {
      const hint = suggest(name, this.names()) || " See toolbox list.";
      throw new SwardError(`There is no tool "${name}".${hint}`);
    }
    if (!this.#listings.has(name)) this.#listings.set(name, this.#list(name, file));
    return this.#listings.get(name)!;
  }

  all(): ToolListing[] {
    return this.names().map((name) => this.get(name));
  }

  /** Loads each tool's command, to mark those that it can never run. Only lists need to know. */
  async markObstacles(load: (tool: Tool) => Promise<Declaration | undefined>): Promise<void> {
    await Promise.all(
      this.all().map(async (listing) => {
        const { name, tool, script, hindrance } = listing;
        if (!tool || script || hindrance) return;
        const command = await load(tool);
        const [obstacle] = command ? obstaclesOf(tool, formOfTool(tool, command)) : [];
        if (obstacle) this.#listings.set(name, { ...listing, hindrance: obstacle.message });
      }),
    );
  }

  menuEntries(): MenuEntry[] {
    return this.#entries ??= this.#menuFiles.flatMap((file) =>
      this.#tryReading(() => readMenu(file, reportTo(this.findings))) ?? []
    );
  }

  /** Sections of the same label are one. A tool that no menu names goes under its folder's name. */
  menu(): Section {
    const root: Section = { label: "Toolbox", children: [] };
    const add = (name: string, path: readonly string[]): void => {
      const { children } = path.reduce(sectionIn, root);
      if (!children.includes(this.get(name))) children.push(this.get(name));
    };
    const entries = this.menuEntries().filter(({ name }) => this.has(name));
    for (const { name, path, fitsVersion } of entries) {
      if (fitsVersion && this.get(name).tool?.fitsVersion !== false) add(name, path);
    }
    const named = new Set(entries.map(({ name }) => name));
    for (const name of this.names().filter((name) => !named.has(name))) {
      const folder = basename(resolve(dirname(this.#toolFiles.get(name)!)));
      if (this.get(name).tool?.fitsVersion !== false) add(name, [`Other tools in ${folder}`]);
    }
    return root;
  }

  #list(name: string, file: string): ToolListing {
    const tool = this.#tryReading(() => readTool(file, reportTo(this.findings)));
    if (!tool) return { name, label: name, module: "", hindrance: this.failures.at(-1)!.message };
    const { label, module } = tool;
    const { hasCommand, environment } = this.settings;
    const script = hasCommand(module)
      ? undefined
      : findScript(module, [dirname(file), ...this.folders], environment);
    const hindrance = !tool.fitsVersion
      ? `The tool is for another version of GRASS than ${FOLLOWED_VERSION}.`
      : hasCommand(module) || script
      ? undefined
      : `There is no command or script "${module}".`;
    return { name, label, module, tool, script, hindrance };
  }

  #tryReading<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof UnreadableXml)) throw error;
      this.failures.push(error);
      reportTo(this.findings)(error.place, "error", error.reason);
    }
  }
}

export function isSection(child: Section | ToolListing): child is Section {
  return "children" in child;
}

/** Every tool under a section, once, with the labels of the sections that lead to it. */
export function toolsUnder(section: Section): Map<ToolListing, string[]> {
  const found = new Map<ToolListing, string[]>();
  const visit = ({ children }: Section, path: string[]): void => {
    for (const child of children) {
      if (isSection(child)) visit(child, [...path, child.label]);
      else found.set(child, [...found.get(child) ?? [], ...path]);
    }
  };
  visit(section, []);
  return found;
}

/** The tools with every word in their name, label, command or sections. The best come first. */
export function search(section: Section, query: string): ToolListing[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const holds = (texts: readonly string[]): boolean =>
    words.every((word) => texts.some((text) => text.toLowerCase().includes(word)));
  const rank = ({ name, label, hindrance }: ToolListing): number =>
    (hindrance ? 3 : 0) + (name === query ? 0 : holds([name, label]) ? 1 : 2);
  return [...toolsUnder(section)]
    .filter(([{ name, label, module }, path]) => holds([name, label, module, ...path]))
    .map(([listing]) => listing).sort((a, b) => rank(a) - rank(b));
}

function sectionIn(parent: Section, label: string): Section {
  const found = parent.children.filter(isSection).find((section) => section.label === label);
  if (!found) parent.children.push({ label, children: [] });
  return found ?? parent.children.at(-1) as Section;
}

function namesIn(folder: string): string[] {
  try {
    if (!isFolder(folder)) throw new SwardError(`There is no toolbox folder "${folder}".`);
    return listFolder(folder);
  } catch (error) {
    throw explain(error);
  }
}
