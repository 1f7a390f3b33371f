import type { Principal } from "../../acl/membership.js";
import { quote } from "../../base/diagnostic.js";
import { foldName } from "../../base/names.js";
import { didYouMean } from "../../base/suggest.js";
import type { Word } from "../../model/fields.js";
import type { EngineInput, ReportMalformed } from "./engine.js";
import { type NameDefinition, PrincipalNames } from "./principal-names.js";

type EngineNames = {
  readonly groups: readonly NameDefinition[];
  /** The engine's own words, and the principal that each means. */
  readonly special: ReadonlyMap<string, Principal | null>;
  /** Whether the engine would take a name for a group's. */
  isGroupName(name: string): boolean;
  /** Where groups are defined, for the fix of an error. */
  readonly whereGroupsAre: string;
};

/** Reports each user whom the engine would take for a group or a word of its own, and returns the others. */
export function rejectReservedUsers(
  { users, report }: EngineInput,
  isReserved: (name: string) => boolean,
): NameDefinition[] {
  for (const { name, at } of users.filter(({ name }) => isReserved(name))) {
    const cause = `in this dialect, ${quote(name)} is the name of a group or a word with its own meaning`;
    report.error(at, "bad-name", cause, "give the user another name");
  }
  return users.filter(({ name }) => !isReserved(name));
}

/** Names as MoinMoin and TWiki read them, in exact letter case. */
export class ExactNames {
  /** The same names in any letter case, for `admins`, `owner` and sections. */
  readonly native: PrincipalNames;
  readonly #known: Map<string, Principal | null>;
  readonly #malformed: ReportMalformed;
  readonly #whereGroupsAre: string;

  constructor(input: EngineInput, { groups, special, isGroupName, whereGroupsAre }: EngineNames) {
    const valid = rejectReservedUsers(input, (name) => special.has(name) || isGroupName(name));
    this.native = new PrincipalNames(valid, groups, input.report, "exact");
    this.#known = new Map([
      ...valid.map(({ name }): [string, Principal] => [name, `user:${name}`]),
      ...groups.map(({ name }): [string, Principal] => [name, `group:${name}`]),
      ...special,
    ]);
    this.#malformed = input.malformed;
    this.#whereGroupsAre = whereGroupsAre;
  }

  has(name: string): boolean {
    return this.#known.has(name.normalize("NFC"));
  }

  /** Null matches nobody. */
  resolve({ text, at }: Word, fix?: string): Principal | null {
    if (this.has(text)) return this.#known.get(text.normalize("NFC")) ?? null;
    const define = `add the user to _users.yml, or the group ${this.#whereGroupsAre}`;
    const advice = fix ?? didYouMean(text, this.#known.keys(), define);
    this.#malformed(at, "unknown-principal", `no user or group is called ${quote(text)}`, advice);
    return null;
  }
}

/** A user or group in any letter case. Null matches nobody. */
export function resolveInAnyCase(
  names: PrincipalNames,
  { text, at }: Word,
  malformed: ReportMalformed,
  fix?: string,
): Principal | null {
  const who = names.find(text);
  if (who) return who;
  const advice = fix ?? didYouMean(foldName(text), names.spellings(), "name a user of _users.yml, or a group");
  malformed(at, "unknown-principal", `no user or group is called ${quote(text)}`, advice);
  return null;
}
