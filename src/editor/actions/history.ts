import { digestOf } from "../../base/digest.js";
import { Html, html } from "../../base/html.js";
import { timeHtml } from "../../base/wording.js";
import type { Answer } from "../../format/editor-protocol.js";
import type { Page } from "../../model/page.js";
import type { Sitting } from "../edit-context.js";
import { Refused } from "../errors.js";
import { messageOf } from "../history/message.js";
import { veilIn } from "../history/readable-revision.js";
import { type Revision, revisionsOf } from "../history/revisions.js";
import { diffHtml } from "../html/diff.js";
import { buttons, refusalHtml, summaryField, tabsHtml } from "../html/parts.js";
import { Draft } from "../pending-commit.js";
import { save } from "../save.js";
import type { Action } from "./action.js";
import { requireSeen } from "./delete.js";
import { restore } from "./edit.js";

/** The list of revisions. `?revision=ID` is what one changed, and `?revert=ID` what going back to it would. */
export const history: Action = {
  async show(sitting, refused) {
    const { query } = sitting;
    const page = sitting.requirePage("history");
    if (query.has("revert")) return showRevert(sitting, page, refused);
    if (refused) throw refused;
    return query.has("revision") ? showRevision(sitting, page) : showList(sitting, page);
  },

  async submit(sitting) {
    const page = sitting.requirePage("history");
    const lacking = (["revert", "write"] as const).find((right) => !sitting.holds(page.name, right));
    if (lacking) throw sitting.lacks(lacking);
    const { revision } = await find(sitting, page, sitting.query.get("revert") ?? sitting.form.get("revert"));
    requireSeen(sitting, page);
    // The rules go back with the text, which was written for their readers. What they may not read stays as it is now.
    const old = veilIn(revision.era, { ...sitting.sightOf(page), rules: true }).shown;
    const { text } = restore(sitting, page, old, sitting.veilOf(page, { rules: true }));
    const draft = new Draft(sitting);
    if (text !== sitting.textOf(page)) draft.putText(page.file, text);
    const message = `Revert ${page.name} to ${revision.id.slice(0, 7)}`;
    const typed = { file: page.file, line: () => undefined };
    return save(sitting, {
      draft,
      verb: "Revert",
      message,
      page: page.name,
      to: sitting.viewUrl(page),
      typed,
      mayOpen: true,
    });
  },
};

async function showList(sitting: Sitting, page: Page): Promise<Answer> {
  const { say, query, workplace } = sitting;
  const number = /^[1-9]\d{0,3}$/.test(query.get("page") ?? "") ? Number(query.get("page")) : 1;
  const [start, end] = [(number - 1) * workplace.revisionsPerPage, number * workplace.revisionsPerPage];
  const rows: Html[] = [];
  let count = 0;
  for await (const revision of revisionsOf(sitting, page)) {
    if (++count > end) break;
    if (count <= start) continue;
    rows.push(html`<li><a href="?revision=${revision.id}" dir="auto">${await titleOf(sitting, page, revision)}</a>
      <span class="muted">${bylineOf(sitting, revision)}</span>${count === 1 && html`<span class="badge">${say("current")}</span>`}</li>`);
  }
  const pager =
    (number > 1 || count > end) &&
    html`<nav class="pager" aria-label="${say("paging")}">
      ${number > 1 && html`<a class="button" rel="prev" href="?page=${number - 1}">${say("newer")}</a>`}
      ${count > end && html`<a class="button" rel="next" href="?page=${number + 1}">${say("older")}</a>`}</nav>`;
  const list =
    rows.length > 0 ? html`<ol class="rows">${rows}</ol>` : html`<p class="muted">${say("no_revisions")}</p>`;
  return sitting.page(say("history_title", { name: page.title }), html`${tabsHtml(sitting, page)}${list}${pager}`);
}

async function showRevision(sitting: Sitting, page: Page): Promise<Answer> {
  const { say, query } = sitting;
  const { revision, newer, older } = await find(sitting, page, query.get("revision"));
  const link = (to: Revision | undefined, key: string) =>
    to && html`<a class="button" href="?revision=${to.id}">${say(key)}</a>`;
  const content = html`${tabsHtml(sitting, page)}${await headingOf(sitting, page, revision)}
    <div class="buttons">${link(older, "older")}${link(newer, "newer")}
      ${newer && html`<a class="button" href="?revert=${revision.id}">${say(mayRevert(sitting, page) ? "revert_to_this" : "compare_current")}</a>`}</div>
    ${diffHtml(older?.shown ?? "", revision.shown, say)}
    <details><summary>${say("whole_text")}</summary><pre class="source" dir="auto">${revision.shown}</pre></details>`;
  return sitting.page(say("history_title", { name: page.title }), content);
}

async function showRevert(sitting: Sitting, page: Page, refused?: Refused): Promise<Answer> {
  const { say, query } = sitting;
  const { revision } = await find(sitting, page, query.get("revert"));
  const { shown } = sitting.veilOf(page);
  const form = html`<input type="hidden" name="seen" value="${digestOf(shown)}">${summaryField(sitting)}
    ${buttons(sitting, html`<button class="button primary">${say("revert")}</button>`, sitting.actionUrl("history", page.name))}`;
  const content = html`${tabsHtml(sitting, page)}<form class="editor" method="post">${refusalHtml(sitting, refused)}
    ${await headingOf(sitting, page, revision)}<p>${say("revert_hint")}</p>${diffHtml(shown, revision.shown, say)}${mayRevert(sitting, page) && form}</form>`;
  return sitting.page(say("history_title", { name: page.title }), content, refused?.status);
}

function mayRevert(sitting: Sitting, { name }: Page): boolean {
  return sitting.manifest.editing !== undefined && sitting.holds(name, "revert") && sitting.holds(name, "write");
}

/** Only among the revisions that they are shown, so that an id tells them nothing. */
async function find(sitting: Sitting, page: Page, id: string | null) {
  let [newer, revision]: (Revision | undefined)[] = [];
  for await (const each of revisionsOf(sitting, page)) {
    if (revision) return { revision, newer, older: each };
    if (each.id === id) revision = each;
    else newer = each;
  }
  if (!revision) throw new Refused(404, sitting.say("no_such_revision"));
  return { revision, newer, older: undefined };
}

async function headingOf(sitting: Sitting, page: Page, revision: Revision): Promise<Html> {
  return html`<div><h2 dir="auto">${await titleOf(sitting, page, revision)}</h2><p class="hint">${bylineOf(sitting, revision)}</p></div>`;
}

async function titleOf(sitting: Sitting, page: Page, revision: Revision): Promise<string> {
  return (await messageOf(sitting, page, revision)) || sitting.say(revision.commit ? "a_change" : "earlier_version");
}

function bylineOf({ manifest }: Sitting, { commit }: Revision): Html {
  if (!commit) return html``;
  const clock = new Date(commit.time * 1000).toISOString().slice(11, 16);
  const time = timeHtml(commit.time, manifest.site.language).replace("</time>", ` ${clock} UTC</time>`);
  return html`<bdi>${commit.author}</bdi> · ${new Html(time)}`;
}
