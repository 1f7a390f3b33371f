import { can, type GuardOf, rightsNeededFor } from "../../acl/can.js";
import { decidingOrigin } from "../../acl/deciding-rule.js";
import { admits, type Guard, type Origin, ruleSet } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import type { Right } from "../../acl/rights.js";
import { entriesIn, type TimedParts, timedParts } from "../../acl/timed.js";
import { partsOf } from "../../acl/user-directory.js";
import type { Witness } from "../../acl/visitor-search.js";
import { groupBy, memoize } from "../../base/collections.js";
import { type Place, startOf } from "../../base/diagnostic.js";
import type { FilePath, PageName } from "../../base/paths.js";
import { clipped, fromNowOn, joined, type TimeWindow } from "../../base/time-window.js";
import { describeWhen } from "../../base/when.js";
import { placeInRepository } from "../../model/path-map.js";
import type { Rules } from "../../model/rules.js";
import type { WritePolicy } from "../../model/write-policy.js";
import { AccessGains } from "../access-gains.js";
import type { Past } from "../past/past.js";
import { findRestoredFiles, type RestoredFiles } from "../past/restored-files.js";
import type { Snapshot } from "../snapshot.js";
import { TreeDiff } from "../tree-diff.js";
import type { Actor } from "./actor.js";
import type { Attempt } from "./attempt.js";
import { parentPageOf } from "./mentions.js";
import { plainViolation, type Violation } from "./violation.js";

export type Requirement = {
  readonly at: Place;
  /** What they do, such as "editing this page". */
  readonly doing: string;
  /** The same for the browser. Without it, a form speaks only of "this change". */
  readonly attempt?: Attempt;
  readonly on: GuardOf;
  readonly rights: readonly Right[];
  readonly fix?: string;
  readonly secret?: boolean;
};

/** One person's change under review: what every check needs to know, and the violations so far. */
export class ChangeReview {
  readonly violations: Violation[] = [];
  readonly changes: TreeDiff;
  /** Rights are always taken from before the change. */
  readonly rules: Rules;
  readonly writePolicy: WritePolicy;
  readonly isSiteAdmin: boolean;
  /** The times for which the change is judged. */
  readonly toCome: TimeWindow;
  readonly gains: AccessGains;
  /** The new files that come back from a commit which the change names. `recall` finds them. */
  restored: RestoredFiles = new Map();
  /** Undefined where nothing is known of earlier commits. */
  past: Past | undefined;
  readonly #admits = memoize((guard: Guard) => admits(guard, this.actor.principals));

  constructor(
    readonly base: Snapshot,
    readonly head: Snapshot,
    readonly actor: Actor,
  ) {
    this.changes = new TreeDiff(base, head);
    this.toCome = fromNowOn(actor.time);
    this.gains = new AccessGains(base, head, this.toCome);
    this.rules = base.wiki.rules;
    this.writePolicy = base.wiki.settings.dialect.writePolicy;
    this.isSiteAdmin = this.passes(ruleSet(this.rules.admins));
  }

  async recall(past: Past): Promise<void> {
    this.past = past;
    this.restored = await findRestoredFiles(past, this.changes, this.head);
  }

  passes(guard: Guard): boolean {
    return this.#admits(guard);
  }

  /** The guards of a page before the change. */
  page(name: PageName): GuardOf {
    return (right) => this.rules.guard(name, right);
  }

  /** The guards of a file's place, by default before the change. Whoever gets the file through its parent page reads it. */
  file(path: FilePath, snapshot = this.base): GuardOf {
    const { rules } = snapshot.wiki;
    return (right) => {
      if (right !== "read") return rules.onFile(path, right);
      const [place, parentPage] = [rules.filePlace(path), parentPageOf(snapshot, path)];
      return parentPage && !this.passes(place) ? rules.filePlaceFrom(path, parentPage.name) : place;
    };
  }

  can(on: GuardOf, right: Right): boolean {
    return can(right, (each) => this.passes(on(each)));
  }

