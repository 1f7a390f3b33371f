// An error in a mount must not hold up the rest of the wiki, or nobody could be dismissed until it was mended.

import { type Diagnostic, type DoubtfulGlob, quote, Report, WikiError } from "../base/diagnostic.js";
import { folderOf } from "../base/paths.js";
import { type Mount, mountOf } from "../model/mount.js";
import type { Source } from "../model/source.js";
import { BROKEN_MOUNT, Mounting } from "../system/mounting.js";
import { readWiki } from "../wiki/wiki.js";
import type { BuildInput } from "./input.js";

/** The globs that are known to be meant for a mount. It may be slow, so it is called only if a glob is in doubt. */
export type GlobsForMounts = () => Promise<readonly DoubtfulGlob[]>;

/**
 * Runs `attempt`, and if the wiki has errors, again without the mounts that they come from. Those are then served to
 * nobody, and their errors become warnings. Rejects with the first errors if leaving mounts out does not help.
 */
export async function withoutBrokenMounts<Result>(
  input: BuildInput,
  attempt: (input: BuildInput) => Promise<Result>,
  forMounts: GlobsForMounts = async () => [],
): Promise<Result> {
  if (input.source.warnings?.some(({ code }) => code === BROKEN_MOUNT)) await refuseDoubtfulGlobs(input, forMounts);
  try {
    return await attempt(input);
  } catch (error) {
    if (!(error instanceof WikiError) || !input.mounts) throw error;
    const errors = error.diagnostics.filter(({ severity }) => severity === "error");
    for (const broken of suspects(input.mounts.fetched, errors)) {
      const rest = input.mounts.without(broken, warningsOf(broken, errors));
      if (await excusesIdleGlob(rest, errors, forMounts)) break;
      try {
        return await attempt(rest);
      } catch (again) {
        if (!(again instanceof WikiError)) throw again;
      }
    }
    throw error;
  }
}

/** Without a mount's files, a glob that is meant for them cannot be told from a typo, which would leave its pages open. */
async function refuseDoubtfulGlobs({ source }: BuildInput, forMounts: GlobsForMounts): Promise<void> {
  const errors = (await possibleTypos(source, forMounts)).map(({ at }): Diagnostic => {
    const cause = "this glob matches nothing, unless it does in a mount that cannot be fetched";
    const fix = "correct it; or, if it is meant for the mount, start it with the mount's folder";
    return { ...at, severity: "error", code: "idle-glob", cause, fix };
  });
  if (errors.length > 0) throw new WikiError([...(source.warnings ?? []), ...errors]);
}

/** The globs that match nothing, unless they do in a mount that the source lacks. */
export function doubtfulGlobsIn(source: Source): Report["doubtfulGlobs"] {
  const report = new Report();
  readWiki(source, report);
  return report.doubtfulGlobs;
}

async function possibleTypos(source: Source, forMounts: GlobsForMounts): Promise<DoubtfulGlob[]> {
  const doubtful = doubtfulGlobsIn(source);
  const known = doubtful.length > 0 ? await forMounts() : [];
  return doubtful.filter(({ text, at }) => !known.some((glob) => glob.text === text && glob.at.file === at.file));
}

/** Whether a glob that matches nothing would pass for one that may match in a mount, and leave its pages open. */
async function excusesIdleGlob(
  { source }: BuildInput,
  errors: readonly Diagnostic[],
  forMounts: GlobsForMounts,
): Promise<boolean> {
  const idle = errors.filter(({ code }) => code === "idle-glob");
  if (idle.length === 0) return false;
  const typos = await possibleTypos(source, forMounts);
  return typos.some(({ at }) => idle.some(({ file, line }) => file === at.file && line === at.line));
}

/** Sets of mounts to leave out, the fewest first. An outer file can have an error that a mount causes, as an assertion does. */
function suspects(mounts: readonly Mount[], errors: readonly Diagnostic[]): (readonly Mount[])[] {
  if (errors.some((error) => isAboutOuterTwin(error, mounts))) return [];
  const faulty = mountsWith(errors, mounts);
  const others = mounts.filter((mount) => !faulty.includes(mount));
  const sets = [faulty, ...others.map((mount) => [...faulty, mount]), ...(others.length > 1 ? [mounts] : [])];
  return sets.filter(({ length }) => length > 0);
}

function mountsWith(errors: readonly Diagnostic[], mounts: readonly Mount[]): Mount[] {
  return mounts.filter((mount) => errors.some(({ file }) => mountOf([mount], file)));
}

/** An outer folder that is named much like a mount's. Without the mount it would pass for any other, and be published. */
export function isAboutOuterTwin({ file, code }: Diagnostic, mounts: readonly Mount[]): boolean {
  if (code === "stray-copy") return !mountOf(mounts, file);
  return code === "short-rule" && mounts.some(({ folder }) => folder === folderOf(file));
}

function warningsOf(broken: readonly Mount[], errors: readonly Diagnostic[]): Diagnostic[] {
  const leftOut = broken.map(({ folder, at }) => ({
    ...at,
    code: BROKEN_MOUNT,
    cause: `the mount ${quote(folder)} does not build, so it is served to nobody`,
    fix: "mend what `gatefold check` reports, and build again",
  }));
  return [...errors, ...leftOut].map((diagnostic) => ({ ...diagnostic, severity: "warning" }));
}

/** For a command that changes the outer repository: a `Mounting` that leaves out each mount whose rules have an error. */
export function mountingForChange(outer: Source): Mounting {
  const fetches = new Map();
  const whole = new Mounting({ fetches });
  const source = whole.source(outer);
  if (whole.fetched.length === 0) return whole;
  const report = new Report();
  readWiki(source, report);
  const errors = report.diagnostics.filter(
    ({ severity, file }) => severity === "error" && mountOf(whole.fetched, file),
  );
  const broken = mountsWith(errors, whole.fetched);
  const rest = new Mounting({ fetches, leftOut: broken.map(({ folder }) => folder) });
  rest.warnings.push(...warningsOf(broken, errors));
  return rest;
}
