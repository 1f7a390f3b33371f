// A commit that did not build opens nothing: its rules were never in force, and may not say what their author meant.

import { type Diagnostic, Report } from "../../base/diagnostic.js";
import { nameOfRevision } from "../../format/revision.js";
import { isWithin, mountOf } from "../../model/mount.js";
import type { Page } from "../../model/page.js";
import type { SettingKey, Settings } from "../../model/settings.js";
import type { Snapshot } from "../../policy/snapshot.js";
import { renderComments } from "../../site/comments.js";
import { wasOnceAccepted } from "../../wiki/strays/once-accepted.js";
import type { EditContext } from "../edit-context.js";
import type { Fault } from "../repository-cache.js";
import { splitLines } from "../text-lines.js";

type CodedPlace = Pick<Diagnostic, "file" | "code">;

/** The first release refused these settings, so a commit that has one was written for a later version. */
const LATER_SETTINGS: readonly SettingKey[] = [
  "embeds",
  "layout",
  "mcp",
  "strict",
  "timezone",
  "titles",
  "written_for",
];

/**
 * Whether a person may be shown this text of a page, which the rules at `commit` let them read. Finding out if a commit
 * built takes the whole wiki, so that is skipped where they may read every line anyway: today, or in `alsoPublished`.
 */
export async function wasPublished(
  context: EditContext,
  page: Page,
  commit: string,
  shown: string,
  alsoPublished = "",
): Promise<boolean> {
  if (context.isSiteAdmin) return true;
  const { revision } = context.manifest;
  const isHeadServed = revision && nameOfRevision(revision) === context.commit;
  const today = isHeadServed || (await didBuild(context, context.commit, page)) ? context.redact(page).shown : "";
  const known = new Set(["", ...splitLines(today), ...splitLines(alsoPublished)]);
  return splitLines(shown).every((line) => known.has(line)) || didBuild(context, commit, page);
}

export async function didBuild(
  context: EditContext,
  commit: string,
  { file, storedAs = file }: Page,
): Promise<boolean> {
  const { repository, wiki } = context;
  const faults = await repository.faultsAt(commit, (snapshot) => faultsIn(context, snapshot));
  // A mount's old commit is read inside today's wiki, which may well name files that the mount did not have yet.
  const mount = mountOf(wiki.settings.mounts, file);
  return !faults.some((fault) =>
    fault.isLocal ? isWithin(storedAs, fault.file) : !mount || mountOf(wiki.settings.mounts, fault.file) === mount,
  );
}

/** Were every error to count against all pages, one `status: draft` would cost a wiki its history at the upgrade. */
async function faultsIn(context: EditContext, snapshot: Snapshot): Promise<Fault[]> {
  const errors = await errorsIn(context, snapshot);
  return errors.map((error) => ({ file: error.file, isLocal: wasOnceAccepted(error, snapshot.wiki.settings) }));
}

async function errorsIn(context: EditContext, snapshot: Snapshot): Promise<readonly CodedPlace[]> {
  if (snapshot.ruleErrors.length > 0) return snapshot.ruleErrors;
  const { repository, host, manifest } = context;
  const { wiki, tree } = snapshot;
  // On Cloudflare each file costs a call, so the comments that are still there are taken to be sound.
  const comment = wiki.listing.comment.filter((path) => tree.get(path)?.id !== context.snapshot.tree.get(path)?.id);
  await repository.fetch(tree, [...comment, ...(host.themeErrors ? wiki.listing.theme : [])]);
  const report = new Report();
  const appearance = { strings: manifest.strings, highlight: () => null, typeset: () => null };
  renderComments({ ...wiki, listing: { ...wiki.listing, comment } }, appearance, report);
  return [
    ...(await snapshot.diagnostics()).filter(
      (each) => each.severity === "error" || wasOnceRefused(each, wiki.settings),
    ),
    ...idleGlobsIn(context, snapshot),
    ...report.diagnostics.filter(({ severity }) => severity === "error"),
    ...((await host.themeErrors?.(snapshot)) ?? []),
  ];
}

/**
 * Whether this warning may have stopped the build at the time. A commit's date cannot tell, since nobody knows when the
 * wiki was upgraded. Nor can the settings for a mount, whose old commits are read under those of today.
 */
function wasOnceRefused({ code, file }: CodedPlace, { fields, mounts }: Settings): boolean {
  return code === "include-cycle" && (Boolean(mountOf(mounts, file)) || !LATER_SETTINGS.some((key) => fields[key]));
}

/** An old commit of the outer repository is read without its mounts, so their files of today stand in. */
function idleGlobsIn({ wiki, snapshot }: EditContext, { doubtfulGlobs }: Snapshot): CodedPlace[] {
  if (doubtfulGlobs.length === 0) return [];
  const mounted = [...snapshot.tree.keys()].filter((path) => mountOf(wiki.settings.mounts, path));
  return doubtfulGlobs
    .filter((glob) => !mounted.some(glob.matches))
    .map(({ at }) => ({ file: at.file, code: "idle-glob" }));
}
