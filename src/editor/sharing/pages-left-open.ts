import type { Principal } from "../../acl/membership.js";
import type { Fill } from "../../base/html.js";
import { fromNowOn } from "../../base/time-window.js";
import { namedAs, whenAdmitted } from "../../changes/named.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { listHtml, nameHtml, phraseHtml } from "../access/words.js";
import { noticeHtml } from "./commit.js";
import type { Sharing } from "./sharing.js";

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
  if (open.length === 0) return null;
  const names = listHtml(context, open, ({ name }) => nameHtml(name));
  return noticeHtml(phraseHtml(context, "share_pages_open", { names }));
}
