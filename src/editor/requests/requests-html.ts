import { dateWriter } from "../../base/date-writer.js";
import { type Fill, type Html, html } from "../../base/html.js";
import { pagerHtml, sentenceHtml } from "../../base/wording.js";
import { REQUEST_DAYS } from "../../format/access-requests.js";
import { nameHtml } from "../access/words.js";
import type { EditContext } from "../edit-context.js";
import type { HttpError } from "../errors.js";
import { refusalHtml } from "../html/parts.js";
import { widerOfferHtml } from "../sharing/share-html.js";
import { type Answerable, frontPageText, obstacleTo, strongerRoleText } from "./answerable.js";

const ROWS_PER_PAGE = 50;

export function requestsHtml(context: EditContext, all: readonly Answerable[], refused?: HttpError): Html {
  const { say, query } = context;
  const problems = refusalHtml(context, refused);
  if (all.length === 0) return html`${problems}<p class="muted">${say("requests_none")}</p>`;
  // What can be approved comes before the mistyped addresses that site admins see.
  const sorted = [...all.filter(({ subject }) => subject), ...all.filter(({ subject }) => !subject)];
  const pages = Math.ceil(all.length / ROWS_PER_PAGE);
  const answered = sorted.findIndex(({ id }) => id === query.get("request"));
  const asked = answered >= 0 ? Math.floor(answered / ROWS_PER_PAGE) + 1 : Math.trunc(Number(query.get("page"))) || 1;
  const page = Math.min(Math.max(asked, 1), pages);
  const rows = sorted.slice((page - 1) * ROWS_PER_PAGE, page * ROWS_PER_PAGE).map((each) => rowHtml(context, each));
  return html`${problems}<p class="muted brief">${say("requests_hint", { days: String(REQUEST_DAYS) })}</p>
    <ul class="requests brief">${rows}</ul>${pagerHtml(page, pages, (number) => `?page=${number}`, say)}`;
}

function rowHtml(context: EditContext, request: Answerable): Html {
  const { say, manifest, wiki } = context;
  const { id, asker, address, reason, made, subject } = request;
  const obstacle = obstacleTo(context, request);
  const page = subject
    ? html`<a href="${context.pageUrl(subject.name)}"><bdi>${subject.title}</bdi></a>`
    : html`<bdi>/${address}</bdi>`;
  const day = dateWriter(manifest.site.language, wiki.settings.timezone, { dateStyle: "medium" });
  const details = [
    asker.name !== asker.label && asker.name,
    subject && (subject.page ? subject.name : say("request_whole_folder")),
    day(made),
  ];
  const note = obstacle ?? (asker.name === null && "request_will_list");
  const role = !obstacle && strongerRoleText(context, request);
  return html`<li class="box"><h2 id="-${id}">${sentenceHtml(say("request_heading"), { name: nameHtml(asker.label), page })}</h2>
    <p class="hint">${details.filter(Boolean).map((text, index) => html`${index > 0 && " · "}<bdi>${text}</bdi>`)}</p>
    ${reason && html`<blockquote dir="auto">${reason}</blockquote>`}
    ${frontPageHtml(context, request)}
    ${note && html`<p class="hint">${say(note)}</p>`}
    ${role && html`<p class="notice">${role}</p>`}
    <form method="post" action="${context.actionUrl("requests")}?request=${id}">
      ${!obstacle && approvalHtml(context, id)}
      <button class="button" name="do" value="dismiss" formnovalidate aria-describedby="-${id}">${say("request_dismiss")}</button>
    </form></li>`;
}

function frontPageHtml(context: EditContext, request: Answerable): Fill {
  const folder = request.target?.frontPageOf;
  if (!folder) return null;
  const offer = context.canManageFolder(folder) && widerOfferHtml(context, folder);
  return html`<p class="notice">${frontPageText(context, request)} ${offer}</p>`;
}

function approvalHtml({ say, form, query, wiki }: EditContext, id: string): Fill {
  const typed = query.get("request") === id ? form.line("until") : "";
  const until = html`<div class="field"><label for="-until-${id}">${say("request_until")}</label>
    <input id="-until-${id}" name="until" type="date" value="${typed}"></div>`;
  return html`${wiki.settings.dialect.form.sharing?.hasDates && until}<button class="button primary" name="do" value="approve" aria-describedby="-${id}">${say("request_approve")}</button>`;
}
