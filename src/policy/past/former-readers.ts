import { type Guard, NO_ONE } from "../../acl/guard.js";
import type { FilePath } from "../../base/paths.js";
import { isWithin, mountOf } from "../../model/mount.js";
import type { Page } from "../../model/page.js";
import { draftKeyAt } from "../../model/schedule.js";
import { wasOnceAccepted } from "../../wiki/strays/once-accepted.js";
import type { Snapshot } from "../snapshot.js";

/** The wiki just before something was taken out of it at `time`. */
export type Earlier = { readonly snapshot: Snapshot; readonly time: number };

/**
 * Who was shown a file or a page of an earlier wiki, if its rules say `readers`. Nobody, if that commit did not build, or if
 * the page was still waiting for a date that has since come.
 */
export async function formerReaders(
  { snapshot, time }: Earlier,
  file: FilePath,
  readers: Guard | undefined,
  now: number,
): Promise<Guard> {
  const page = snapshot.pageAt(file);
  return readers && (await didBuildFor(snapshot, file)) && !(page && wasWaiting(page, time, now)) ? readers : NO_ONE;
}

/** Whether an earlier wiki had no error that would have kept this file from being published. */
export async function didBuildFor(snapshot: Snapshot, file: FilePath): Promise<boolean> {
  const { settings, paths } = snapshot.wiki;
  const mount = mountOf(settings.mounts, file);
  // A mount's old commit is read inside today's wiki, which may well name files that the mount did not have yet.
  return !(await snapshot.errors()).some((error) =>
    wasOnceAccepted(error, settings)
      ? isWithin(paths.inRepository(file), error.file)
      : !mount || mountOf(settings.mounts, error.file) === mount,
  );
}

function wasWaiting(page: Page, then: number, now: number): boolean {
  return draftKeyAt(page, then) !== undefined && draftKeyAt(page, now) === undefined;
}
