import { effectiveGuard, type Guards } from "../../acl/can.js";
import { allOf, anyoneOf, type Guard, NO_ONE, not } from "../../acl/guard.js";
import { GuardTable } from "../../acl/guard-table.js";
import type { Principal } from "../../acl/membership.js";
import { RIGHTS } from "../../acl/rights.js";
import { CommandError, quote } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import type { TimeWindow } from "../../base/time-window.js";
import type { Effect } from "../../policy/review/attempt.js";
import { type AccessTarget, attachmentTargets, pageTargets } from "../../policy/targets.js";
import type { WikiModel } from "../../wiki/wiki.js";
import type { Named } from "../named.js";

type Allowed = {
  readonly mayGain: readonly Principal[];
  readonly free: readonly Principal[];
  readonly mayLose: boolean;
};
type Side = { readonly wiki: WikiModel; readonly attachments?: ReadonlyMap<FilePath, Guard> };

/** A rule would also change what someone else may do with the page or file `target`. */
export class SideEffect extends CommandError {
  constructor(
    readonly effect: Extract<Effect, { who: unknown }>,
    readonly target: string,
    fix: string,
  ) {
    const { who, change, right } = effect;
    super(
      `with this rule, ${who.description} would ${change === "loses" ? "lose" : "gain"} ${right} on ${quote(target)}`,
      fix,
    );
  }
}

/**
 * Searches all visitors for one who loses anything, or who gains anything and is none of the `grantees`. Those in
 * `free` may gain and lose. The two sides must have the same users and groups.
 */
export function refuseSideEffects(
  before: Side,
  after: Side,
  grantees: readonly Named[],
  within: TimeWindow,
  free: readonly Principal[],
): void {
  refuseEffects(before, after, within, { mayGain: grantees.map(({ who }) => who), free, mayLose: false });
}

/** The same search, for anyone who gains anything. Taking a name off a list can leave them to a wider rule. */
export function refuseGains(before: Side, after: Side, within: TimeWindow, free: readonly Principal[]): void {
  refuseEffects(before, after, within, { mayGain: [], free, mayLose: true });
}

/**
 * What a share link opens follows the rules: a file while all of its page's readers get it, and a page in a folder while
 * it has the folder's readers. So adding or removing any reader can change that. A wiki lacks a link that opens
 * nothing, so both sides count.
 */
export function linkHolders(before: WikiModel, after: WikiModel): Principal[] {
  return [...before.shares, ...after.shares].map(({ id }) => `share:${id}` as const);
}

function refuseEffects(before: Side, after: Side, within: TimeWindow, { mayGain, free, mayLose }: Allowed): void {
  const { directory } = before.wiki.rules;
  const [table, tried] = [new GuardTable(), new Set<string>()];
  const later = new Map(targetsOf(after).map(({ kind, name, guards }) => [`${kind} ${name}`, guards]));
  const [bound, others] = [not(anyoneOf(free)), not(anyoneOf([...mayGain, ...free]))];
  for (const { kind, name, guards } of targetsOf(before)) {
    for (const right of kind === "page" ? RIGHTS : (["read"] as const)) {
      const guardIn = (each: Guards | undefined): Guard => effectiveGuard(right, (needed) => each?.[needed] ?? NO_ONE);
      const [had, has] = [guardIn(guards), guardIn(later.get(`${kind} ${name}`))];
      const [one, other] = [table.add(had), table.add(has)];
      if (one === other || tried.has(`${kind} ${one} ${other}`)) continue;
      tried.add(`${kind} ${one} ${other}`);
      const loser = mayLose ? undefined : directory.findVisitor(allOf([had, not(has), bound]), within);
      const found = loser ?? directory.findVisitor(allOf([has, not(had), others]), within);
      if (!found) continue;
      throw new SideEffect(
        { change: loser ? "loses" : "gains", who: found, right },
        name,
        `${mayLose ? "" : "add them to a group that has the right, or "}edit the rules and look at \`gatefold diff HEAD\``,
      );
    }
  }
}

function targetsOf({ wiki, attachments = new Map() }: Side): AccessTarget[] {
  return [...pageTargets(wiki), ...attachmentTargets(attachments)];
}
