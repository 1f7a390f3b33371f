import type { Right } from "../../acl/rights.js";
import type { SharingOffer } from "../../model/rule-form.js";

/** The rights of each role, strongest first. `sharer` is only ever found in rules, and is not offered. */
export const ROLES = {
  manager: ["write", "admin"],
  sharer: ["admin"],
  editor: ["write"],
  commenter: ["comment"],
  reader: ["read"],
} as const satisfies Record<string, readonly [Right, ...Right[]]>;

export type Role = keyof typeof ROLES;

export const ROLE_NAMES = Object.keys(ROLES) as Role[];

export const RIGHTS_OF_ROLES = [...new Set(Object.values(ROLES).flat())];

/** Weakest first. */
export function rolesIn({ rights }: SharingOffer): Role[] {
  const canGive = (role: Role): boolean => ROLES[role].every((right) => rights.includes(right));
  return ROLE_NAMES.filter((role) => role !== "sharer" && canGive(role)).reverse();
}
