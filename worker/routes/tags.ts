import { type Html, html } from "../../src/base/html.js";
import { tagUrl } from "../../src/format/routes.js";
import type { RouteContext } from "../context.js";
import { linkHtml, listHtml, pageListHtml } from "../html/lists.js";
import type { RequestPath } from "../request-path.js";
import type { VisibleTag } from "../visible/catalogue.js";
import { sendList } from "./page-list.js";
import { notFound } from "./refusal.js";

export async function sendTags(context: RouteContext): Promise<Response> {
  const { site, visible } = context;
  const tags = (await visible.tags()).sort((a, b) => (a.key < b.key ? -1 : 1));
  const rowHtml = ({ label, pages }: VisibleTag): Html => {
    const link = linkHtml(tagUrl(site.basePath, label), `#${label}`, html` class="tag"`);
    return html`<li>${link} <span class="muted">${pages.length}</span></li>`;
  };
  return sendList(context, site.say("tags"), listHtml(context, tags, rowHtml, "no_tags", "tag-list"));
}

export async function sendTag(context: RouteContext, { rest }: RequestPath): Promise<Response> {
  const tag = (await context.visible.tags()).find(({ key }) => key === rest);
  return tag ? sendList(context, `#${tag.label}`, pageListHtml(context, tag.pages)) : notFound(context);
}
