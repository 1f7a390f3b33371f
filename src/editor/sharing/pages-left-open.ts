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
import type { PageOrFolder } from "../access/whole-folders.js";
import { listHtml, nameHtml, phraseHtml } from "../access/words.js";
import type { EditContext } from "../edit-context.js";
import { noticeHtml } from "./commit.js";
import { RIGHTS_OF_ROLES } from "./roles.js";
import { folderSharingUrl, type Sharing } from "./sharing.js";

const PAGES_NAMED = 50;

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
  return pagesNoticeHtml(context, "share_pages_open", open.map(itemOf));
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
  return pagesNoticeHtml(context, "share_pages_keep_more", keeping.map(itemOf));
}

/** These are named one by one, since taking someone off a folder leaves its pages' own rules. */
function itemOf(page: Page): PageOrFolder {
  return { name: page.name, page };
}

/** Each name leads to its Share form if the person may use it, in a new tab since this change is not yet saved. */
export function pagesNoticeHtml(context: EditContext, key: StringKey, items: readonly PageOrFolder[]): Fill {
  if (items.length === 0) return null;
  const { say } = context;
  const titleOf = titlesFor(context);
  const isManaged = ({ name, page }: PageOrFolder): boolean =>
    page ? context.canManage(page) : context.canManageFolder(name);
  const itemHtml = (item: PageOrFolder): Html => {
    const { name, page } = item;
    const label = page ? nameHtml(titleOf(name)) : phraseHtml(context, "item_folder", { name: nameHtml(name) });
    const url = page ? context.actionUrl("rules", name) : folderSharingUrl(context, name);
    return isManaged(item) ? html`<a href="${url}" target="_blank">${label}</a>` : label;
  };
  const advice = [
    items.some(isManaged) && say("share_pages_follow"),
    !items.every(isManaged) && say("share_pages_ask"),
  ];
  const names = listHtml(context, items, itemHtml, PAGES_NAMED);
  return noticeHtml(joinHtml([phraseHtml(context, key, { names }), ...advice.filter(Boolean)], " "));
}
