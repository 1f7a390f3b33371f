// The deleted pages that a person could read and delete then, and could now.

import { can } from "../../acl/can.js";
import type { Right } from "../../acl/rights.js";
import { Report } from "../../base/diagnostic.js";
import { digestOf } from "../../base/digest.js";
import { required } from "../../base/invariant.js";
import { type FilePath, type PageName, pageNameOf, TOP } from "../../base/paths.js";
import { summaryWithPage } from "../../changes/pages/summary.js";
import { rightsFor } from "../../format/actions.js";
import { nameOfRevision } from "../../format/revision.js";
import type { Overlay } from "../../model/overlay.js";
import type { Page } from "../../model/page.js";
import { isOutside } from "../../model/path-map.js";
import type { TreeFile } from "../../model/tree.js";
import { removalAfter } from "../../policy/past/past.js";
import { readWikiAround } from "../../wiki/governing-files.js";
import type { EditContext } from "../edit-context.js";
import { fatesOf } from "../history/fates.js";
import { logBatchAt } from "../history/log.js";
import { linesHiddenElsewhere } from "../history/other-pages.js";
import { PageText } from "../history/page-text.js";
import {
  governingFilesAt,
  momentOf,
  type ReadableRevision,
  readableRevisionAt,
  redactRevision,
} from "../history/readable-revision.js";
import { otherPathOf } from "../history/steps.js";
import type { RuleContext, Visibility } from "../redaction/visibility.js";
import type { LogEntry } from "../store/store.js";
import { storedPast } from "./stored-past.js";

export type DeletedPage = {
  /** As it was, with its path in the repository. */
  readonly page: Page;
  readonly file: FilePath;
  /** The commit that deleted it, and the last one that had it. */
  readonly deletion: LogEntry;
  readonly earlier: string;
  /** Its text, without what the person may not read. */
  readonly shown: string;
  /** Tells it from other deleted pages of its name, and holds nothing that the person is not shown. */
  readonly version: string;
  readonly maySeeHistory: boolean;
  /** Its file, and its line in the site's menu, by today's paths in the wiki. */
  readonly files: Overlay;
};

type Candidate = { readonly file: FilePath; readonly deletion: LogEntry };

/** Newest first. `isWanted` passes over files before they cost anything. */
export async function* deletedPages(
  context: EditContext,
  isWanted: (file: FilePath) => boolean = () => true,
): AsyncGenerator<DeletedPage> {
  const seen = new Set<string>();
  for await (const candidate of candidates(context, isWanted)) {
    const key = `${candidate.deletion.id} ${candidate.file}`;
    if (seen.has(key)) continue;
    seen.add(key);
    const deleted = await deletedPageOf(context, candidate);
    if (deleted) yield deleted;
  }
}

/** The pages that have gone since the served build, and then those that the build lists. */
async function* candidates(context: EditContext, isWanted: (file: FilePath) => boolean): AsyncGenerator<Candidate> {
  const logOf = (file: FilePath): Promise<LogEntry[]> => logBatchAt(context, { tip: context.commit, file, index: 0 });
  const recent: Candidate[] = [];
  for (const file of (await goneSinceBuild(context)).filter(isWanted)) {
    const [deletion] = await logOf(file);
    if (deletion) recent.push({ file, deletion });
  }
  yield* recent.sort((a, b) => b.deletion.time - a.deletion.time);
  for (const [file, commit] of context.manifest.editing?.deletions ?? []) {
    const deletion = isWanted(file) ? (await logOf(file)).find(({ id }) => id.startsWith(commit)) : undefined;
    if (deletion) yield { file, deletion };
  }
}

