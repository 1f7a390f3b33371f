// Carries access settings over to the dialect, which is TWiki 4.2. What later engines added is put in its terms.

import { quote } from "../../base/diagnostic.js";
import { MODES, type Mode, splitTwikiList, WEB_SETTINGS, withoutUsersWeb } from "../../dialects/twiki/compile.js";
import type { Preferences } from "./settings.js";

export type AccessSite = {
  readonly superGroup: string;
  readonly isFoswiki: boolean;
  /** Whether the engine is known to open a topic whose DENYTOPIC is empty. */
  readonly emptyDenyOpens: boolean;
  /** What the engine asks a guest to sign in for, whatever the rules say. */
  readonly signInFor: readonly Mode[];
  /** The dialect's name for one that a rule may use. */
  nameFor(item: string): string;
  /** Whether a name is the guest's, or that of a group with the guest in it. */
  holdsGuest(name: string): boolean;
  /** Whether a group's topic lists members. */
  hasMembers(name: string): boolean;
};

/** The access settings of a topic or a web, by name. */
export type AccessSettings = Record<string, string>;
type Scope = "TOPIC" | "WEB";

export const GUEST = "TWikiGuest";

export function itemsOf(value: string): string[] {
  return splitTwikiList(value.replace(/<[^<>]*>|-->/g, "")).map(withoutUsersWeb);
}

export class AccessTranslator {
  readonly notes: string[] = [];
  /** Set where a web's rule cannot be made safe, because a web above may have made its ALLOW final. */
  isUncertain = false;

  constructor(private readonly site: AccessSite) {}

  topic(set: Preferences, local: Preferences): AccessSettings {
    const { isFoswiki, emptyDenyOpens, signInFor, holdsGuest } = this.site;
    const settings = isFoswiki ? new Map([...set, ...local]) : set;
    const rules: AccessSettings = {};
    for (const mode of MODES) {
      const [allow, deny] = [`ALLOWTOPIC${mode}`, `DENYTOPIC${mode}`];
      const admitsAll = this.#translateLists("TOPIC", mode, settings, rules, true);
      const needsSignIn = signInFor.includes(mode);
      if (!isFoswiki && (local.get(allow) || local.get(deny)))
        this.#close("TOPIC", mode, rules, `Engines differ on a Local ${allow} or ${deny}`);
      else if (admitsAll && !rules[deny] && !needsSignIn) rules[deny] = "";
      else if (settings.get(deny) === "" && emptyDenyOpens && !needsSignIn) rules[deny] = "";
      else if (settings.get(deny) === "") {
        this.notes.push(
          `An empty ${deny} opens a topic to everyone in TWiki 4, and means nothing in later engines. It was left ` +
            `out. To open the page, write \`${deny}: ""\` under \`acl\`.`,
        );
      }
      if (needsSignIn && itemsOf(rules[allow] ?? "").some(holdsGuest)) denyGuest(rules, deny);
    }
    return rules;
  }

  web(settings: Preferences, isTopLevel: boolean): AccessSettings {
    const rules: AccessSettings = {};
    const final = new Set(itemsOf(settings.get("FINALPREFERENCES") ?? ""));
    for (const mode of MODES) {
      const before = this.notes.length;
      this.#translateLists("WEB", mode, settings, rules, isTopLevel);
      const isClosed = this.notes.length > before && rules[`ALLOWWEB${mode}`] === this.site.superGroup;
      if (isClosed) final.add(`ALLOWWEB${mode}`);
      this.isUncertain ||= isClosed && !isTopLevel;
      // A web's own list replaces the one in the top folder, which keeps guests out.
      if (this.site.signInFor.includes(mode) && rules[`DENYWEB${mode}`]) denyGuest(rules, `DENYWEB${mode}`);
    }
    const locked = WEB_SETTINGS.filter((name) => final.has(name));
    return locked.length > 0 ? { ...rules, FINALPREFERENCES: locked.join(", ") } : rules;
  }

  /** A list of names, as the dialect knows them. */
  list(value: string): string[] {
    return itemsOf(value).map((item) => {
      const name = this.site.nameFor(item);
      if (name !== item) this.notes.push(`${quote(item)} is written as ${quote(name)}.`);
      return name;
    });
  }

  /** Puts one mode's ALLOW and DENY in `rules`. Returns whether ALLOW admitted everyone, which the dialect cannot say. */
  #translateLists(
    scope: Scope,
    mode: Mode,
    settings: Preferences,
    rules: AccessSettings,
    mayAddDeny: boolean,
  ): boolean {
    const [allow, deny] = [`ALLOW${scope}${mode}`, `DENY${scope}${mode}`];
    const [allowText = "", denyText = ""] = [settings.get(allow), settings.get(deny)];
    const [allowed, denied] = [this.list(allowText), this.list(denyText.replace(/^\+/, ""))];
    const has = (items: readonly string[], name: string): boolean =>
      items.includes(name) && !this.site.hasMembers(name);
    if (allowText) rules[allow] = allowed.join(", ") || this.site.superGroup;
    if (denied.length > 0) rules[deny] = denied.join(", ");

    if (/%\w+\{/.test(allowText) || denied.some((item) => item.includes("%")))
      return this.#close(scope, mode, rules, `${allow} or ${deny} holds a variable`);
    if (["*", "AllUsersGroup", "AllAuthUsersGroup"].some((name) => has(denied, name)))
      return this.#close(scope, mode, rules, `${deny} names everyone`);
    const admitsAll = has(allowed, "AllUsersGroup") || (this.site.isFoswiki && has(allowed, "*"));
    if (!mayAddDeny || !(admitsAll || has(allowed, "AllAuthUsersGroup"))) return false;
    delete rules[allow];
    if (!admitsAll) denyGuest(rules, deny);
    this.notes.push(`${allow} named ${admitsAll ? "everyone" : "all who sign in"}, and is written in TWiki 4's terms.`);
    return admitsAll;
  }

  /** For a rule that cannot be translated: only admins get the right. */
  #close(scope: Scope, mode: Mode, rules: AccessSettings, reason: string): false {
    rules[`ALLOW${scope}${mode}`] = this.site.superGroup;
    delete rules[`DENY${scope}${mode}`];
    this.notes.push(`${reason}, so ALLOW${scope}${mode} now admits only ${this.site.superGroup}.`);
    return false;
  }
}

export function denyGuest(rules: AccessSettings, setting: string): void {
  rules[setting] = [...new Set([...itemsOf(rules[setting] ?? ""), GUEST])].join(", ");
}
