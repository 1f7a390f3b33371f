import { effectiveGuard } from "../../acl/can.js";
import type { Principal } from "../../acl/membership.js";
import type { Right } from "../../acl/rights.js";
import { type Fill, type Html, html, joinHtml } from "../../base/html.js";
import type { PageName } from "../../base/paths.js";
import { fromNowOn, joined, type TimeWindow, without } from "../../base/time-window.js";
import { namedAs, whenAdmitted } from "../../changes/named.js";
import type { StringKey } from "../../format/strings.js";
import type { Page } from "../../model/page.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { titlesFor } from "../access/page-titles.js";
import { listHtml, nameHtml, phraseHtml } from "../access/words.js";
import type { EditContext } from "../edit-context.js";
import { noticeHtml } from "./commit.js";
import { ROLES } from "./roles.js";
import type { Sharing } from "./sharing.js";

const PAGES_NAMED = 50;
const RIGHTS_OF_ROLES = [...new Set(Object.values(ROLES).flat())];

/** Names the pages that one of `removed` can still read once their folder is closed to them. */
export function pagesLeftOpenHtml(
  { context, subject }: Sharing,
  after: WikiModel,
  removed: readonly Principal[],
): Fill {
  if (subject.page) return null;
  const toCome = fromNowOn(context.actor.time);
  const open = subject.pages.filter(({ name }) =>
    removed.some((who) => whenAdmitted(after, namedAs(who), after.rules.guard(name, "read"), toCome).length > 0),
  );
  return pagesNoticeHtml(context, "share_pages_open", open);
}

/** Names the pages on which `who` keeps what an earlier date or a weaker role takes from them on the folder. */
export function pagesKeepingMoreHtml({ context, subject }: Sharing, after: WikiModel, who: Principal): Fill {
  if (subject.page) return null;
  const when = (wiki: WikiModel, name: PageName, right: Right, within: TimeWindow): TimeWindow[] => {
    const guard = effectiveGuard(right, (each) => wiki.rules.guard(name, each));
    return whenAdmitted(wiki, namedAs(who), guard, within);
  };
  const losses = RIGHTS_OF_ROLES.flatMap((right) => {
    const onFolder = (wiki: WikiModel) => when(wiki, subject.guarded, right, fromNowOn(context.actor.time));
    return without(onFolder(context.wiki), joined(onFolder(after))).map((window) => ({ right, window }));
  });
  const keeping = subject.pages.filter(({ name }) =>
    losses.some(({ right, window }) => when(after, name, right, window).length > 0),
  );
  return pagesNoticeHtml(context, "share_pages_keep_more", keeping);
}

/** Each title leads to that page's Share form if the person may use it, in a new tab since this change is not yet saved. */
export function pagesNoticeHtml(context: EditContext, key: StringKey, pages: readonly Page[]): Fill {
  if (pages.length === 0) return null;
  const { say } = context;
  const titleOf = titlesFor(context);
  const pageHtml = (page: Page): Html => {
    const title = nameHtml(titleOf(page.name));
    return context.canManage(page)
      ? html`<a href="${context.actionUrl("rules", page.name)}" target="_blank">${title}</a>`
      : title;
  };
  const advice = [
    pages.some((page) => context.canManage(page)) && say("share_pages_follow"),
    pages.some((page) => !context.canManage(page)) && say("share_pages_ask"),
  ];
  const names = listHtml(context, pages, pageHtml, PAGES_NAMED);
  return noticeHtml(joinHtml([phraseHtml(context, key, { names }), ...advice.filter(Boolean)], " "));
}
