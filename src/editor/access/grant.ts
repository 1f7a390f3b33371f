// Giving people access from the browser, by the function behind `gatefold grant`.

import type { Right } from "../../acl/rights.js";
import type { FilePath, PageName } from "../../base/paths.js";
import { grant } from "../../changes/acl/grant.js";
import type { FileChanges } from "../../changes/file-changes.js";
import type { Source } from "../../model/source.js";
import type { WikiModel } from "../../wiki/wiki.js";
import type { EditContext } from "../edit-context.js";
import { HttpError } from "../errors.js";
import { requireNames } from "./people-search.js";
import { refusingSafely, requireEnd } from "./refusals.js";
import { filesShownBy } from "./shown-files.js";
import type { Subject } from "./subject.js";

export type AccessGrant = {
  /** Users, by name or address, and groups, as they were typed. */
  readonly names: readonly string[];
  /** The names are spelt as in the files, and may be those of users whom only `source` lists. */
  readonly isExact?: boolean;
  readonly rights: readonly [Right, ...Right[]];
  /** A date, or a length of time such as `7d`. Without it there is no end. */
  readonly until?: string;
  /** Also gives them the files that the subject shows, and that the rules of another folder would keep from them. */
  readonly withFiles: boolean;
};

/** Its lists name only what the person may read. */
export type PlannedGrant = FileChanges & {
  readonly names: readonly string[];
  /** The files that `withFiles` gives them. */
  readonly openedFiles: readonly FilePath[];
  /** The files that some of them still do not get. */
  readonly closedFiles: readonly FilePath[];
  /** The pages of a folder whose own rules keep some of them out. */
  readonly closedPages: readonly PageName[];
  /** The wiki with these files. It holds what is hidden too. */
  readonly after: WikiModel;
  /** The subject now has a copy of rules that it used to follow. */
  readonly isCopy: boolean;
};

/**
 * The files of a grant, for `save`, whose review decides whether this person may make it. It takes nothing from anyone.
 * Throws an `HttpError` that they may be shown. `files` is empty if they all have the access already.
 */
export async function planGrant(
  context: EditContext,
  subject: Subject,
  { rights, until, withFiles, ...typed }: AccessGrant,
  source: Source = context.wiki.repository,
): Promise<PlannedGrant> {
  const names = typed.isExact ? typed.names : requireNames(context, typed.names);
  requireEnd(context, until);
  if (subject.page?.draft) throw new HttpError(422, context.say("share_is_draft"));
  const shown = await filesShownBy(context, subject);
  const chosen = new Set<FilePath>();
  const opensFile = (file: FilePath): boolean => shown.has(file) && chosen.add(file).has(file);
  const request = { target: subject.target, names, rights, until, now: context.actor.time, writesMounts: true };
  const { files, grantees, after, isCopy } = await refusingSafely(context, () =>
    grant(source, withFiles && context.isSiteAdmin ? { ...request, opensFile } : request),
  );
  const closed = new Set(grantees.flatMap(({ closedFiles }) => closedFiles.map(({ file }) => file)));
  return {
    files,
    names,
    isCopy,
    openedFiles: [...chosen].filter((file) => !closed.has(file)),
    closedFiles: [...shown.keys()].filter((file) => closed.has(file)),
    closedPages: [...new Set(grantees.flatMap(({ closedPages }) => closedPages))].filter((name) =>
      context.readable(name),
    ),
    after,
  };
}
