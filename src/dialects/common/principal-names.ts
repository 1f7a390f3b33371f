import type { Rule } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import type { Place } from "../../base/diagnostic.js";
import { quote, type Report } from "../../base/diagnostic.js";
import { foldName, isEmail } from "../../base/names.js";
import { didYouMean } from "../../base/suggest.js";
import type { Word } from "../../model/fields.js";
import type { Page } from "../../model/page.js";
import { ownerNameOf } from "../../model/page.js";

const ADD_IT = "add it to _users.yml or _groups/";
const AUDIENCES = ["everyone", "signed-in", "anonymous", "trusted"] as const;
const SPECIAL_WORDS: readonly string[] = [...AUDIENCES, "owner", "nobody", "inherit"];

/** What people write when they mean one of the special words. */
const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ...["all", "public", "anyone", "everybody", "*"].map((word): [string, string] => [word, "everyone"]),
  ...["known", "authenticated", "logged-in", "internal"].map((word): [string, string] => [word, "signed-in"]),
  ["guest", "anonymous"],
  ["none", "nobody"],
]);

/** A user's or a group's name, and where it is defined. */
export type NameDefinition = { readonly name: string; readonly at: Place };

/** Why a name cannot be a user's or a group's, or null if it can. */
export function problemWithName(name: string): string | null {
  if (SPECIAL_WORDS.includes(foldName(name))) return "is a word with its own meaning in rules";
  if (name === "" || name !== name.trim()) return "is empty, or starts or ends with a space";
  if (name.length > 200) return "is longer than 200 characters";
  return /[,:\p{C}]/u.test(name) ? "holds a comma, a colon or an invisible character" : null;
}

/** Turns the names that native rules use into principals, whatever their letter case. */
export class PrincipalNames {
  readonly #known = new Map<string, NameDefinition & { principal: Principal }>();
  readonly #exact = new Map<string, Principal>();
  /** Folded names that fit more than one user or group. */
  readonly #ambiguous = new Set<string>();

  constructor(
    users: readonly NameDefinition[],
    groups: readonly NameDefinition[],
    private readonly report: Report,
    /** With "exact", two names may differ in letter case alone; each must then be spelt as it is defined. */
    private readonly definitions: "folded" | "exact" = "folded",
  ) {
    for (const user of users) this.#define(user, `user:${user.name}`);
    for (const group of groups) this.#define(group, `group:${group.name}`);
  }

  #define({ name, at }: NameDefinition, principal: Principal): void {
    const earlier = this.#known.get(foldName(name));
    const taken = earlier && (this.definitions === "folded" || this.#exact.has(name));
    const problem = taken ? `is already taken, at ${earlier.at.file}:${earlier.at.line}` : problemWithName(name);
    if (problem) {
      this.report.error(at, "bad-name", `the name ${quote(name)} ${problem}`, "choose another name");
      return;
    }
    if (earlier) this.#ambiguous.add(foldName(name));
    this.#known.set(foldName(name), { name, at, principal });
    this.#exact.set(name, principal);
  }

  /** A user or a group, with no report if there is none. */
  find(text: string): Principal | undefined {
    const folded = foldName(text);
    return this.#ambiguous.has(folded) ? this.#exact.get(text.normalize("NFC")) : this.#known.get(folded)?.principal;
  }

  /** Who owns a page: the user or group that its `owner` names. Every dialect decides that here. */
  ownerOf(page: Page): Principal | null {
    const name = ownerNameOf(page);
    return (name && this.find(name.text)) ?? null;
  }

  spellings(): Iterable<string> {
    return this.#exact.keys();
  }

  /** The rules that let the site's admins in. */
  admins(words: readonly Word[]): Rule[] {
    return words.flatMap((word) => {
      const who = this.userOrGroup(word);
      return who ? [{ who, allow: true, origin: { at: word.at, text: `admins: ${word.text}` } }] : [];
    });
  }

  /** Whether a word is a user, a group or a special word. */
  has(word: string): boolean {
    return this.#known.has(foldName(word)) || SPECIAL_WORDS.includes(foldName(word));
  }

  /** A user, a group or a word such as `everyone`. Null for `nobody`, and after an error. */
  resolve(word: Word, report: Report = this.report): Principal | null {
    const folded = foldName(word.text);
    if (folded === "nobody") return null;
    return AUDIENCES.find((audience) => audience === folded) ?? this.userOrGroup(word, report);
  }

  userOrGroup({ text, at }: Word, report: Report = this.report): Principal | null {
    const folded = foldName(text);
    const found = this.find(text);
    if (found) return found;
    if (SPECIAL_WORDS.includes(folded)) {
      report.error(at, "misplaced-principal", `${quote(text)} cannot be used here`, "name a user or a group");
    } else {
      report.error(at, "unknown-principal", `no user or group is called ${quote(text)}`, this.#fixFor(text));
    }
    return null;
  }

  #fixFor(text: string): string {
    const [, name = "", edge, date] = /^(.+?) (from|until):? (.+)$/.exec(text) ?? [];
    if (this.has(name)) return `in an ACL or a group, give dates like \`{name: ${name}, ${edge}: ${date}}\``;
    const words = text.split(/[\s;]+/);
    if (words.length > 1 && words.every((word) => this.has(word))) return `did you mean "${words.join(", ")}"?`;
    if (isEmail(text)) return "write the user's name; an address belongs under a group's `emails`";
    // "HR team" for `hr`, or "Ben" for `Ben O'Neil`.
    const sharesWord = (name: string): boolean =>
      words.some((word) => foldName(name).split(/[\s._-]/)[0] === foldName(word));
    const partly = [...this.spellings()].find(sharesWord);
    if (partly) return `did you mean ${quote(partly)}? If not, ${ADD_IT}`;
    const candidates = [...this.spellings(), ...SPECIAL_WORDS];
    return didYouMean(SYNONYMS.get(foldName(text)) ?? text, candidates, ADD_IT);
  }
}
