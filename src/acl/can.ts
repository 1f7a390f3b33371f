// Every action also needs `read`. Rules grant each right on its own, and this file alone adds that requirement.

import { admits, allOf, type Guard } from "./guard.js";
import type { Principals } from "./membership.js";
import { RIGHTS, type Right } from "./rights.js";

/** What the rules grant on one page, section or file. Only a page has more than `read`. */
export type Guards = Readonly<Partial<Record<Right, Guard>>> & { readonly read: Guard };

/** The guard of each right on one page or file. */
export type GuardOf = (right: Right) => Guard;

/** The rights themselves, and then `read`, each once. */
export function rightsNeededFor(...rights: readonly Right[]): Right[] {
  return [...new Set<Right>([...rights, "read"])];
}

/** Whether someone may really use a right. `isGranted` says whether the rules give them one. */
export function can(right: Right, isGranted: (right: Right) => boolean): boolean {
  return isGranted(right) && (right === "read" || isGranted("read"));
}

/** Admits those for whom `can` is true. */
export function effectiveGuard(right: Right, guardOf: GuardOf): Guard {
  return allOf(rightsNeededFor(right).map(guardOf));
}

/** Every right for which `can` is true. */
export function effectiveRights(guards: Guards, principals: Principals): Right[] {
  // `read` is evaluated once, since a matrix may have a hundred million cells.
  if (!admits(guards.read, principals)) return [];
  return RIGHTS.filter((right) => guards[right] && admits(guards[right], principals));
}
