import { memoize } from "../../base/collections.js";
import { Report } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { LIMITS } from "../../model/limits.js";
import type { Page } from "../../model/page.js";
import { readText } from "../../model/text.js";
import type { Mention } from "../../site/attachments.js";
import type { LinkedWiki } from "../../site/link-wiki.js";
import type { Snapshot } from "../snapshot.js";
import type { ChangeReview } from "./change-review.js";

export function mentionsOf({ linker }: LinkedWiki, path: FilePath): readonly Mention[] {
  return linker.attachments.mentions.get(path) ?? [];
}

export function pagesOf(snapshot: Snapshot, mentions: readonly Mention[]): Page[] {
  return [...new Set(mentions.flatMap(({ at }) => snapshot.pageAt(at.file) ?? []))];
}

/** Tells whether a reference in the second tree stands on a line that this change wrote. */
export function writtenInChange({ base, head, changes }: ChangeReview): (mention: Mention) => boolean {
  const linesOf = ({ wiki }: Snapshot, file: FilePath | null): string[] =>
    file === null ? [] : (readText(wiki.source, file, LIMITS.pageBytes, new Report())?.split("\n") ?? []);
  const versionsOf = memoize((file: FilePath) => ({
    old: new Set(linesOf(base, changes.oldPath(file))),
    now: linesOf(head, file),
  }));
  return ({ at: { file, line } }) => {
    if (!changes.leadingTo(file)?.edited) return false;
    const { old, now } = versionsOf(file);
    return !old.has(now[line - 1] ?? "");
  };
}

/** The page in whose folder a file lies. */
export function parentPageOf(snapshot: Snapshot, path: FilePath): Page | undefined {
  for (let end = path.lastIndexOf("/"); end > 0; end = path.lastIndexOf("/", end - 1)) {
    const page = snapshot.pageNamed(path.slice(0, end));
    if (page) return page;
  }
  return undefined;
}
