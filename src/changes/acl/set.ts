import type { Diagnostic } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import type { PathMap } from "../../model/path-map.js";
import type { RuleFile } from "../../model/rule-file.js";
import type { Source } from "../../model/source.js";
import type { TreeFile } from "../../model/tree.js";
import { readValidWiki } from "../../wiki/valid-wiki.js";
import { checkRulesAndLinks, problemsAfter } from "../checks.js";
import type { FileChanges } from "../file-changes.js";
import { rewrite } from "../text-file.js";
import { type AclEdit, type AclPlan, planAclEdit } from "./plan.js";

export type ChangedAcls = FileChanges &
  AclPlan & {
    readonly paths: PathMap;
    /** The errors that the edit would bring. If there are any it is refused, and `files` is empty. */
    readonly problems: readonly Diagnostic[];
  };

/** Changes one list, or the whole ACL, of pages or folders. `targets` are names or globs. `source` must include the mounts. */
export async function setAcl(
  source: Source,
  request: AclEdit & { readonly targets: readonly string[] },
): Promise<ChangedAcls> {
  const { wiki } = readValidWiki(source);
  const plan = planAclEdit(wiki, request.targets, request);
  const files = new Map(plan.changes.map(({ file }) => rewriteOrDelete(wiki.source, file)));
  const problems = files.size > 0 ? await problemsAfter(wiki, files, checkRulesAndLinks) : [];
  return { ...plan, paths: wiki.paths, problems, files: problems.length > 0 ? new Map() : files };
}

/** An `_acl.yml` with no rule left in it would be an error. */
export function rewriteOrDelete(source: Source, { path, text }: RuleFile): [FilePath, TreeFile | null] {
  return /\.ya?ml$/i.test(path) && text.trim() === "" ? [path, null] : rewrite(source, path, text);
}
