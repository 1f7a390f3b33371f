// Who has access to a page or a folder, and where that comes from.

import { effectiveGuard } from "../../acl/can.js";
import { allOf, anyoneOf, type Guard, type Rule } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import type { Right } from "../../acl/rights.js";
import { timedParts, untimed } from "../../acl/timed.js";
import { partsOf } from "../../acl/user-directory.js";
import { groupBy, lazy } from "../../base/collections.js";
import { type FilePath, folderOf, type PageName, pageName } from "../../base/paths.js";
import {
  ALWAYS,
  BEGINNING,
  clipped,
  fromNowOn,
  isOpenAt,
  joined,
  type TimeWindow,
  without,
} from "../../base/time-window.js";
import { fileForFolder } from "../../changes/acl/grant-target.js";
import { namedAs, whenAdmitted, whenListed } from "../../changes/named.js";
import { isFolderRulesPage } from "../../model/dialect.js";
import { roleIn } from "../../model/file-roles.js";
import { anyAdmin, type TimedName } from "../../model/rules.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { isHiddenGroup } from "../access/known.js";
import type { Subject } from "../access/subject.js";
import type { EditContext } from "../edit-context.js";
import { RIGHTS_OF_ROLES, ROLE_NAMES, ROLES, type Role } from "./roles.js";

/** Where a rule is written. `hidden` is a page that the person may not read. */
export type RuleSource =
  { readonly kind: "own" | "site" | "hidden" } | { readonly kind: "folder" | "page"; readonly name: PageName };

export type Holder = {
  readonly who: Principal;
  /** What they can do by all the rules, strongest first. A weaker role is listed if it lasts longer. */
  readonly roles: readonly { readonly role: Role; readonly windows: readonly TimeWindow[] }[];
  /** Of the rules that name them. `until` is when the last of those there ends. */
  readonly sources: readonly (RuleSource & { readonly until: number })[];
  /** The nearest rule that keeps them out by name, and when such rules do. They do not bind a site admin. */
  readonly denial: { readonly source: RuleSource; readonly windows: readonly TimeWindow[] } | null;
  /** Why they have no role: they cannot sign in, a group of theirs is kept out, or their rights lack `read`. */
  readonly obstacle: "account" | "denied" | "unread" | null;
  /** For a group whose rights lack `read`: the role of those members who read in some other way. */
  readonly roleOfReaders: Role | undefined;
  /** The other names in the rules that cover them, such as a group of theirs. */
  readonly through: readonly Principal[];
  readonly standing: "admin" | "owner" | null;
};

/** Who may read without being named, narrowest first. */
export const AUDIENCES = ["restricted", "signed-in", "everyone"] as const;

export type Audience = (typeof AUDIENCES)[number];

const isUserOrGroup = (who: Principal): boolean => /^(user|group):/.test(who);

/** `wiki` is the context's own, or the wiki as a change would leave it. */
export class Holders {
  readonly #toCome: TimeWindow;
  readonly #ownFile: FilePath;
  /** The rules that allow something at some time to come, or did so in the subject's own file. */
  readonly #allowing: ReadonlyMap<Principal, readonly Rule[]>;
  /** The rules that deny `read` at some time to come, nearest first. */
  readonly #denying: ReadonlyMap<Principal, readonly [Rule, ...Rule[]]>;

