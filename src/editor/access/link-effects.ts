// Adding a reader can change which pages and files a share link opens.

import { allOf, anyOf, anyoneOf, type Guard, NO_ONE, not } from "../../acl/guard.js";
import { GuardTable } from "../../acl/guard-table.js";
import type { Principal } from "../../acl/membership.js";
import { fromNowOn } from "../../base/time-window.js";
import { linkHolders } from "../../changes/acl/side-effects.js";
import type { Gathered } from "../../changes/pages/gather.js";
import { Snapshot } from "../../policy/snapshot.js";
import type { EditContext } from "../edit-context.js";

/** Whether someone with a link, other than the `grantees`, would gain or lose a page, or a file that a page still shows them. */
export async function changesLinks(
  { snapshot, wiki, actor }: EditContext,
  { files, gathered }: Gathered,
  grantees: readonly Principal[],
): Promise<boolean> {
  if (wiki.listing.shares.length === 0) return false;
  const head = Snapshot.of(snapshot.storedWith(files));
  const { rules } = head.wiki;
  const holders = allOf([anyoneOf(linkHolders(wiki, head.wiki)), not(anyoneOf(grantees))]);
  const differ = (had: Guard, has: Guard, shown = had): boolean => {
    const changed = anyOf([allOf([has, not(had)]), allOf([had, shown, not(has)])]);
    return rules.directory.findVisitor(allOf([holders, changed]), fromNowOn(actor.time)) !== undefined;
  };
  const table = new GuardTable();
  const changesPage = wiki.pages.some(({ name }) => {
    const [had, has] = [wiki.rules.guard(name, "read"), rules.guard(name, "read")];
    return table.add(had) !== table.add(has) && differ(had, has);
  });
  if (changesPage || wiki.listing.attachment.length === 0) return changesPage;

  const [before, after] = [await snapshot.linked(), await head.linked()];
  const origins = new Map(gathered.map(({ from, to }) => [to, from]));
  return [...after.linker.attachments.mentions].some(([file, mentions]) => {
    const had = before.attachments.get(origins.get(file) ?? file) ?? NO_ONE;
    return differ(had, after.attachments.get(file) ?? NO_ONE, anyOf(mentions.map(({ readers }) => readers)));
  });
}
