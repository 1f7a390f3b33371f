// Whom a refusal tells its visitor to ask, under `refuse: explain`.

import type { Principal } from "../acl/membership.js";
import { partsOf } from "../acl/user-directory.js";
import { memoize } from "../base/collections.js";
import { END } from "../base/time-window.js";
import { ownerNameOf, type Page } from "../model/page.js";
import type { User } from "../model/people.js";
import type { WikiModel } from "../wiki/wiki.js";

const ADMINS_NAMED = 3;

type Contacts = { readonly admins: readonly string[]; ownerOf(page: Page): string | undefined };

/** A build does not know the time, so it names nobody whose account or membership has an end. */
export function contactsOf({ rules, settings }: WikiModel): Contacts {
  if (settings.refuse !== "explain") return { admins: [], ownerOf: () => undefined };
  const { directory } = rules;
  const lastingHolders = memoize((who: Principal): User[] =>
    [...directory.graph.below([who])]
      .flatMap((each) => (partsOf(each).kind === "user" ? (directory.user(partsOf(each).name) ?? []) : []))
      .filter(({ name }) => directory.principalsOf({ by: "name", name }, false, END - 1).has(who)),
  );
  const admins = new Set(rules.admins.flatMap(({ who }) => lastingHolders(who)));
  return {
    admins: [...admins].slice(0, ADMINS_NAMED).map(({ displayName }) => displayName),
    ownerOf(page) {
      const owner = rules.ownerOf(page);
      if (owner && partsOf(owner).kind === "user") return lastingHolders(owner)[0]?.displayName;
      return ownerNameOf(page)?.text;
    },
  };
}
