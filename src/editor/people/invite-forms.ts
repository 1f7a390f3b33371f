// Adding people: one from a form, or a list that is pasted or uploaded.

import { stringToUint8Array } from "uint8array-extras";
import { RefusedChange, Report, startOf } from "../../base/diagnostic.js";
import { filePath, pageName } from "../../base/paths.js";
import { someOf } from "../../base/plain-text.js";
import { USUAL_LIFETIME_MS } from "../../base/time.js";
import { type ImportedUsers, importPerson, importUsers, textOfTable } from "../../changes/users/import.js";
import { namesIn } from "../../changes/users/imported-person.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import { USERS_FILE } from "../../model/file-roles.js";
import { confirmEffects, type EffectsQuestion } from "../access/confirm.js";
import { changesAccess } from "../access/preview.js";
import { refusingSafely, requireEnd } from "../access/refusals.js";
import type { EditContext } from "../edit-context.js";
import { type FormProblem, HttpError } from "../errors.js";
import { urlWith } from "../html/lists.js";
import { save } from "../save.js";
import { doubtfulAddressesHtml } from "./doubtful-addresses.js";
import { withInvitations } from "./invitations.js";
import { importPreviewHtml, unchangedImportHtml } from "./invite-html.js";

/** Stands for the list in diagnostics. No file of a wiki has this name. */
const LIST = filePath("<list>");
const PROBLEMS_SHOWN = 50;

export async function inviteOne(context: EditContext): Promise<EditResponse> {
  const { form, wiki, say } = context;
  const [name, email, username, until] = ["name", "email", "username", "until"].map(
    (field) => form.line(field) || undefined,
  );
  const row = { at: startOf(LIST), name, email, username, until };
  const wanted = namesIn(row);
  if (wanted.name === "") throw new HttpError(422, say("people_nobody"));
  const { directory } = wiki.rules;
  const holder = wanted.emails.flatMap((each) => directory.accountOf({ by: "email", email: each }) ?? [])[0];
  if (holder) throw new HttpError(409, say("people_address_taken", { name: holder.displayName }));
  if (directory.user(wanted.name)) throw new HttpError(409, say("people_name_taken", { name: wanted.name }));
  requireEnd(context, until);

  const terms = termsOf(context);
  const imported = await reading(context, false, () => importPerson(wiki.repository, row, terms));
  const more = doubtfulAddressesHtml(context, wanted.emails);
  const title = say("people_invite_title", { name: name ?? wanted.name });
  return saveImport(context, imported, terms.expires, { title, more, askIf: more ? undefined : changesAccess });
}

/** The preview sends the list again as text, so a file is uploaded once. */
export async function inviteList(context: EditContext): Promise<EditResponse> {
  const { form, wiki, say } = context;
  const bytes = form.uploads[0]?.bytes ?? stringToUint8Array(form.get("list"));
  if (form.uploads.length === 0 && form.get("list").trim() === "") throw new HttpError(422, say("people_no_list"));
  const terms = termsOf(context);
  const imported = await reading(context, true, () => importUsers(wiki.repository, { file: LIST, bytes, ...terms }));
  if (imported.files.size === 0) return context.page(say("people_import"), unchangedImportHtml(context, imported));
  return saveImport(context, imported, terms.expires, {
    title: say("people_import_title"),
    more: importPreviewHtml(context, imported),
    fields: { list: textOfTable(bytes, LIST, new Report()) ?? "" },
  });
}

function termsOf({ actor: { time }, form }: EditContext) {
  const groups = form.line("group") ? [form.line("group")] : [];
  return { now: time, expires: time + USUAL_LIFETIME_MS, groups, noGroupFix: "make it first, under Groups" };
}

/** Names each bad row, with its line if the person can see lines. */
function reading(context: EditContext, hasLines: boolean, read: () => Promise<ImportedUsers>): Promise<ImportedUsers> {
  return refusingSafely(context, () =>
    read().catch((error: unknown) => {
      if (!(error instanceof RefusedChange)) throw error;
      const problems = error.diagnostics.map(
        ({ file, line, code, cause, fix }): FormProblem => ({
          cause,
          fix: file === LIST && code === "encoding" ? context.say("people_save_as_csv") : fix,
          line: hasLines && file === LIST ? line : undefined,
        }),
      );
      const more = problems.splice(PROBLEMS_SHOWN).length;
      throw new HttpError(
        422,
        more > 0 ? [...problems, { cause: context.say("n_more", { count: String(more) }) }] : problems,
      );
    }),
  );
}

async function saveImport(
  context: EditContext,
  { files, added, people }: ImportedUsers,
  expires: number,
  question: EffectsQuestion,
): Promise<EditResponse> {
  const { say, wiki } = context;
  const displayNames = new Map(people.map(({ name, displayName }) => [name, displayName ?? name]));
  const [only] = people.length === 1 ? added : [];
  const response = await save(context, {
    files,
    page: pageName(wiki.listing.users[0] ?? USERS_FILE),
    verb: "Invite",
    message: added.length > 0 ? `Invite ${someOf(added.map(({ name }) => name))}` : "Update users from a list",
    to: urlWith(context, { user: only?.name }),
    done: only
      ? say("people_invited", { name: displayNames.get(only.name) ?? "" })
      : say("people_imported", { added: String(added.length), known: String(people.length - added.length) }),
    confirm: confirmEffects(question),
  });
  const invitations = added
    .filter(({ link }) => link !== "")
    .map((each) => ({ ...each, displayName: displayNames.get(each.name) ?? each.name, expires, isNew: true }));
  return withInvitations(context, response, invitations);
}
