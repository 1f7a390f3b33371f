// A share link opens a file only while all readers of its page get that file, so adding a reader can change the link.

import { allOf, anyOf, anyoneOf, NO_ONE, not } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import { fromNowOn } from "../../base/time-window.js";
import type { Gathered } from "../../changes/pages/gather.js";
import { Snapshot } from "../../policy/snapshot.js";
import type { EditContext } from "../edit-context.js";

/** Whether someone with a link, other than the `grantees`, would gain a file, or lose one that a page still shows them. */
export async function changesFilesOfLinks(
  { snapshot, wiki, actor }: EditContext,
  { files, gathered }: Gathered,
  grantees: readonly Principal[],
): Promise<boolean> {
  if (wiki.shares.length === 0 || wiki.listing.attachment.length === 0) return false;
  const head = Snapshot.of(snapshot.storedWith(files));
  const [before, after] = [await snapshot.linked(), await head.linked()];
  const holders = allOf([anyoneOf(wiki.shares.map(({ id }) => `share:${id}` as const)), not(anyoneOf(grantees))]);
  const origins = new Map(gathered.map(({ from, to }) => [to, from]));
  return [...after.linker.attachments.mentions].some(([file, mentions]) => {
    const had = before.attachments.get(origins.get(file) ?? file) ?? NO_ONE;
    const has = after.attachments.get(file) ?? NO_ONE;
    const shown = anyOf(mentions.map(({ readers }) => readers));
    const differs = anyOf([allOf([has, not(had)]), allOf([had, shown, not(has)])]);
    return head.wiki.rules.directory.findVisitor(allOf([holders, differs]), fromNowOn(actor.time)) !== undefined;
  });
}
