import type { Place } from "../acl/guard.js";
import { foldName } from "../acl/names.js";
import type { Principal } from "../acl/visitor.js";
import { quote, type Report } from "./diagnostic.js";
import type { Word } from "./fields.js";
import { didYouMean } from "./suggest.js";

const AUDIENCES = ["everyone", "signed-in", "anonymous", "trusted"] as const;
const SPECIAL_WORDS: readonly string[] = [...AUDIENCES, "owner", "nobody", "inherit"];

/** What people write when they mean one of the special words. */
const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ...["all", "public", "anyone", "everybody", "*"].map((word): [string, string] => [word, "everyone"]),
  ...["known", "authenticated", "logged-in", "internal"].map((word): [string, string] => [word, "signed-in"]),
  ["guest", "anonymous"],
  ["none", "nobody"],
]);

type Named = { readonly name: string; readonly at: Place };

/** Why a name cannot be a user's or a group's, or null if it can. */
export function problemWithName(name: string): string | null {
  if (SPECIAL_WORDS.includes(foldName(name))) return "is a word with its own meaning in rules";
  if (name === "" || name !== name.trim()) return "is empty, or starts or ends with a space";
  if (name.length > 200) return "is longer than 200 characters";
  return /[,:\p{C}]/u.test(name) ? "holds a comma, a colon or an invisible character" : null;
}

/** Turns the names that native rules use into principals, whatever their letter case. */
export class PrincipalNames {
  readonly #known = new Map<string, Named & { principal: Principal }>();

  constructor(
    users: readonly Named[],
    groups: readonly Named[],
    private readonly report: Report,
  ) {
    for (const user of users) this.#define(user, `user:${user.name}`);
    for (const group of groups) this.#define(group, `group:${group.name}`);
  }

  #define({ name, at }: Named, principal: Principal): void {
    const earlier = this.#known.get(foldName(name));
    const problem = earlier ? `is already taken, at ${earlier.at.file}:${earlier.at.line}` : problemWithName(name);
    if (problem) this.report.error(at, "bad-name", `the name ${quote(name)} ${problem}`, "choose another name");
    else this.#known.set(foldName(name), { name, at, principal });
  }

  has(word: string): boolean {
    return this.#known.has(foldName(word)) || SPECIAL_WORDS.includes(foldName(word));
  }

  /** A user, a group or a word such as `everyone`. Null for `nobody`, and after an error. */
  resolve(word: Word): Principal | null {
    const folded = foldName(word.text);
    if (folded === "nobody") return null;
    return AUDIENCES.find((audience) => audience === folded) ?? this.userOrGroup(word);
  }

  userOrGroup({ text, at }: Word): Principal | null {
    const folded = foldName(text);
    const found = this.#known.get(folded);
    if (found) return found.principal;
    if (SPECIAL_WORDS.includes(folded)) {
      this.report.error(at, "misplaced-principal", `${quote(text)} cannot be used here`, "name a user or a group");
    } else {
      this.report.error(at, "unknown-principal", `no user or group is called ${quote(text)}`, this.#fixFor(text));
    }
    return null;
  }

  #fixFor(text: string): string {
    const words = text.split(/[\s;]+/);
    if (words.length > 1 && words.every((word) => this.has(word))) return `did you mean "${words.join(", ")}"?`;
    const candidates = [...[...this.#known.values()].map(({ name }) => name), ...SPECIAL_WORDS];
    return didYouMean(SYNONYMS.get(foldName(text)) ?? text, candidates, "add it to _users.yml or _groups/");
  }
}
