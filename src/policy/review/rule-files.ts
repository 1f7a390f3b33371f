import { anyoneOf } from "../../acl/guard.js";
import { Report, startOf } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import { baseName } from "../../base/paths.js";
import { RIGHT_FOR } from "../../format/actions.js";
import { isFolderRulesPage } from "../../model/dialect.js";
import { mapOf } from "../../model/fields.js";
import { withPlainAttachmentFolder } from "../../model/file-roles.js";
import type { Rules } from "../../model/rules.js";
import { type Field, foldKey, toPlain } from "../../model/yaml.js";
import { needsOfFolderRules } from "../../wiki/folder-rules.js";
import { Snapshot } from "../snapshot.js";
import { type FileChange, isMove } from "../tree-diff.js";
import type { ChangeReview } from "./change-review.js";
import { FolderRenames } from "./folder-renames.js";
import { sharesOnlyFollowMoves } from "./moves.js";
import { isProtectedPath } from "./protected-paths.js";
import { isOfToolSettings } from "./tool-settings.js";

/** Dotfiles that tools create, and that nothing acts on. */
const HARMLESS = /(^|\/)(\.gitkeep|\.keep|\.DS_Store)$/;
const OBSIDIAN_DATA = /\.(canvas|base)$/i;

const SITE_FILES: Readonly<Partial<Record<FileChange["role"], string>>> = {
  users: "changing the users",
  shares: "changing share links and tokens",
  expect: "changing the assertions about access",
  theme: "changing the theme",
};

