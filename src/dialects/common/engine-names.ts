import type { Principal } from "../../acl/membership.js";
import { quote } from "../../base/diagnostic.js";
import { foldName } from "../../base/names.js";
import { didYouMean } from "../../base/suggest.js";
import type { Word } from "../../model/fields.js";
import type { EngineInput, Malformed } from "./engine.js";
import { type Named, PrincipalNames } from "./principal-names.js";

type Vocabulary = {
  readonly groups: readonly Named[];
  /** The engine's own words, and whom each stands for. */
  readonly special: ReadonlyMap<string, Principal | null>;
  /** Whether the engine would take a name for a group's. */
  isGroupName(name: string): boolean;
  /** Where groups are defined, for the fix of an error. */
  readonly groupHome: string;
};

/** Reports each user whom the engine would take for a group or a word of its own, and returns the others. */
export function unreservedUsers({ users, report }: EngineInput, isReserved: (name: string) => boolean): Named[] {
  for (const { name, at } of users.filter(({ name }) => isReserved(name))) {
    const cause = `in this dialect, ${quote(name)} is the name of a group or a word with its own meaning`;
    report.error(at, "bad-name", cause, "give the user another name");
  }
  return users.filter(({ name }) => !isReserved(name));
}

/** Names as MoinMoin and TWiki read them, in exact letter case. `native` serves Gatefold's own settings. */
export class ExactNames {
  readonly native: PrincipalNames;
  readonly #known: Map<string, Principal | null>;
  readonly #malformed: Malformed;
  readonly #groupHome: string;

  constructor(input: EngineInput, { groups, special, isGroupName, groupHome }: Vocabulary) {
    const valid = unreservedUsers(input, (name) => special.has(name) || isGroupName(name));
    this.native = new PrincipalNames(valid, groups, input.report, "exact");
    this.#known = new Map([
      ...valid.map(({ name }): [string, Principal] => [name, `user:${name}`]),
      ...groups.map(({ name }): [string, Principal] => [name, `group:${name}`]),
      ...special,
    ]);
    this.#malformed = input.malformed;
    this.#groupHome = groupHome;
  }

  has(name: string): boolean {
    return this.#known.has(name.normalize("NFC"));
  }

  /** Null matches nobody. */
  resolve({ text, at }: Word, fix?: string): Principal | null {
    if (this.has(text)) return this.#known.get(text.normalize("NFC")) ?? null;
    const define = `add the user to _users.yml, or the group ${this.#groupHome}`;
    const advice = fix ?? didYouMean(text, this.#known.keys(), define);
    this.#malformed(at, "unknown-principal", `no user or group is called ${quote(text)}`, advice);
    return null;
  }
}

/** A user or group in any letter case. Null matches nobody. */
export function lookUp(
  names: PrincipalNames,
  { text, at }: Word,
  malformed: Malformed,
  fix?: string,
): Principal | null {
  const who = names.find(text);
  if (who) return who;
  const advice = fix ?? didYouMean(foldName(text), names.spellings(), "name a user of _users.yml, or a group");
  malformed(at, "unknown-principal", `no user or group is called ${quote(text)}`, advice);
  return null;
}
