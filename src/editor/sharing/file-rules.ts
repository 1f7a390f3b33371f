// Sharing a page may have given its files a rule under `paths`. Left behind, that would open them wherever they are shown.

import { principalsIn } from "../../acl/bounds.js";
import { allOf, anyOf, not } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import type { Fill } from "../../base/html.js";
import type { FilePath } from "../../base/paths.js";
import { fromNowOn } from "../../base/time-window.js";
import { globOfFile } from "../../changes/acl/grant-target.js";
import { type Removed, takeOffFiles } from "../../changes/acl/remove.js";
import { resolveNames } from "../../changes/named.js";
import type { Page } from "../../model/page.js";
import type { LinkedWiki } from "../../site/link-wiki.js";
import { filesShownBy } from "../access/shown-files.js";
import { pageSubject } from "../access/subject.js";
import { listHtml, nameHtml, phraseHtml } from "../access/words.js";
import type { EditContext } from "../edit-context.js";
import { noticeHtml } from "./commit.js";
import { Holders } from "./holders.js";
import type { Sharing } from "./sharing.js";

/** `stayingFiles` are those whose rules had to stay. */
export type Removal = Removed & { readonly stayingFiles: readonly FilePath[] };

/** Takes the names off those rules too, unless another page that shows the file is shared with them. */
export async function withFileRulesRemoved(
  sharing: Sharing,
  removed: Removed,
  names: readonly string[],
): Promise<Removal> {
  const { context } = sharing;
  const idle = await idleNamesByFile(sharing, removed, names);
  if (idle.size === 0) return { ...removed, stayingFiles: [] };
  const whole = await takeOffFiles(context.wiki, removed, idle);
  const linked = await context.snapshot.linked();
  const staying = whole.changed.filter(
    (file) => !context.isSiteAdmin || isNeeded(sharing, linked, file, removed, whole),
  );
  if (staying.length === 0) return { ...whole, stayingFiles: [] };
  const rest = new Map([...idle].filter(([file]) => context.isSiteAdmin && !staying.includes(file)));
  return { ...(await takeOffFiles(context.wiki, removed, rest)), stayingFiles: staying };
}

export function stayingFilesHtml(context: EditContext, files: readonly FilePath[]): Fill {
  if (files.length === 0) return null;
  return noticeHtml(phraseHtml(context, "share_files_stay", { names: listHtml(context, files, nameHtml) }));
}

async function idleNamesByFile(
  { context, subject }: Sharing,
  { after }: Removed,
  names: readonly string[],
): Promise<Map<FilePath, string[]>> {
  const { wiki, snapshot } = context;
  const idle = new Map<FilePath, string[]>();
  if (!wiki.settings.fields.paths) return idle;
  const isSharedWith = (who: Principal, page: Page): boolean => {
    const { roles, sources } = new Holders(context, pageSubject(page), after).holder(who);
    return roles.length > 0 && sources.some(({ kind }) => kind !== "site");
  };
  for (const file of (await filesShownBy(context, subject)).keys()) {
    if (globOfFile(wiki, file) === undefined) continue;
    const pages = pagesShowing(context, await snapshot.linked(), file);
    const named = principalsIn(wiki.rules.filePlace(file));
    const own = resolveNames(wiki, names).filter(
      ({ who }) => named.has(who) && !pages.some((page) => isSharedWith(who, page)),
    );
    if (own.length > 0)
      idle.set(
        file,
        own.map(({ name }) => name),
      );
  }
  return idle;
}

function pagesShowing({ snapshot, passes }: EditContext, { linker }: LinkedWiki, file: FilePath): Page[] {
  const mentions = linker.attachments.mentions.get(file) ?? [];
  return mentions.flatMap(({ at, readers }) => (passes(readers) && snapshot.pageAt(at.file)) || []);
}

/** Whether someone who goes on reading it in the subject has the file only by that rule, as a member of a removed group may. */
function isNeeded(
  { context, subject }: Sharing,
  linked: LinkedWiki,
  file: FilePath,
  { after: withRule }: Removed,
  { after }: Removed,
): boolean {
  const pages = pagesShowing(context, linked, file).filter((page) => subject.pages.includes(page));
  const readers = anyOf(pages.map(({ name }) => after.rules.guard(name, "read")));
  const losers = allOf([readers, withRule.rules.filePlace(file), not(after.rules.filePlace(file))]);
  return after.rules.directory.findVisitor(losers, fromNowOn(context.actor.time)) !== undefined;
}
