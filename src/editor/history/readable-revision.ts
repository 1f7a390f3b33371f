// A page's rules at some commit, read from only the files that govern it. Like all of history, this knows a file by its
// path in the repository.

import { admits } from "../../acl/guard.js";
import { Report } from "../../base/diagnostic.js";
import { required } from "../../base/invariant.js";
import type { FilePath } from "../../base/paths.js";
import type { BodySyntax } from "../../markdown/comments.js";
import { LIMITS } from "../../model/limits.js";
import type { Page } from "../../model/page.js";
import { readText } from "../../model/text.js";
import { type Tree, treeSource } from "../../model/tree.js";
import { formerActorOf } from "../../policy/review/actor.js";
import { filesGoverning, readWikiAround } from "../../wiki/governing-files.js";
import { readSettings } from "../../wiki/settings.js";
import type { EditContext } from "../edit-context.js";
import type { BodySpan } from "../redaction/hidden-ranges.js";
import { RedactedPage } from "../redaction/redacted-page.js";
import type { RuleContext, Visibility } from "../redaction/visibility.js";
import { type Commit, type FileList, partOf } from "../store/store.js";

/** A page as it was at a commit at which this person could read it. */
export type ReadableRevision = {
  readonly page: Page;
  readonly text: string;
  readonly ruleContext: RuleContext;
  readonly syntax: BodySyntax;
};

/** Null if the person could not read the page at that commit and `time`, or if its rules then had an error. */
export async function readableRevisionAt(
  context: EditContext,
  commit: string,
  file: FilePath,
  time: number,
): Promise<ReadableRevision | null> {
  const { repository, request, isSiteAdmin } = context;
  const governing = await governingFilesAt(context, commit, file);
  await repository.fetch(governing, [...governing.keys()]);
  const report = new Report();
  const {
    pages,
    paths,
    rules,
    source,
    settings: syntax,
  } = readWikiAround(file, await treeAround(context, commit, governing), report);
  const page = pages.find((each) => each.file === paths.inWiki(file));
  // With most of the wiki left out, a glob may match nothing. `wasPublished` judges the whole.
  const isBroken = report.diagnostics.some(({ severity, code }) => severity === "error" && code !== "idle-glob");
  if (!page || (isBroken && !isSiteAdmin)) return null;
  const text = required(readText(source, page.file, LIMITS.pageBytes, report), file);
  if (isSiteAdmin) return { page, text, syntax, ruleContext: { rules, passes: () => true } };

  const actor = formerActorOf(rules.directory, request.caller, time);
  if (!actor || !admits(rules.guard(page.name, "read"), actor.principals)) return null;
  return { page, text, syntax, ruleContext: { rules, passes: (guard) => admits(guard, actor.principals) } };
}

/** A tool may leave a page out because of any other file, so its adapter must see them all. */
async function treeAround({ repository }: EditContext, commit: string, governing: FileList): Promise<Tree> {
  const part = await repository.earlierTree(commit, governing);
  if (!readSettings(treeSource(part), new Report()).generator) return part;
  const whole = await repository.earlierTree(commit);
  await repository.fetchSettings(whole);
  return whole;
}

/** A commit's date, which its author chooses, but never later than now. */
export function momentOf({ actor }: EditContext, commit: Commit): number {
  return Math.min(commit.time * 1000, actor.time);
}

/** Shows only what the rules of that commit and today's rules both let the person see, and nothing that is `withheld`. */
export function redactRevision(
  { page, text, syntax, ruleContext }: ReadableRevision,
  now: Visibility,
  withheld: readonly BodySpan[],
): RedactedPage {
  return new RedactedPage(
    page,
    text,
    { ...now, earlierSyntax: syntax, ruleContexts: [...now.ruleContexts, ruleContext] },
    withheld,
  );
}

/** Holds `file` itself if the commit has it. */
export function governingFilesAt({ repository }: EditContext, commit: string, file: FilePath): Promise<FileList> {
  return repository.cached(`governing ${commit} ${file}`, async () => {
    const listing = await repository.list(commit);
    const tree = await repository.earlierTree(commit, listing);
    await repository.fetchSettings(tree);
    return partOf(listing, filesGoverning(file, tree));
  });
}
