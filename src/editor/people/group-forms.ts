// Changes to a group. Each takes the group from the form, so that a user's page can send them too.

import type { Principal } from "../../acl/membership.js";
import { timedParts } from "../../acl/timed.js";
import { partsOf } from "../../acl/user-directory.js";
import { pageName } from "../../base/paths.js";
import { someOf } from "../../base/plain-text.js";
import { END } from "../../base/time-window.js";
import { addToGroup, createGroup, removeFromGroup, setGroupOwners } from "../../changes/groups/change.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import type { WikiGroup } from "../../model/people.js";
import { confirmEffects } from "../access/confirm.js";
import { requireNames } from "../access/people-search.js";
import { changesAccess } from "../access/preview.js";
import { refusingSafely, requireEnd } from "../access/refusals.js";
import { displayNameOf, whenText } from "../access/words.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { sameUrl, urlWith } from "../html/lists.js";
import type { Confirmation } from "../save.js";
import { save, unchanged } from "../save.js";
import { canHaveOwners, requireAnAdminLeft, requireKeptGroup } from "./scope.js";

export async function addMembers(context: EditContext): Promise<EditResponse> {
  const { form, wiki, say, actor } = context;
  if (form.line("group") === "") throw new HttpError(422, say("people_choose_group"));
  const group = requireKeptGroup(context, form.line("group"));
  const names = requireNames(context, [form.get("names")]);
  // With no diff, nothing would warn an owner of what that opens.
  if (!context.isSiteAdmin && names.some((name) => name === "everyone" || name === "signed-in"))
    throw new HttpError(403, say("people_admins_only"));
  const until = form.line("until") || undefined;
  const when = whenText(context, [{ from: actor.time, until: requireEnd(context, until) }]);
  const request = { group: group.name, names, until, now: actor.time };
  const { files } = await refusingSafely(context, () => addToGroup(wiki.repository, request));
  if (until) requireAnAdminLeft(context, files, `group:${group.name}`);
  const values = { names: someOf(names.map((name) => displayNameOf(context, name))), group: group.name, when };
  const wereListed = names.every((name) => entriesOf(group, name).length > 0);
  return save(context, {
    files,
    ...about(context, group),
    verb: "Join",
    message: `Add ${someOf(names)} to ${group.name}${until ? ` until ${until}` : ""}`,
    done: say(wereListed ? (when ? "people_end_changed" : "people_end_cleared") : "people_added", values),
    confirm: confirmation(context, say("people_add_title", values), say("people_add_summary", values)),
  });
}

/** `member` is an entry as the group's page lists it. */
export async function removeMember(context: EditContext): Promise<EditResponse> {
  const { form, wiki, say, actor } = context;
  const group = requireKeptGroup(context, form.line("group"));
  const name = form.line("member");
  const entries = entriesOf(group, name);
  if (entries.length === 0) return unchanged(context, sameUrl(context));
  // Once their end is gone, the review could not tell that adding themselves again lengthens their membership.
  if (!context.isSiteAdmin && entries.some((entry) => isOwnWithEnd(context, entry)))
    throw new HttpError(403, say("people_own_end"));
  const request = { group: group.name, names: [name], now: actor.time };
  const { files, members } = await refusingSafely(context, () => removeFromGroup(wiki.repository, request));
  requireAnAdminLeft(context, files, `group:${group.name}`);
  const through = members[0]?.through;
  const values = { names: displayNameOf(context, name), group: group.name, through: through ?? "" };
  return save(context, {
    files,
    ...about(context, group),
    verb: "Leave",
    message: `Remove ${name} from ${group.name}`,
    done: say(through ? "people_removed_still_in" : "people_removed", values),
    confirm: confirmation(context, say("people_remove_title", values), say("people_remove_summary", values)),
  });
}

export async function makeGroup(context: EditContext): Promise<EditResponse> {
  const { form, wiki, say } = context;
  const group = form.line("name");
  if (group === "") throw new HttpError(422, say("people_no_group_name"));
  const { files } = await refusingSafely(context, () => createGroup(wiki.repository, { group }));
  return save(context, {
    files,
    page: pageName(wiki.settings.dialect.groups.fileFor(group)),
    verb: "Group",
    message: `Make the group ${group}`,
    to: urlWith(context, { group }),
    done: say("people_group_made", { group }),
    undoTo: urlWith(context, { view: "groups" }),
  });
}

export async function changeOwners(context: EditContext): Promise<EditResponse> {
  const { form, wiki, say } = context;
  const group = requireKeptGroup(context, form.line("group"));
  if (!canHaveOwners(context)) throw new HttpError(400, say("bad_form"));
  // An owner who stays may be disabled, or be named by an address.
  const present = new Set(group.owners.map((who) => partsOf(who).name));
  const typed = form
    .get("owners")
    .split(/[,;\n]/)
    .flatMap((text) => text.trim() || []);
  const names = typed.flatMap((text) => (present.has(text) ? text : requireNames(context, [text])));
  const { files } = await refusingSafely(context, () => setGroupOwners(wiki.repository, { group: group.name, names }));
  return save(context, {
    files,
    ...about(context, group),
    verb: "Owners",
    message: names.length > 0 ? `Let ${someOf(names)} own ${group.name}` : `Give ${group.name} no owner`,
    done: say("people_owners_done", { group: group.name }),
  });
}

function entriesOf(group: WikiGroup, name: string): Principal[] {
  return group.members.filter((who) => partsOf(who).name === name);
}

function isOwnWithEnd({ actor }: EditContext, entry: Principal): boolean {
  const { who, window } = timedParts(entry);
  return window.until !== END && partsOf(who).kind !== "group" && actor.principals.has(who);
}

/** An owner is shown no diff. It would tell them who has a page already, by other groups and rules. */
function confirmation({ isSiteAdmin }: EditContext, title: string, summary: string): Confirmation | undefined {
  return isSiteAdmin ? confirmEffects({ title, summary, askIf: changesAccess }) : undefined;
}

function about(context: EditContext, { at }: WikiGroup) {
  return { page: pageName(at.file), to: sameUrl(context), undoTo: sameUrl(context) };
}