  /** Records a violation for the first right that is missing, `read` included. */
  require({ at, doing, attempt, on, rights, fix, secret = false }: Requirement): boolean {
    const right = rightsNeededFor(...rights).find((each) => !this.passes(on(each)));
    if (right === undefined) return true;
    const cause = `${doing} needs \`${right}\`, which ${this.actor.name} does not have`;
    this.violations.push({
      ...plainViolation(at, "missing-right", cause, fix ?? `undo this, or ask someone who has \`${right}\` to do it`),
      ...(attempt && { attempt }),
      right,
      rule: this.ruleAgainst(on(right)),
      secret: secret || !this.passes(on("read")),
    });
    return false;
  }

  /** `others` names who else may do it, for the message. */
  requireSiteAdmin(
    file: FilePath,
    doing: string,
    others = "",
    { fix, attempt }: Pick<Requirement, "fix" | "attempt"> = {},
  ): void {
    if (this.isSiteAdmin) return;
    this.violations.push({
      ...siteAdminNeeded(this.base, this.actor, startOf(file), doing, others),
      ...(fix && { fix }),
      ...(attempt && { attempt }),
    });
  }

  addViolation(at: Place, code: string, cause: string, fix: string, more: Partial<Violation> = {}): void {
    this.violations.push({ ...plainViolation(at, code, cause, fix), ...more });
  }

  /** By file and line, with the paths under which the files are stored. */
  sortedViolations(): Violation[] {
    const { base, head } = this;
    return this.violations
      .map((each) => placeInRepository(each, (head.tree.has(each.file) ? head : base).wiki.paths))
      .sort((a, b) => (a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1));
  }

  ruleAgainst(guard: Guard): Origin | null {
    return decidingOrigin(guard, this.actor.principals);
  }

  /** Equal for guards that say the same thing in the same way, in whichever tree. */
  numberOf(guard: Guard): number {
    return this.gains.numberOf(guard);
  }

  /** Someone whom `after` admits and `before` does not. A change of members is reviewed at the group's file. */
  findAccessGain(before: Guard, after: Guard): Witness | undefined {
    const found = this.gains.find(before, after);
    return found && { ...found, description: this.#describe(found) };
  }

  #describe({ description, time }: Witness): string {
    const when = describeWhen(time, this.actor.time, this.base.wiki.settings.timezone);
    return when === "" ? description : `${description},${when},`;
  }

  /** The principals that only one of two guards names at some time to come. Guards that agree today may differ once a group changes. */
  namedInOne(before: Guard, after: Guard): Principal[] {
    if (this.numberOf(before) === this.numberOf(after)) return [];
    const [old, now] = [this.#whenNamed(before), this.#whenNamed(after)];
    return [...now.keys(), ...old.keys()].filter((who) => (old.get(who) ?? "[]") !== (now.get(who) ?? "[]"));
  }

  #whenNamed(guard: Guard): Map<Principal, string> {
    const entries = groupBy(entriesIn([guard]).map(timedParts), ({ who }) => who);
    const windowsOf = (same: readonly TimedParts[]): TimeWindow[] =>
      joined(
        clipped(
          same.map(({ window }) => window),
          this.toCome,
        ),
      );
    return new Map(Array.from(entries, ([who, same]) => [who, JSON.stringify(windowsOf(same))]));
  }
}

export function siteAdminNeeded({ wiki }: Snapshot, { name }: Actor, at: Place, doing: string, others = ""): Violation {
  const { admins } = wiki.rules;
  const names = admins.map(({ who }) => partsOf(who).name).join(", ");
  const rule = {
    at: admins[0]?.origin?.at ?? null,
    text: names ? `admins: ${names}` : "gatefold.yml names no `admins`",
  };
  const cause = `${doing} is for a site admin${others && ` or ${others}`}, which ${name} is not`;
  return { ...plainViolation(at, "needs-site-admin", cause, "undo this, or ask one to do it"), right: "admin", rule };
}
