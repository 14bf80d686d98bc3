export interface SavedVariables {
  readonly values: readonly (readonly [string, string | null])[];
  readonly exported: readonly string[];
}

/** A shell's variables, over the process's environment, which it never changes. */
export class Variables {
  /** Undefined hides a variable of the process. */
  readonly #values = new Map<string, string | undefined>();
  readonly #exported = new Set<string>();

  get(name: string): string | undefined {
    return this.#values.has(name) ? this.#values.get(name) : Deno.env.get(name);
  }

  /** The value that commands and programs see. As in a shell, that takes `export`. */
  getExported(name: string): string | undefined {
    return this.#isExported(name) ? this.get(name) : undefined;
  }

  set(name: string, value: string): void {
    this.#values.set(name, value);
  }

  export(name: string, value?: string): void {
    if (value !== undefined) this.set(name, value);
    this.#exported.add(name);
  }

  unset(name: string): void {
    this.#values.set(name, undefined);
    this.#exported.delete(name);
  }

  /** The whole environment for a program. */
  environment(): Record<string, string> {
    const all = Deno.env.toObject();
    for (const [name, value] of this.#values) {
      if (value === undefined) delete all[name];
      else if (this.#isExported(name)) all[name] = value;
    }
    return all;
  }

  save(): SavedVariables {
    const values = Array.from(this.#values, ([name, value]) => [name, value ?? null] as const);
    return { values, exported: [...this.#exported] };
  }

  restore({ values, exported }: SavedVariables): void {
    for (const [name, value] of values) this.#values.set(name, value ?? undefined);
    for (const name of exported) this.#exported.add(name);
  }

  #isExported(name: string): boolean {
    return this.#exported.has(name) || Deno.env.has(name);
  }
}
