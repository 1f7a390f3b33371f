import { admits, type Guard } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import { pageName } from "../../base/paths.js";
import { unwrittenPageIn } from "../../model/page.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { sectionTargets } from "../targets.js";
import type { AccessReview } from "./report.js";

/** The review with only the folders and exceptions that one of these visitors may read, by whatever rule. */
export function readableBy(
  wiki: WikiModel,
  review: AccessReview,
  visitors: readonly ReadonlySet<Principal>[],
): AccessReview {
  const isRead = (guard: Guard | undefined): boolean => !!guard && visitors.some((each) => admits(guard, each));
  const sections = new Map(sectionTargets(wiki).map(({ name, line, guards }) => [`${name}:${line}`, guards.read]));
  return {
    ...review,
    folders: review.folders.filter(({ folder }) =>
      isRead(wiki.rules.guard(unwrittenPageIn(pageName(folder.slice(0, -1))), "read")),
    ),
    exceptions: review.exceptions.filter(({ kind, names }) =>
      names.some((name) => isRead(kind === "page" ? wiki.rules.guard(pageName(name), "read") : sections.get(name))),
    ),
  };
}