  constructor(
    private readonly context: EditContext,
    private readonly subject: Subject,
    private readonly wiki: WikiModel = context.wiki,
  ) {
    this.#toCome = fromNowOn(context.actor.time);
    this.#ownFile = wiki.paths.inRepository(subject.page?.file ?? fileForFolder(wiki, subject.target).path);
    const rules = RIGHTS_OF_ROLES.flatMap((right) => rulesIn(this.#guard(right)));
    this.#allowing = groupBy(
      rules.filter((rule) => rule.allow && (this.#isToCome(rule) || this.#sourceOf(rule).kind === "own")),
      ({ who }) => untimed(who),
    );
    this.#denying = groupBy(
      rulesIn(this.#guard("read")).filter((rule) => !rule.allow && !rule.leftOut && this.#isToCome(rule)),
      ({ who }) => untimed(who),
    );
  }

  /** The users and groups that the rules name, less the hidden groups. */
  named(): Principal[] {
    return [...this.#allowing.keys()].filter((who) => isUserOrGroup(who) && !this.#isHidden(who));
  }

  hasHiddenGroup(): boolean {
    return [...this.#allowing.keys()].some((who) => this.#isHidden(who));
  }

  /** The users and groups that a rule denies `read`. */
  keptOut(): Principal[] {
    return [...this.#denying.keys()].filter((who) => isUserOrGroup(who) && !this.#isHidden(who));
  }

  audience(): Audience {
    const readsNow = (who: Principal): boolean =>
      this.whenReading(who).some((window) => isOpenAt(window, this.#toCome.from));
    return (["everyone", "signed-in"] as const).find(readsNow) ?? "restricted";
  }

  whenReading(who: Principal): TimeWindow[] {
    return this.#when(who, this.#guard("read"));
  }

  /** The strongest role that the rules give them, or would if they could read. */
  roleButForRead(who: Principal): Role | undefined {
    return ROLE_NAMES.find((role) => this.#when(who, allOf(ROLES[role].map((right) => this.#guard(right)))).length > 0);
  }

  /** When the list in force for a right has their own name. Never, except under native rules. */
  whenListed(who: Principal, right: Right): TimeWindow[] {
    const list = this.wiki.rules.listInForce(this.subject.guarded, right) ?? [];
    return clipped(whenListed(list, partsOf(who).name), this.#toCome);
  }

  readsByName(who: Principal): boolean {
    return this.#readRulesNaming(who).length > 0;
  }

  /** Whether a rule from elsewhere lets them read by name. */
  inheritsRead(who: Principal): boolean {
    return this.#readRulesNaming(who).some((rule) => this.#sourceOf(rule).kind !== "own");
  }

  /**
   * The entries by which they would go on reading as they do: while a rule names them, or else with no end.
   * With a `group`, only while they are in it.
   */
  entriesKeeping(who: Principal, group: Principal = who): TimedName[] {
    const named = this.#allowing.get(who)?.map((rule) => timedParts(rule.who).window) ?? [ALWAYS];
    return this.#when(who, allOf([this.#guard("read"), anyoneOf([group])]))
      .flatMap(({ from, until }) =>
        clipped(joined(named), { from: from > this.#toCome.from ? from : BEGINNING, until }),
      )
      .filter(({ until }) => until > this.#toCome.from)
      .map((window) => ({ name: partsOf(who).name, window }));
  }

  holder(who: Principal): Holder {
    const { rules } = this.wiki;
    const { page } = this.subject;
    let covered: TimeWindow[] = [];
    const roles = ROLE_NAMES.flatMap((role) => {
      const windows = this.#when(
        who,
        allOf(ROLES[role].map((right) => effectiveGuard(right, (each) => this.#guard(each)))),
      );
      const adds = without(windows, covered).length > 0;
      covered = joined([...covered, ...windows]);
      return adds ? { role, windows } : [];
    });
    const denial = this.#denialOf(who);
    const obstacle = roles.length === 0 && !denial ? this.#obstacleTo(who) : null;
    const covers = (other: Principal): boolean =>
      other !== who && !this.#isHidden(other) && this.#when(who, anyoneOf([other])).length > 0;
    const isAdmin = this.#when(who, anyAdmin(rules)).length > 0;
    return {
      who,
      roles,
      sources: this.#sourcesOf(who),
      denial,
      obstacle,
      roleOfReaders: obstacle === "unread" && who.startsWith("group:") ? this.roleButForRead(who) : undefined,
      through: isAdmin || roles.length === 0 ? [] : this.#covering().filter(covers),
      standing: isAdmin ? "admin" : page && rules.ownerOf(page) === who ? "owner" : null,
    };
  }

  /** The groups and audiences that may read. */
  readonly #covering = lazy(() =>
    [...this.#allowing.keys()].filter(
      (who) => /^(group:|everyone$|signed-in$)/.test(who) && this.whenReading(who).length > 0,
    ),
  );

  #sourcesOf(who: Principal): Holder["sources"] {
    const bySource = groupBy(this.#allowing.get(who) ?? [], (rule) => JSON.stringify(this.#sourceOf(rule)));
    return Array.from(bySource.values(), (rules) => ({
      ...this.#sourceOf(rules[0]),
      until: Math.max(...rules.map((rule) => timedParts(rule.who).window.until)),
    }));
  }

  #denialOf(who: Principal): Holder["denial"] {
    const rules = isUserOrGroup(who) && this.#denying.get(who);
    if (!rules) return null;
    const windows = joined(rules.map((rule) => timedParts(rule.who).window));
    return {
      source: this.#sourceOf(rules[0]),
      windows: without(clipped(windows, this.#toCome), this.whenReading(who)),
    };
  }

  #obstacleTo(who: Principal): Holder["obstacle"] {
    if (this.#when(who, anyoneOf([who])).length === 0) return "account";
    if (this.#when(who, anyoneOf(this.keptOut())).length > 0) return "denied";
    const isNamedHere = this.#allowing
      .get(who)
      ?.some((rule) => this.#isToCome(rule) && this.#sourceOf(rule).kind === "own");
    return isNamedHere && this.roleButForRead(who) ? "unread" : null;
  }

  #readRulesNaming(who: Principal): Rule[] {
    return rulesIn(this.#guard("read")).filter(
      (rule) => rule.allow && untimed(rule.who) === who && this.#isToCome(rule),
    );
  }

  #guard(right: Right): Guard {
    return this.wiki.rules.guard(this.subject.guarded, right);
  }

  #when(who: Principal, guard: Guard): TimeWindow[] {
    return whenAdmitted(this.wiki, namedAs(who), guard, this.#toCome);
  }

  #isToCome({ who }: Rule): boolean {
    return timedParts(who).window.until > this.#toCome.from;
  }

  #isHidden(who: Principal): boolean {
    return who.startsWith("group:") && isHiddenGroup(this.context, partsOf(who).name);
  }

  #sourceOf({ origin }: Rule): RuleSource {
    const { context, wiki } = this;
    const file = origin?.at?.file;
    if (file === undefined) return { kind: "site" };
    if (file === this.#ownFile) return { kind: "own" };
    const [page, path] = [context.pageStoredAt(file), wiki.paths.inWiki(file)];
    const isOfFolder = page ? isFolderRulesPage(page, wiki.settings.dialect) : roleIn(wiki.settings, path) === "acl";
    if (isOfFolder && folderOf(path) !== "") return { kind: "folder", name: pageName(folderOf(path)) };
    if (!page) return { kind: "site" };
    return context.readable(page.name) ? { kind: "page", name: page.name } : { kind: "hidden" };
  }
}

/** A negated rule says the opposite, and is left out. */
function rulesIn(guard: Guard): readonly Rule[] {
  if (guard.kind === "not") return [];
  return guard.kind === "rules" ? guard.rules : guard.of.flatMap(rulesIn);
}