/** If only a site admin may make this change, in any dialect, describes the part of it that needs one. */
export function siteAdminReason(review: ChangeReview, change: FileChange): string | undefined {
  if (isOfToolSettings(review, change)) return undefined;
  const [{ base, head }, { role, from, to }] = [review, change];
  // What GitBook's pages include is text, and `checkIncludedFiles` judges it.
  const withPlainIncludes = (path: string): string =>
    base.wiki.settings.generator === "gitbook"
      ? path.replace(/(^|\/)\.gitbook\/includes\/(?=.*\.md$)/, "$1includes/")
      : path;
  const paths = [from, to]
    .filter((path) => path !== null)
    .map(withPlainAttachmentFolder)
    .map(withPlainIncludes);
  const kinds = [from && base.tree.get(from)?.kind, to && head.tree.get(to)?.kind];
  if (kinds.includes("symlink")) return "changing a symlink, or what it points at,";
  if (kinds.includes("other")) return "changing a submodule";
  if (paths.some((path) => /[\\\p{Cc}\ufffd]|^\/|\/\//u.test(path))) {
    return "a file name with a backslash, a control character or bytes that are not UTF-8";
  }
  if (paths.some((path) => /(^|\/)(\.|node_modules(\/|$))/.test(path.replace(HARMLESS, "")))) {
    return "changing a file that git, the host or an editor may act on";
  }
  // The wiki's top may be the repository's too.
  if (paths.some((path) => !HARMLESS.test(path) && isProtectedPath(path)))
    return "changing a file that the host or the build acts on";
  if (role === "shares" && sharesOnlyFollowMoves(review)) return undefined;
  const isData = paths.every((path) => HARMLESS.test(path) || OBSIDIAN_DATA.test(path));
  return role === "private" && !isData ? "changing a file among the wiki's own" : SITE_FILES[role];
}

/**
 * Checks the files that are neither pages, attachments nor comments, and returns the baseline that later checks compare
 * the new rules with. That is the first tree's rules, plus any change to them that the dialect lets this person make
 * without `admin` on the pages that it affects.
 */
export function checkRuleFiles(review: ChangeReview): Rules {
  const { base, head, changes } = review;
  const { dialect } = base.wiki.settings;
  const folderRenames = new FolderRenames(review);
  const delegated: FileChange[] = [];
  for (const change of changes.all) {
    const reserved = siteAdminReason(review, change);
    if (reserved) review.requireSiteAdmin(change.file, reserved, "", { fix: fixForToolState(change.file) });
    else if (change.role === "group") checkGroupFile(review, change);
    else if (change.role === "settings") {
      if (checkSettings(review, change)) delegated.push(change);
    } else if (change.role === "acl" && !folderRenames.rightsFor(change)) checkFolderRules(review, change);

    const page = head.pageAt(change.to) ?? base.pageAt(change.from);
    const isFolderRules = change.role === "acl" || (page && isFolderRulesPage(page, dialect));
    // Where a page can hold a folder's rules, whoever may edit that page decides them.
    if (dialect.folderRulesPage !== null && isFolderRules && !isMove(change)) delegated.push(change);
  }
  checkGroupPages(review);
  if (delegated.length === 0) return review.rules;

  const files = [...delegated, ...changes.all.filter(({ role }) => role === "group")].map(({ file }) => file);
  const overlay = new Map(files.map((file) => [file, head.tree.get(file) ?? null]));
  return Snapshot.of(base.storedWith(overlay)).wiki.rules;
}

/** Editors write these by themselves, so "undo this" would last only until the next save. */
function fixForToolState(file: FilePath): string | undefined {
  const [state] = /\.obsidian\/workspace[^/]*$|\.(trash|idea|vscode)\//.exec(file) ?? [];
  return state && `take it out of your commits, and ask a site admin to have git ignore ${state} and stop tracking it`;
}

function checkFolderRules(review: ChangeReview, { from, to }: FileChange): void {
  for (const file of new Set([from, to].filter((path) => path !== null))) {
    const needs = needsOfFolderRules(review.base.wiki, file, (name) => review.base.pageNamed(name) !== undefined);
    review.require({
      at: startOf(file),
      doing: "changing this folder's rules",
      attempt: { kind: "folder_rules" },
      ...needs,
    });
  }
}

function checkGroupFile(review: ChangeReview, { file }: FileChange): void {
  const group = review.rules.directory.groups.find(({ at }) => at.file === file);
  const delegation = review.rules.delegations.groups;
  if (review.passes(anyoneOf(group?.owners ?? [])) || (delegation && review.passes(delegation.guard))) return;
  const others = [group ? "one of the group's `owners`" : [], delegation?.holder ?? []].flat();
  review.requireSiteAdmin(file, group ? "changing this group" : "adding a group", others.join(" or "), {
    attempt: { kind: "group" },
  });
}

/** Under `lenient`, a group may list one that has no page yet. Making that page would add members to both. */
function checkGroupPages(review: ChangeReview): void {
  const before = new Map(review.rules.directory.groups.map((group) => [group.name, group]));
  for (const { name, members, at } of review.head.wiki.rules.directory.groups) {
    const [old, page] = [before.get(name), review.base.pageAt(at.file)];
    if (!old || !page || review.changes.leadingTo(at.file) || old.members.join() === members.join()) continue;
    const doing = `making or removing a group that ${baseName(page.name)} lists`;
    review.require({ at, doing, attempt: { kind: "group" }, on: review.page(page.name), rights: [RIGHT_FOR.edit] });
  }
}

/** True if the dialect delegates each changed setting to the actor. Otherwise the change needs a site admin. */
function checkSettings(review: ChangeReview, { file, from, to }: FileChange): boolean {
  const [before, after] = [settingsIn(review.base), settingsIn(review.head)];
  const changed = [...new Set([...before.keys(), ...after.keys()])].filter((key) => before.get(key) !== after.get(key));
  const prefix = `${review.base.wiki.settings.dialect.name}.`;
  const delegations = changed.flatMap(
    (key) => (key.startsWith(prefix) && review.rules.delegations.setting(key.slice(prefix.length))) || [],
  );
  const isDelegated = from === to && changed.length > 0 && delegations.length === changed.length;
  const missing = delegations.find(({ guard }) => !review.passes(guard));
  if (isDelegated && !missing) return true;
  review.requireSiteAdmin(file, "changing these settings", isDelegated ? missing?.holder : "");
  return false;
}

/** Each setting as written. A dialect's own are listed one by one, like "yakibiki.acls". */
function settingsIn({ wiki }: Snapshot): Map<string, string> {
  const { fields, dialect } = wiki.settings;
  const entry = (key: string, { value }: Field): [string, string] => [key, JSON.stringify(toPlain(value))];
  return new Map(
    Object.entries(fields).flatMap(([key, field]) =>
      key === dialect.name
        ? mapOf(field, new Report()).map((inner) => entry(`${key}.${foldKey(inner.key)}`, inner))
        : [entry(key, field)],
    ),
  );
}
