import { entryOf } from "../../base/collections.js";
import { CommandError, Report } from "../../base/diagnostic.js";
import { required } from "../../base/invariant.js";
import type { FilePath } from "../../base/paths.js";
import { fromNowOn } from "../../base/time-window.js";
import type { AclRemoval } from "../../model/acl-editing.js";
import type { Overlay } from "../../model/overlay.js";
import type { RuleFile } from "../../model/rule-file.js";
import type { TimedName } from "../../model/rules.js";
import { readWiki, type WikiModel } from "../../wiki/wiki.js";
import { repositoryWith } from "../../wiki/wiki-files.js";
import { readAfter } from "../checks.js";
import type { FileChanges } from "../file-changes.js";
import { overlayOfEdited } from "../text-file.js";
import { fileTarget, findGrantTarget } from "./grant-target.js";
import { rewriteOrDelete } from "./set.js";
import { linkHolders, refuseGains } from "./side-effects.js";

export type RemovalRequest = {
  /** A page, or a folder with `/` at its end. */
  readonly target: string;
  /** As `resolveNames` spells them. */
  readonly names: readonly string[];
  /** In this order. */
  readonly steps: readonly (keyof AclRemoval)[];
  /** Readers that `narrow` adds, since they read only by one of the names. */
  readonly keep?: readonly TimedName[];
  /** In milliseconds since 1970. */
  readonly now: number;
};

export type Removed = FileChanges & {
  readonly after: WikiModel;
  /** Its file now has a copy of rules that it used to follow. */
  readonly isCopy: boolean;
};

/**
 * Takes access to a page or folder away. Except by `letIn`, it refuses if anyone but a share link would gain a right on a
 * page. Files may gain readers: a list of `inherit` and some names restricts them only until the last name goes.
 */
export async function removeAccess(
  wiki: WikiModel,
  { target, names, steps, keep = [], now }: RemovalRequest,
): Promise<Removed> {
  const { dialect } = wiki.settings;
  const { removal } = dialect.editing;
  if (!removal) throw new CommandError(`in ${dialect.title} a page has no lists of its own`, "choose another ACL");
  let [files, current, isCopy]: [Overlay, WikiModel, boolean] = [new Map(), wiki, false];
  for (const step of steps) {
    // Between two steps an assertion may fail, so only the last state is checked.
    if (files.size > 0) current = readWiki(repositoryWith(wiki, files), new Report());
    const { places, page, guarded } = findGrantTarget(current, target);
    const file = required(places[0], "a place for the rule").open(current);
    const listInForce = current.rules.listInForce.bind(current.rules, guarded);
    const edit = { names, keep, listInForce, page, wiki: current };
    const copies = required(removal[step], `the step ${step} in this dialect`)(file, edit);
    if (file.text === file.originalText) continue;
    [files, isCopy] = [new Map([...files, rewriteOrDelete(wiki.source, file)]), isCopy || copies];
  }
  const after = await readAfter(wiki, files);
  if (!steps.includes("letIn")) refuseGains({ wiki }, { wiki: after }, fromNowOn(now), linkHolders(wiki, after));
  return { files, after, isCopy };
}

/** Adds to a removal: takes names off the rules that files have under `paths`. `changed` are the files whose rule had one. */
export async function takeOffFiles(
  wiki: WikiModel,
  removed: Removed,
  namesByFile: ReadonlyMap<FilePath, readonly string[]>,
): Promise<Removed & { readonly changed: readonly FilePath[] }> {
  const { takeOff } = required(wiki.settings.dialect.editing.removal, "a way to remove names");
  const changed: FilePath[] = [];
  let settings: RuleFile | undefined;
  for (const [file, names] of namesByFile) {
    const { glob, open } = entryOf(fileTarget(wiki, file).places, 0);
    settings ??= open(removed.after);
    const before = settings.text;
    takeOff(settings, { names, page: undefined, glob, wiki });
    if (settings.text !== before) changed.push(file);
  }
  if (!settings || changed.length === 0) return { ...removed, changed };
  const files = new Map([...removed.files, ...overlayOfEdited(wiki.source, [settings])]);
  return { ...removed, files, after: readWiki(repositoryWith(wiki, files), new Report()), changed };
}
