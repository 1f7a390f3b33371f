import type { FilePath } from "../../base/paths.js";
import type { Page } from "../../model/page.js";
import { mentionsOf } from "../../policy/review/mentions.js";
import type { Snapshot } from "../../policy/snapshot.js";
import type { FileChanges } from "../file-changes.js";
import { commentsOn, filesAttachedTo } from "./attached.js";
import { summaryWithoutPage } from "./summary.js";

/** Deletes a page and its comments. `withAttachments` adds those of its attachments that no other page refers to. */
export async function deletePage(
  snapshot: Snapshot,
  page: Page,
  { withAttachments }: { readonly withAttachments: boolean },
): Promise<FileChanges> {
  const attachments = withAttachments ? await unsharedAttachments(snapshot, page) : [];
  const removed = [page.file, ...commentsOn(snapshot, page), ...attachments].map((path) => [path, null] as const);
  return { files: new Map([...removed, ...summaryWithoutPage(snapshot.wiki, page)]) };
}

async function unsharedAttachments(snapshot: Snapshot, page: Page): Promise<FilePath[]> {
  const linked = await snapshot.linked();
  return filesAttachedTo(snapshot, page).filter((path) =>
    mentionsOf(linked, path).every(({ at }) => at.file === page.file),
  );
}
