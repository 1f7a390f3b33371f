import { quote, type Report } from "../../base/diagnostic.js";
import { filePath } from "../../base/paths.js";
import { mapOf, recordOf, textOf } from "../../model/fields.js";
import { type Mount, overlap } from "../../model/mount.js";
import type { Field } from "../../model/yaml.js";
import { isBranchName, problemWithAddress } from "./address.js";

const FOLDER_STEP = /^[\p{L}\p{N}][\p{L}\p{N}\p{M}_. -]*$/u;

export function readMounts(field: Field | undefined, report: Report): Mount[] {
  const mounts: Mount[] = [];
  for (const entry of mapOf(field, report)) {
    const { at } = entry;
    const folder = filePath(entry.key.normalize("NFC").replace(/\/$/, ""));
    const fields = recordOf(entry, ["repo", "branch"], "key", report);
    const [repo = "", branch = null] = [textOf(fields.repo, report), textOf(fields.branch, report)];
    const problem = problemWithAddress(repo);
    const earlier = mounts.find((other) => overlap(other.folder, folder));
    if (!folder.split("/").every((step) => FOLDER_STEP.test(step) && step !== "node_modules")) {
      report.error(at, "bad-mount", "this cannot be the name of a mounted folder", "write it like `hr` or `people/hr`");
    } else if (earlier) {
      report.error(at, "bad-mount", `this overlaps the mount ${quote(earlier.folder)}`, "put the two side by side");
    } else if (problem) report.error(fields.repo?.at ?? at, "bad-mount", problem.cause, problem.fix);
    else if (branch !== null && !isBranchName(branch)) {
      report.error(fields.branch?.at ?? at, "bad-mount", "this is not the name of a branch", "write it like `main`");
    } else mounts.push({ folder, repo, branch, at });
  }
  return mounts;
}
