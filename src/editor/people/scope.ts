// Whom and what the person at /-/people may see and change. The review judges each change again.

import { admits, ruleSet } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import type { Overlay } from "../../model/overlay.js";
import type { User, WikiGroup } from "../../model/people.js";
import { keepersOf } from "../../model/rules.js";
import { Snapshot } from "../../policy/snapshot.js";
import type { EditContext } from "../edit-context.js";
import { HttpError, PageNotFound } from "../errors.js";
import { unfinishedOf } from "./standing.js";

/** Later than any date that a form takes. */
const FOR_GOOD = Date.UTC(9999, 1);

export function requireUser({ wiki, isSiteAdmin }: EditContext, name: string): User {
  const user = isSiteAdmin && wiki.rules.directory.user(name);
  if (!user) throw new PageNotFound();
  return user;
}

export function keeps({ wiki, passes }: EditContext, group: WikiGroup): boolean {
  return passes(keepersOf(wiki.rules, [group]));
}

/** Someone else's group is answered as one that does not exist. */
export function requireKeptGroup(context: EditContext, name: string): WikiGroup {
  const group = context.wiki.rules.directory.group(name);
  if (!group || !keeps(context, group)) throw new PageNotFound();
  return group;
}

/** Only groups in `_groups/` have owners. */
export function canHaveOwners({ wiki }: EditContext): boolean {
  return wiki.settings.dialect.ruleFiles.includes("group");
}

export class LastAdmin extends HttpError {}

/** Without a site admin, only someone with a terminal could put things right. `changed` is whose entry the files change. */
export function requireAnAdminLeft(context: EditContext, files: Overlay, changed: Principal): void {
  const { snapshot, say, actor, isSiteAdmin } = context;
  const staysAdmin = ({ wiki: { rules } }: Snapshot, name: string): boolean =>
    admits(ruleSet(rules.admins), rules.directory.principalsOf({ by: "name", name }, false, FOR_GOOD));
  // Reading the wiki again is slow with many users.
  if (!isSiteAdmin || (actor.user !== null && staysAdmin(snapshot, actor.user) && !actor.principals.has(changed)))
    return;
  const unfinished = unfinishedOf(context);
  const hasAdmin = (each: Snapshot): boolean =>
    each.wiki.rules.directory.enabledUsers.some((user) => staysAdmin(each, user.name) && unfinished(user) !== "locked");
  if (hasAdmin(snapshot) && !hasAdmin(Snapshot.of(snapshot.storedWith(files))))
    throw new LastAdmin(409, say("people_last_admin"));
}
