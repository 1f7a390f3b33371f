import type { Place } from "../acl/guard.js";
import { foldPath, inFolder } from "../acl/names.js";
import type { MountEntry } from "../build/manifest.js";
import { quote, type Report } from "../wiki/diagnostic.js";
import { mapOf, recordOf, textOf } from "../wiki/fields.js";
import type { Field } from "../wiki/yaml.js";
import { isBranchName, problemWithAddress } from "./address.js";

export type Remote = Omit<MountEntry, "folder">;
export type Mount = MountEntry & { readonly at: Place };

const COMMENTS = "_comments/";
const FOLDER_STEP = /^[\p{L}\p{N}][\p{L}\p{N}\p{M}_. -]*$/u;

export function readMounts(field: Field | undefined, report: Report): Mount[] {
  const mounts: Mount[] = [];
  for (const entry of mapOf(field, report)) {
    const { at } = entry;
    const folder = entry.key.normalize("NFC").replace(/\/$/, "");
    const fields = recordOf(entry, ["repo", "branch"], "key", report);
    const [repo = "", branch = null] = [textOf(fields.repo, report), textOf(fields.branch, report)];
    const problem = problemWithAddress(repo);
    const rival = mounts.find((other) => overlap(other.folder, folder));
    if (!folder.split("/").every((step) => FOLDER_STEP.test(step) && step !== "node_modules")) {
      report.error(at, "bad-mount", "this cannot be the name of a mounted folder", "write it like `hr` or `people/hr`");
    } else if (rival) {
      report.error(at, "bad-mount", `this overlaps the mount ${quote(rival.folder)}`, "put the two side by side");
    } else if (problem) report.error(fields.repo?.at ?? at, "bad-mount", problem.cause, problem.fix);
    else if (branch !== null && !isBranchName(branch)) {
      report.error(fields.branch?.at ?? at, "bad-mount", "this is not the name of a branch", "write it like `main`");
    } else mounts.push({ folder, repo, branch, at });
  }
  return mounts;
}

export function keyOf({ repo, branch }: Remote): string {
  return `${repo}\n${branch ?? ""}`;
}

/** As URLs compare them. Everything is within "". */
export function isWithin(path: string, folder: string): boolean {
  return folder === "" || `${foldPath(path)}/`.startsWith(`${foldPath(folder)}/`);
}

export function overlap(one: string, other: string): boolean {
  return isWithin(one, other) || isWithin(other, one);
}

/** The mount that holds a page or file. It also holds the comments on its pages. */
export function mountOf<Each extends Pick<Mount, "folder">>(mounts: readonly Each[], path: string): Each | undefined {
  if (mounts.length === 0) return undefined;
  // `_comments/hr/1.md` is on the page `hr`, which lies beside the folder.
  const subject = isComment(path) ? path.slice(COMMENTS.length).replace(/\/[^/]*$/, "") : path;
  return mounts.find(({ folder }) => foldPath(subject).startsWith(`${foldPath(folder)}/`));
}

/** Where a file of the mounted repository appears in the wiki. */
export function pathInWiki(folder: string, path: string): string {
  const isOnPage = isComment(path) && path.includes("/", COMMENTS.length);
  return isOnPage ? COMMENTS + inFolder(folder, path.slice(COMMENTS.length)) : inFolder(folder, path);
}

/** Undoes `pathInWiki`. */
export function pathInMount(folder: string, path: string): string {
  const steps = path.split("/");
  steps.splice(isComment(path) ? 1 : 0, folder.split("/").length);
  return steps.join("/");
}

function isComment(path: string): boolean {
  return foldPath(path).startsWith(COMMENTS);
}
