import { effectiveGuard, type Guards } from "../../acl/can.js";
import { allOf, anyoneOf, type Guard, NO_ONE, not } from "../../acl/guard.js";
import { GuardTable } from "../../acl/guard-table.js";
import type { Principal } from "../../acl/membership.js";
import { RIGHTS, type Right } from "../../acl/rights.js";
import type { TimeWindow } from "../../base/time-window.js";
import type { WikiDirectory } from "../../model/directory.js";
import type { AccessTarget } from "../../policy/targets.js";

export type SideEffect = {
  readonly who: string;
  readonly effect: "lose" | "gain";
  readonly right: Right;
  readonly on: string;
};

/** Searches all visitors for one who loses anything, or who gains anything and is none of the `grantees`. */
export function findSideEffect(
  directory: WikiDirectory,
  [before, after]: readonly [readonly AccessTarget[], readonly AccessTarget[]],
  grantees: readonly Principal[],
  within: TimeWindow,
): SideEffect | undefined {
  const [table, tried, others] = [new GuardTable(), new Set<string>(), not(anyoneOf(grantees))];
  const later = new Map(after.map(({ kind, name, guards }) => [`${kind} ${name}`, guards]));
  for (const { kind, name, guards } of before) {
    for (const right of kind === "page" ? RIGHTS : (["read"] as const)) {
      const guardIn = (each: Guards | undefined): Guard => effectiveGuard(right, (needed) => each?.[needed] ?? NO_ONE);
      const [had, has] = [guardIn(guards), guardIn(later.get(`${kind} ${name}`))];
      const [one, other] = [table.add(had), table.add(has)];
      if (one === other || tried.has(`${one} ${other}`)) continue;
      tried.add(`${one} ${other}`);
      const loser = directory.findVisitor(allOf([had, not(has)]), within);
      const found = loser ?? directory.findVisitor(allOf([has, not(had), others]), within);
      if (found) return { who: found.description, effect: loser ? "lose" : "gain", right, on: name };
    }
  }
  return undefined;
}
