// The types that `run` takes and gives, worked out from each command's declaration.
import type { Commands } from "../../commands/index.ts";
import type { AnyCommand } from "../interface/command.ts";

export type CommandName = keyof Commands;

type AllowedValue<Spec> = Spec extends { values: readonly (infer Value)[] } ? Value
  : Spec extends { values: infer Values } ? keyof Values
  : never;

type Item<Spec> = Spec extends { values: unknown }
  ? AllowedValue<Spec> | (Spec extends { valueAliases: infer Aliases } ? keyof Aliases : never)
  : Spec extends { type: "integer" | "number" } ? number
  : Spec extends { reads: string } | { writes: string } ? string
  : string | number;

type Given<Spec> = Spec extends { tuple: readonly string[] }
  ? string | readonly Item<Spec>[] | readonly (readonly Item<Spec>[])[]
  : Spec extends { multiple: true } ? Item<Spec> | readonly Item<Spec>[]
  : Item<Spec>;

type HasLoneFlag<Flags> = Extract<Flags[keyof Flags], { standsAlone: true }> extends never ? false
  : true;

type RequiredName<Options> = {
  [Name in keyof Options]: Options[Name] extends { default: string | number } ? never
    : Options[Name] extends { required: true } ? Name
    : never;
}[keyof Options];

/** What every command takes besides its options. */
export interface Switches {
  /** Flag letters, as in `"ap"`. */
  readonly flags?: string;
  readonly overwrite?: boolean;
  readonly quiet?: boolean;
  readonly superquiet?: boolean;
  readonly verbose?: boolean;
}

export type ParametersOf<Command extends AnyCommand> =
  & { readonly [Name in keyof Command["options"]]?: Given<Command["options"][Name]> }
  & (HasLoneFlag<NonNullable<Command["flags"]>> extends true ? unknown
    : { readonly [Name in RequiredName<Command["options"]>]: Given<Command["options"][Name]> })
  & Switches;

export type ResultOf<Command extends AnyCommand> = Awaited<ReturnType<Command["run"]>>;

export type CommandOf<Named extends CommandName | AnyCommand> = Named extends CommandName
  ? Commands[Named]
  : Named;
