// A page's own lists, its owner and its draft flag, as they are written.

import { CommandError } from "../../base/diagnostic.js";
import { checkRules, problemsAfter } from "../../changes/checks.js";
import { openPage } from "../../changes/pages/page-file.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import { ownPublicationOf, type Page } from "../../model/page.js";
import type { RuleFile } from "../../model/rule-file.js";
import { confirmEffects } from "../access/confirm.js";
import { refusingSafely } from "../access/refusals.js";
import type { EditContext } from "../edit-context.js";
import { HttpError, PageNotFound } from "../errors.js";
import { listFields, NAMED_ACL_FIELD, OWNER_FIELD, type RuleField } from "../rule-fields.js";
import { save } from "../save.js";
import { commitSharing } from "./commit.js";
import type { Sharing } from "./sharing.js";

/**
 * Only the fields that were changed are written. A person presses a button, and is shown the effect first. A program
 * that posts the fields alone is asked only if it would lock itself out.
 */
export async function saveLists(sharing: Sharing): Promise<EditResponse> {
  const { context } = sharing;
  const { say, form, wiki } = context;
  const page = requirePage(sharing);
  const files = context.rewrite(page, applyChangedFields(context, page).text);
  // `lenient` forgives old typos, and must not let a new one lift a restriction.
  const typos = wiki.settings.lenient ? await problemsAfter(wiki, files, checkRules) : [];
  const own = typos.filter((typo) => typo.file === page.file).map(({ cause, fix }) => ({ cause, fix }));
  if (own.length > 0) throw new HttpError(422, own);
  const message = `Change who may do what on ${page.name}`;
  if (form.has("do")) return commitSharing(sharing, { files, message });
  const to = context.viewUrl(page);
  return save(context, {
    files,
    verb: "Rules",
    message,
    page: page.name,
    to,
    done: say("done_rules", { name: page.title }),
    undoTo: to,
    confirm: confirmEffects({
      title: say("rules_title", { name: page.title }),
      askIf: ({ locksOut }) => locksOut === "read",
    }),
  });
}

export async function setDraft(sharing: Sharing, isDraft: boolean): Promise<EditResponse> {
  const { context } = sharing;
  const page = requirePage(sharing);
  const file = openPage(page, context.textOf(page), context.wiki.settings);
  await refusingSafely(context, async () => writeDraftFlag(file, page, isDraft));
  const message = isDraft ? `Make ${page.name} a draft` : `Publish ${page.name}`;
  const done = context.say(isDraft ? "done_draft" : "done_publish", { name: page.title });
  return commitSharing(sharing, { files: context.rewrite(page, file.text), message, done });
}

function requirePage({ subject: { page } }: Sharing): Page {
  if (!page) throw new PageNotFound();
  return page;
}

function writeDraftFlag(file: RuleFile, page: Page, isDraft: boolean): void {
  const { draft } = ownPublicationOf(page);
  if (isDraft && !draft) file.set(["draft"], "true");
  if (!isDraft && draft) file.delete([draft.key]);
}

function applyChangedFields(context: EditContext, page: Page): RuleFile {
  const { form, wiki, say } = context;
  const isChanged = ({ name }: RuleField): boolean => form.has(name) && form.line(name) !== form.line(`was-${name}`);
  const lists = listFields(wiki.settings.dialect).filter(isChanged);
  if (form.line("acl") !== "" && lists.some(({ name }) => form.line(name) !== ""))
    throw new HttpError(422, say("named_or_lists"));
  for (const field of [OWNER_FIELD, ...lists].filter(isChanged)) requireNoNewAddress(context, field);
  let file = openPage(page, context.textOf(page), wiki.settings);
  try {
    for (const field of [
      ...[NAMED_ACL_FIELD, OWNER_FIELD].filter(isChanged),
      ...(form.line("acl") === "" ? lists : []),
    ]) {
      field.write(file, form.line(field.name));
      // The edit may have moved the line on which the body starts.
      file = openPage(page, file.text, wiki.settings);
    }
    if (form.has("draft") !== Boolean(form.get("was-draft"))) writeDraftFlag(file, page, form.has("draft"));
    return file;
  } catch (error) {
    if (error instanceof CommandError) throw new HttpError(422, say("front_matter_by_hand"));
    throw error;
  }
}

/** The review would refuse it too, but in words for someone who edits the files. */
function requireNoNewAddress({ form, wiki, say }: EditContext, { name }: RuleField): void {
  const { directory } = wiki.rules;
  const isNewAddress = (word: string): boolean =>
    directory.meansAddress(word) && !directory.group(word) && !form.line(`was-${name}`).includes(word);
  const address = form
    .line(name)
    .split(/[\s,;]+/)
    .find(isNewAddress);
  if (address) throw new HttpError(422, say("share_lists_address", { name: address }));
}
