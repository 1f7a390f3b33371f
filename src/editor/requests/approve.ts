import { required } from "../../base/invariant.js";
import { addUser } from "../../changes/users/add.js";
import type { Asker } from "../../format/access-requests.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import type { Overlay } from "../../model/overlay.js";
import { type PlannedGrant, planGrant } from "../access/grant.js";
import { titlesFor } from "../access/page-titles.js";
import { refusingSafely } from "../access/refusals.js";
import type { Subject } from "../access/subject.js";
import { byWholeFolders } from "../access/whole-folders.js";
import { whenText } from "../access/words.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { save } from "../save.js";
import { Holders } from "../sharing/holders.js";
import { type Answerable, frontPageText, obstacleTo, strongerRoleText } from "./answerable.js";

const NAMES_SHOWN = 5;

/** One commit, as `grant` would make it. It asks for no confirmation, since it adds one reader and does nothing else. */
export async function approve(context: EditContext, request: Answerable): Promise<EditResponse> {
  const obstacle = obstacleTo(context, request);
  if (obstacle) throw new HttpError(422, context.say(obstacle));
  const { id, asker } = request;
  const subject = required(request.subject, "what a request is for");
  const until = context.form.line("until") || undefined;
  const { name, listing } = await listed(context, asker);
  const grant = { names: [name], isExact: true, rights: ["read"], until, withFiles: true } as const;
  const planned = await planGrant(context, subject, grant, listing);
  const to = context.actionUrl("requests");
  const response = await save(context, {
    files: planned.files,
    moves: planned.moves,
    verb: "Approve",
    message: `Let ${name} read ${subject.target}${until ? ` until ${until}` : ""}, as they asked`,
    page: subject.name,
    to,
    done: [
      doneText(context, asker, subject, planned, name),
      frontPageText(context, request),
      strongerRoleText(context, request),
    ]
      .filter(Boolean)
      .join(" "),
    undoTo: to,
  });
  return { ...response, tasks: [{ name: "closeRequest", id, granted: subject.name }] };
}

/** A rule names users, so someone whom only a provider knows is first listed under their address, with no password. */
async function listed(context: EditContext, { name, email }: Asker): Promise<{ name: string; listing: Overlay }> {
  if (name !== null) return { name, listing: new Map() };
  const address = required(email, "the asker's address");
  const user = context.wiki.rules.directory.accountOf({ by: "email", email: address });
  if (user) return { name: user.name, listing: new Map() };
  const add = async () => addUser(context.wiki.repository, { name: address, emails: [address] });
  return { name: address, listing: (await refusingSafely(context, add)).files };
}

function doneText(context: EditContext, asker: Asker, subject: Subject, planned: PlannedGrant, user: string): string {
  const { say } = context;
  // Another rule may let them read for longer than was approved.
  const when = whenText(context, new Holders(context, subject, planned.after).whenReading(`user:${user}`));
  const titleOf = titlesFor(context);
  const closedPages = byWholeFolders(subject, planned.closedPages).map(({ name, page }) =>
    page ? titleOf(name) : say("item_folder", { name }),
  );
  const namesOf = (all: readonly string[]) => ({
    names: all.slice(0, NAMES_SHOWN).join(", ") + (all.length > NAMES_SHOWN ? ", …" : ""),
  });
  return [
    say(when ? "done_approve_until" : "done_approve", { name: asker.label, page: subject.title, when }),
    ...(planned.openedFiles.length > 0 ? [say("done_approve_opened", namesOf(planned.openedFiles))] : []),
    ...(closedPages.length > 0 ? [say("share_pages_closed", namesOf(closedPages))] : []),
    ...(planned.closedFiles.length > 0 ? [say("done_approve_closed", namesOf(planned.closedFiles))] : []),
  ].join(" ");
}
