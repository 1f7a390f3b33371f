import type { Right } from "../acl/rights.js";

/**
 * Some of those who are signed in. `group-keepers` may change at least one group, and site admins are among them.
 * `holding` are those with that right on some page that they may read.
 */
export type Audience = "signed-in" | "group-keepers" | "site-admins" | { readonly holding: Right };

type SiteActionEntry = {
  /** For anyone else the route does not exist. The editor then checks what they ask for, against the repository. */
  readonly openTo: Audience;
  /** Whose account menu links to it, if not everyone's in `openTo`. */
  readonly offeredTo?: Audience;
};

/**
 * The editor's routes that are about no page, in the order of the account menu. Each is a route, such as `/-/people`,
 * and its name is the key of its label. None is open to a bearer token, an assistant or a share link.
 */
const TABLE = {
  requests: { openTo: { holding: "admin" } },
  deleted: { openTo: "signed-in", offeredTo: { holding: "delete" } },
  people: { openTo: "group-keepers" },
  review: { openTo: "site-admins" },
} as const satisfies Record<string, SiteActionEntry>;

export type SiteAction = keyof typeof TABLE;

export const SITE_ACTIONS: Readonly<Record<SiteAction, SiteActionEntry>> = TABLE;

export function isSiteAction(name: string): name is SiteAction {
  return Object.hasOwn(TABLE, name);
}
