import { Report } from "../../base/diagnostic.js";
import { type Fill, type Html, html } from "../../base/html.js";
import { filePath } from "../../base/paths.js";
import { type ImportedUsers, type MarkedRow, textOfTable } from "../../changes/users/import.js";
import type { StringKey } from "../../format/strings.js";
import { listHtml, phraseHtml, whenText } from "../access/words.js";
import type { EditContext } from "../edit-context.js";
import { dateField, hiddenFields, tableHtml, urlWith } from "../html/lists.js";
import { textArea, textField } from "../html/parts.js";
import { doubtfulAddressesHtml } from "./doubtful-addresses.js";
import { groupField } from "./groups-html.js";

const PEOPLE_SHOWN = 200;
const NAMES_IN_A_NOTE = 20;
const EXAMPLE = "name,email,groups,until\nAna Silva,ana@example.com,,\nCarl Berg,carl@example.org,,2099-01-31";

export function inviteHtml(context: EditContext): Html {
  const { say, form } = context;
  return html`<form class="editor brief" method="post">${hiddenFields({ do: "invite" })}
    <p>${say(hintOf(context))}</p>
    ${textField("name", say("people_name"), form.get("name"), undefined, html` maxlength="200"`)}
    ${textField("email", say("people_email"), form.get("email"), undefined, html` inputmode="email" autocapitalize="none" maxlength="254"`)}
    ${textField("username", say("people_username"), form.get("username"), say("people_username_hint"), html` autocapitalize="none" maxlength="200"`)}
    ${groupField(context, say("people_first_group"), form.get("group"), say("people_no_group"))}
    ${dateField("until", say("people_last_day"), form.get("until"), say("people_last_day_hint"))}
    <div class="buttons"><button class="button primary">${say("people_invite")}</button></div></form>`;
}

/** An uploaded file comes back as text, where its faults can be mended. */
export function importHtml(context: EditContext): Html {
  const { say, form } = context;
  const [upload] = form.uploads;
  const list = (upload && textOfTable(upload.bytes, filePath(upload.name), new Report())) ?? form.get("list");
  return html`<form class="editor brief" method="post" enctype="multipart/form-data">${hiddenFields({ do: "import" })}
    <p>${say(hintOf(context))}</p>
    <div class="field"><label for="-list">${say("people_list")}</label>
      ${textArea("list", list, html` class="list" rows="10" wrap="off" spellcheck="false" aria-describedby="-list-hint" placeholder="${EXAMPLE}"`)}
      <p class="hint" id="-list-hint">${say("people_list_hint")}</p></div>
    ${groupField(context, say("people_list_group"), form.get("group"), say("people_no_group"))}
    <div class="field"><label for="-table">${say("people_file")}</label><input id="-table" type="file" name="files" accept=".csv,.tsv,.txt"></div>
    <div class="buttons"><button class="button primary">${say("preview")}</button></div></form>`;
}

function hintOf({ wiki, manifest }: EditContext): StringKey {
  if (!wiki.signIn.passwords) return "people_invite_no_passwords";
  return manifest.mail ? "people_invite_mail" : "people_invite_no_mail";
}

export function importPreviewHtml(context: EditContext, imported: ImportedUsers): Html {
  const { say } = context;
  const { people, added, known } = imported;
  const rows = people
    .slice(0, PEOPLE_SHOWN)
    .map(({ name, user, displayName, emails, groups, window }) => [
      html`<bdi>${displayName ?? name}</bdi>${user && html` <span class="badge tone-plain">${say("people_listed")}</span>`}`,
      emails.join(", "),
      groups.map((group) => group.name).join(", "),
      whenText(context, [window]),
    ]);
  const more = people.length - rows.length;
  const addresses = people.flatMap(({ user, emails }) => (user ? [] : emails));
  return html`<h2>${say("people_import_count", { added: String(added.length), known: String(known.length) })}</h2>
    ${doubtfulAddressesHtml(context, addresses)}${notesHtml(context, imported)}
    ${tableHtml([say("people_name"), say("people_email"), say("account_groups"), say("people_dates")], rows)}
    ${more > 0 && html`<p>${say("n_more", { count: String(more) })}</p>`}`;
}

/** For a list that changes nothing. */
export function unchangedImportHtml(context: EditContext, imported: ImportedUsers): Html {
  return html`<p role="status">${context.say("people_import_nothing")}</p>${notesHtml(context, imported)}
    <p><a class="button" href="${urlWith(context)}">${context.say("go_on")}</a></p>`;
}

function notesHtml(context: EditContext, imported: ImportedUsers): Fill {
  const { left, doubtful, startingLater, ignoredColumns, datedColumns } = imported;
  const note = <Item>(key: StringKey, items: readonly Item[], htmlOf: (item: Item) => Fill): Fill =>
    items.length > 0 &&
    html`<p>${phraseHtml(context, key, { names: listHtml(context, items, htmlOf, NAMES_IN_A_NOTE) })}</p>`;
  const plain = (text: string): Html => html`<bdi>${text}</bdi>`;
  const withStatus = ({ name, status }: MarkedRow): Html => plain(`${name} (${status})`);
  const link = (user: string): Html => html`<a href="${urlWith(context, { user })}" target="_blank">${plain(user)}</a>`;
  const notes = [
    note("people_note_left", left, withStatus),
    note(
      "people_note_still_in",
      left.flatMap(({ user }) => user ?? []),
      link,
    ),
    note("people_note_doubtful", doubtful, withStatus),
    note("people_note_later", startingLater, plain),
    note("people_note_dated", datedColumns, plain),
    note("people_note_ignored", ignoredColumns, plain),
  ];
  return notes.some(Boolean) && html`<div class="notice notes">${notes}</div>`;
}
