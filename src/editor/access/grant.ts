// Giving people access from the browser, by the function behind `gatefold grant`.

import { allOf, anyoneOf, type Guard, not } from "../../acl/guard.js";
import type { Principal } from "../../acl/membership.js";
import type { Right } from "../../acl/rights.js";
import { type FilePath, folderOf } from "../../base/paths.js";
import { fromNowOn } from "../../base/time-window.js";
import { grant } from "../../changes/acl/grant.js";
import type { FileChanges } from "../../changes/file-changes.js";
import { resolveNames } from "../../changes/named.js";
import { mountOf } from "../../model/mount.js";
import type { Overlay } from "../../model/overlay.js";
import { type Page, unwrittenPageIn } from "../../model/page.js";
import type { WikiModel } from "../../wiki/wiki.js";
import { repositoryWith } from "../../wiki/wiki-files.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { withFilesGathered } from "./gather.js";
import { changesLinks } from "./link-effects.js";
import { requireNames } from "./people-search.js";
import { refusingSafely, requireEnd } from "./refusals.js";
import { filesShownBy } from "./shown-files.js";
import type { Subject } from "./subject.js";

export type AccessGrant = {
  /** Users, by name or address, and groups, as they were typed. */
  readonly names: readonly string[];
  /** The names are spelt as in the files, and may be those of users whom only `first` lists. */
  readonly isExact?: boolean;
  readonly rights: readonly [Right, ...Right[]];
  /** A date, or a length of time such as `7d`. Without it there is no end. */
  readonly until?: string;
  /** As for `grant`. */
  readonly isByName?: boolean;
  /** Also gives them the files that the subject shows, and that the rules of another folder would keep from them. */
  readonly withFiles: boolean;
  /** The person will see the diff, so any file may be passed on, and may also reach other readers of the page who lack it. */
  readonly isPreviewed?: boolean;
};

/** Its lists name only what the person may read. */
export type PlannedGrant = FileChanges & {
  readonly names: readonly string[];
  /** The files that `withFiles` gives them. */
  readonly openedFiles: readonly FilePath[];
  /** Those of them that are moved or copied into their page's folder for that. */
  readonly gatheredFiles: readonly FilePath[];
  /** The files that some of them still do not get. */
  readonly closedFiles: readonly FilePath[];
  /** The pages of a folder whose own rules keep some of them out. */
  readonly closedPages: readonly Page[];
  /** The wiki with the grant's rules. It holds what is hidden too. */
  readonly after: WikiModel;
  /** The subject now has a copy of rules that it used to follow. */
  readonly isCopy: boolean;
};

/**
 * The files of a grant, for `save`, whose review decides whether this person may make it. It takes nothing from anyone.
 * Throws an `HttpError` that they may be shown. `first` is a change that comes before the grant, and is among its files.
 */
export async function planGrant(
  context: EditContext,
  subject: Subject,
  { rights, until, isByName, withFiles, isPreviewed, ...typed }: AccessGrant,
  first: Overlay = new Map(),
): Promise<PlannedGrant> {
  const names = typed.isExact ? typed.names : requireNames(context, typed.names);
  requireEnd(context, until);
  if (subject.page?.draft) throw new HttpError(422, context.say("share_is_draft"));
  const shown = await filesShownBy(context, subject);
  // One commit cannot reach into two repositories.
  const { mounts } = context.wiki.settings;
  const mount = mountOf(mounts, subject.page?.file ?? subject.target);
  const mayPassOn = (file: FilePath): boolean =>
    shown.has(file) && (isPreviewed || isOpenToFolder(context, subject, file));
  const chosen = new Set<FilePath>();
  const opensFile = (file: FilePath): boolean => mayPassOn(file) && chosen.add(file).has(file);
  const request = {
    target: subject.target,
    names,
    rights,
    until,
    isByName,
    now: context.actor.time,
    writesMounts: true,
    // The grant is only the first step. What the whole change does to links is previewed, or checked below.
    mayChangeLinks: true,
  };
  const source = repositoryWith(context.wiki, first);
  const { files, grantees, after, isCopy } = await refusingSafely(context, () =>
    grant(source, withFiles && context.isSiteAdmin && !mount ? { ...request, opensFile } : request),
  );
  const closed = new Set(grantees.flatMap(({ closedFiles }) => closedFiles.map(({ file }) => file)));
  const granted = new Map([...first, ...files]);

  const who = resolveNames(after, names).map((each) => each.who);
  const gatherable = [...shown]
    .filter(([file]) => withFiles && closed.has(file) && mayPassOn(file) && mountOf(mounts, file) === mount)
    .filter(([, refused]) => isPreviewed || !admitsOthers(after, refused, who, request.now))
    .map(([file]) => file);
  const opened = subject.pages.filter(({ name }) => grantees.some(({ closedPages }) => !closedPages.includes(name)));
  const change = (await withFilesGathered(context, opened, granted, gatherable)) ?? { files: granted, gathered: [] };
  if (!isPreviewed && (await changesLinks(context, change, who)))
    throw new HttpError(409, context.say("share_changes_links", { name: subject.title }));
  const gatheredFiles = [...new Set(change.gathered.map(({ from }) => from))];
  return {
    files: change.files,
    moves: change.moves,
    names,
    isCopy,
    openedFiles: [...[...chosen].filter((file) => !closed.has(file)), ...gatheredFiles],
    gatheredFiles,
    closedFiles: [...shown.keys()].filter((file) => closed.has(file) && !gatheredFiles.includes(file)),
    closedPages: [...new Set(grantees.flatMap(({ closedPages }) => closedPages))].flatMap(
      (name) => context.readable(name) ?? [],
    ),
    after,
  };
}

/** Whether all who read the subject's folder may have the file. Any other could be a secret that someone has linked to. */
function isOpenToFolder({ wiki: { rules }, actor }: EditContext, { page, guarded }: Subject, file: FilePath): boolean {
  const readers = rules.guard(page ? unwrittenPageIn(folderOf(page.name)) : guarded, "read");
  return !rules.directory.findVisitor(allOf([readers, not(rules.filePlace(file))]), fromNowOn(actor.time));
}

function admitsOthers(wiki: WikiModel, guard: Guard, grantees: readonly Principal[], now: number): boolean {
  const others = not(anyoneOf(grantees));
  return wiki.rules.directory.findVisitor(allOf([guard, others]), fromNowOn(now)) !== undefined;
}