async function goneSinceBuild(context: EditContext): Promise<FilePath[]> {
  const { manifest, repository, host, snapshot } = context;
  const { revision } = manifest;
  if (!revision || nameOfRevision(revision) === context.commit) return [];
  return repository.cached(`gone ${nameOfRevision(revision)} ${context.commit}`, async () => {
    // A wiki may be deployed from a commit that was never pushed.
    if (!(await host.storeFor(TOP).hasCommit(revision.commit))) return [];
    const served = await repository.list(nameOfRevision(revision));
    return [...served.keys()].filter((file) => !snapshot.stored.has(file) && context.isPageFile(file));
  });
}

async function deletedPageOf(context: EditContext, { file, deletion }: Candidate): Promise<DeletedPage | undefined> {
  const { repository, wiki } = context;
  const [earlier] = deletion.parents;
  if (earlier === undefined || isOutside(wiki.paths.inWiki(file))) return undefined;
  const revision = await readableRevisionAt(context, earlier, file, momentOf(context, deletion));
  if (!revision) return undefined;
  const { page } = revision;
  const old = required(repository.treeOf(await governingFilesAt(context, earlier, file)).get(file), file);
  const placed = { ...page, file: wiki.paths.inWiki(file) };
  const files = new Map<FilePath, TreeFile | null>([
    [placed.file, old],
    ...summaryWithPage(wiki, placed, (other) => context.readable(other.name) !== undefined),
  ]);
  const today = rulesToday(context, placed, files);
  const toDelete = rightsFor("delete", wiki.settings.dialect.writePolicy.removePage);
  const holds = ({ rules, passes }: RuleContext, name: PageName, right: Right): boolean =>
    context.isSiteAdmin || can(right, (each) => passes(rules.guard(name, each)));
  const name = pageNameOf(placed.file);
  const hadAndHas = (right: Right): boolean =>
    holds(revision.ruleContext, page.name, right) && (today ? holds(today, name, right) : context.isSiteAdmin);
  if (!toDelete.every(hadAndHas)) return undefined;

  if (!(await removalAfter(storedPast(context), earlier, file, old.id))) return undefined;
  if (await otherPathOf(context, file, earlier, deletion.id)) return undefined;
  // Another page may have its name today, and rights on that one say nothing of this.
  const visibility = { ...context.visibilityOf(page), rules: false, comments: false, fields: false };
  if (await wasMovedOutOfSight(context, { file, deletion }, revision, visibility)) return undefined;
  const { shown } = redactRevision(revision, visibility, []);
  return { page, file, deletion, earlier, shown, version: digestOf(shown), maySeeHistory: hadAndHas("history"), files };
}

/** The page's own ACL under today's folder rules, whether or not another page has taken its name. Null if they have an error. */
function rulesToday(context: EditContext, { name, file }: Page, files: Overlay): RuleContext | null {
  const { snapshot, wiki } = context;
  const occupant = snapshot.pageNamed(name);
  const tree = snapshot.storedWith(new Map([...(occupant ? [[occupant.file, null] as const] : []), ...files]));
  const report = new Report();
  const { pages, rules } = readWikiAround(wiki.paths.inRepository(file), tree, report);
  // A name that has since gone admits nobody, and may stand in a section that the person is not shown.
  const isHarmless = (code: string): boolean => code === "idle-glob" || code === "unknown-principal";
  const isBroken = report.diagnostics.some(({ severity, code }) => severity === "error" && !isHarmless(code));
  return isBroken || !pages.some((page) => page.file === file) ? null : { rules, passes: context.passes };
}

/** Whether the deletion put some of the page's text where the person may not read it. Restoring it would open that again. */
async function wasMovedOutOfSight(
  context: EditContext,
  { file, deletion }: Candidate,
  { page, text }: ReadableRevision,
  visibility: Visibility,
): Promise<boolean> {
  if (context.isSiteAdmin) return false;
  const elsewhere = await linesHiddenElsewhere(context, visibility, { commit: deletion, file }, { file });
  const shown = new PageText(page, text, visibility).lines.filter(({ isHidden }) => !isHidden);
  return fatesOf(shown, [], elsewhere).includes("restricted");
}
