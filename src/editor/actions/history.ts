import { type Html, html } from "../../base/html.js";
import { RIGHT_FOR, RIGHTS_TO_REVERT } from "../../format/actions.js";
import type { EditResponse } from "../../format/editor-protocol.js";
import type { StringKey } from "../../format/strings.js";
import type { Page } from "../../model/page.js";
import { confirmNewReaders } from "../access/new-readers.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { messageOf } from "../history/message.js";
import { redactRevision } from "../history/readable-revision.js";
import { type FoundEntry, findEntry, type HistoryEntry, historyOf } from "../history/revisions.js";
import { uncoveredBy } from "../history/uncovering.js";
import { bylineHtml, pagedList } from "../html/commit-lists.js";
import { diffHtml } from "../html/diff.js";
import { buttons, refusalHtml, summaryField, tabsHtml } from "../html/parts.js";
import { withOldNames } from "../moving/old-names.js";
import { save } from "../save.js";
import type { Action } from "./action.js";
import { requireRestored, requireUnchanged, seenField } from "./shown-text.js";

/** The list of revisions. `?revision=ID` is what one changed, and `?revert=ID` what going back to it would. */
export const history: Action = {
  async show(context, refused) {
    const { query } = context;
    const page = context.requirePage("history");
    if (query.has("revert")) return showRevert(context, page, refused);
    if (refused) throw refused;
    return query.has("revision") ? showRevision(context, page) : showList(context, page);
  },

  async submit(context) {
    const page = context.requirePage("history");
    const lacking = context.lacking(page.name, RIGHTS_TO_REVERT);
    if (lacking) throw context.lacks(lacking);
    const { entry } = await requireEntry(context, page, context.query.get("revert") ?? context.form.get("revert"));
    requireUnchanged(context, page);
    const uncovered = await uncoveredBy(context, page, entry);
    const warnings = uncovered ? [{ cause: context.say("would_uncover") }] : [];
    if (uncovered === "guarded" && !context.may("rules", page.name))
      throw new HttpError(403, [...warnings, ...context.lacks(RIGHT_FOR.rules).problems]);
    // The rules go back with the text, which was written for their readers. Hidden text stays as it is now.
    const old = redactRevision(
      entry.revision,
      { ...context.visibilityOf(page), rules: true },
      entry.version.withheld,
    ).shown;
    const { text, typedLine } = requireRestored(
      context,
      context.redact(page, { rules: true }),
      withOldNames(context, page, old),
    );
    const message = `Revert ${page.name} to ${entry.id.slice(0, 7)}`;
    const typed = { file: page.file, line: (line: number) => (context.canManage(page) ? typedLine(line) : undefined) };
    return save(context, {
      files: context.rewrite(page, text),
      verb: "Revert",
      message,
      page: page.name,
      to: context.viewUrl(page),
      done: context.say("done_revert"),
      undoTo: context.viewUrl(page),
      typed,
      confirm: confirmNewReaders(warnings),
    });
  },
};

async function showList(context: EditContext, page: Page): Promise<EditResponse> {
  const { say } = context;
  const rowOf = async (entry: HistoryEntry, index: number): Promise<Html> =>
    html`<li><a href="?revision=${entry.id}" dir="auto">${await titleOf(context, page, entry)}</a>
      <span class="muted">${bylineOf(context, entry)}</span>${index === 0 && html`<span class="badge">${say("current")}</span>`}</li>`;
  const list =
    (await pagedList(context, historyOf(context, page), rowOf)) ?? html`<p class="muted">${say("no_revisions")}</p>`;
  return context.page(say("history_title", { name: page.title }), html`${tabsHtml(context, page)}${list}`);
}

async function showRevision(context: EditContext, page: Page): Promise<EditResponse> {
  const { say, query } = context;
  const { entry, newer, older } = await requireEntry(context, page, query.get("revision"));
  const link = (id: string | undefined, key: StringKey) =>
    id && html`<a class="button" href="?revision=${id}">${say(key)}</a>`;
  const content = html`${tabsHtml(context, page)}${await headingOf(context, page, entry)}
    <div class="buttons">${link(older, "older")}${link(newer, "newer")}
      ${newer && html`<a class="button" href="?revert=${entry.id}">${say(mayRevert(context, page) ? "revert_to_this" : "compare_current")}</a>`}</div>
    ${diffHtml(entry.before, entry.shown, say)}
    <details><summary>${say("whole_text")}</summary><pre class="source" dir="auto">${entry.shown}</pre></details>`;
  return context.page(say("history_title", { name: page.title }), content);
}

async function showRevert(context: EditContext, page: Page, refused?: HttpError): Promise<EditResponse> {
  const { say, query } = context;
  const { entry } = await requireEntry(context, page, query.get("revert"));
  const { shown } = context.redact(page);
  const form = html`${seenField(shown)}${summaryField(context)}
    ${buttons(context, html`<button class="button primary">${say("revert")}</button>`, context.actionUrl("history", page.name))}`;
  const content = html`${tabsHtml(context, page)}<form class="editor" method="post">${refusalHtml(context, refused)}
    ${await headingOf(context, page, entry)}<p>${say("revert_hint")}</p>${diffHtml(shown, mayRevert(context, page) ? withOldNames(context, page, entry.shown) : entry.shown, say)}${mayRevert(context, page) && form}</form>`;
  return context.page(say("history_title", { name: page.title }), content, refused?.status);
}

function mayRevert(context: EditContext, { name }: Page): boolean {
  return context.manifest.editing !== undefined && RIGHTS_TO_REVERT.every((right) => context.can(name, right));
}

async function requireEntry(context: EditContext, page: Page, id: string | null): Promise<FoundEntry> {
  const found = await findEntry(context, page, id ?? "");
  if (!found) throw new HttpError(404, context.say("no_such_revision"));
  return found;
}

async function headingOf(context: EditContext, page: Page, entry: HistoryEntry): Promise<Html> {
  return html`<div><h2 dir="auto">${await titleOf(context, page, entry)}</h2><p class="hint">${bylineOf(context, entry)}</p></div>`;
}

async function titleOf(context: EditContext, page: Page, entry: HistoryEntry): Promise<string> {
  return (await messageOf(context, page, entry)) || context.say(entry.commit ? "a_change" : "earlier_version");
}

function bylineOf(context: EditContext, { commit }: HistoryEntry): Html {
  return commit ? bylineHtml(context, commit) : html``;
}
