import { Report, startOf } from "../../base/diagnostic.js";
import { foldName } from "../../base/names.js";
import { baseName, folderOf, inFolder } from "../../base/paths.js";
import { isWebPreferences } from "../../dialects/twiki/settings-reader.js";
import { mapOf, namesOf } from "../../model/fields.js";
import type { Rules } from "../../model/rules.js";
import { type Field, foldKey, toPlain } from "../../model/yaml.js";
import { Snapshot } from "../snapshot.js";
import { type FileChange, isMove } from "../tree-diff.js";
import type { ChangeReview } from "./change-review.js";
import { isProtectedPath } from "./protected-paths.js";
import { RenamedWebs } from "./webs.js";

/** Dotfiles that change nothing, and that tools leave about. */
const HARMLESS = /(^|\/)(\.gitkeep|\.keep|\.DS_Store)$/;
const OBSIDIAN_DATA = /\.(canvas|base)$/i;

const SITE_FILES: Readonly<Partial<Record<FileChange["role"], string>>> = {
  users: "changing the users",
  shares: "changing share links and tokens",
  expect: "changing the assertions about access",
  theme: "changing the theme",
};

/** What it is about a change that only a site admin may do, whatever the dialect. */
export function reservedPart({ base, head }: ChangeReview, { role, from, to }: FileChange): string | undefined {
  const paths = [from, to].filter((path) => path !== null);
  const kinds = [base.tree.get(from ?? "")?.kind, head.tree.get(to ?? "")?.kind];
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
  const isData = paths.every((path) => HARMLESS.test(path) || OBSIDIAN_DATA.test(path));
  return role === "private" && !isData ? "changing a file among the wiki's own" : SITE_FILES[role];
}

/**
 * Judges the files that are neither pages, attachments nor comments. Some dialects let a person change rules that
 * reach pages on which they have no `admin`. The result is the first tree's rules with just those changes made.
 */
export function checkRuleFiles(review: ChangeReview): Rules {
  const { base, head, changes } = review;
  const { dialect } = base.wiki.settings;
  const webs = new RenamedWebs(review);
  const entitled: FileChange[] = [];
  for (const change of changes.all) {
    const reserved = reservedPart(review, change);
    if (reserved) review.requireSiteAdmin(change.file, reserved, "", fixForToolState(change.file));
    else if (change.role === "group") checkGroupFile(review, change);
    else if (change.role === "settings") {
      if (checkSettings(review, change)) entitled.push(change);
    } else if (change.role === "acl" && !webs.explain(change)) checkFolderRules(review, change);

    const page = head.pageAt(change.to) ?? base.pageAt(change.from);
    const isWebs = dialect === "twiki" && (change.role === "acl" || (page && isWebPreferences(page)));
    if (isWebs && !isMove(change)) entitled.push(change);
  }
  checkGroupPages(review);
  if (entitled.length === 0) return review.rules;

  const tree = new Map(base.tree);
  for (const { file } of [...entitled, ...changes.all.filter(({ role }) => role === "group")]) {
    const after = head.tree.get(file);
    if (after) tree.set(file, after);
    else tree.delete(file);
  }
  return Snapshot.of(tree).wiki.rules;
}

/** Editors write these by themselves, so "undo this" would last only until the next save. */
function fixForToolState(file: string): string | undefined {
  const [state] = /\.obsidian\/workspace[^/]*$|\.(trash|idea|vscode)\//.exec(file) ?? [];
  return state && `take it out of your commits, and ask a site admin to have git ignore ${state} and stop tracking it`;
}

function checkFolderRules(review: ChangeReview, { from, to }: FileChange): void {
  for (const file of new Set([from, to].filter((path) => path !== null))) {
    const demand = { at: startOf(file), doing: "changing this folder's rules" };
    if (review.base.wiki.settings.dialect !== "twiki") {
      review.require({ ...demand, on: (right) => review.rules.onFile(file, right), rights: ["admin"] });
      continue;
    }
    const topic = inFolder(folderOf(file), "WebPreferences");
    const rights = review.base.pageNamed(topic) ? (["write"] as const) : (["write", "create"] as const);
    review.require({ ...demand, on: review.page(topic), rights });
  }
}

function checkGroupFile(review: ChangeReview, { file }: FileChange): void {
  const group = review.rules.directory.groups.find(({ at }) => at.file === file);
  if (group?.owners.some((who) => review.actor.principals.has(who)) || hasRole(review, "group")) return;
  const others = [group ? "one of the group's `owners`" : [], describeRole(review, "group") ?? []].flat();
  review.requireSiteAdmin(file, group ? "changing this group" : "adding a group", others.join(" or "));
}

/** Under `lenient`, a group may list one that has no page yet. Making that page would add members to both. */
function checkGroupPages(review: ChangeReview): void {
  const before = new Map(review.rules.directory.groups.map((group) => [group.name, group]));
  for (const { name, members, at } of review.head.wiki.rules.directory.groups) {
    const [old, page] = [before.get(name), review.base.pageAt(at.file)];
    if (!old || !page || review.changes.leadingTo(at.file) || old.members.join() === members.join()) continue;
    const doing = `making or removing a group that ${baseName(page.name)} lists`;
    review.require({ at, doing, on: review.page(page.name), rights: ["write"] });
  }
}

/** Whether they may make this change without being a site admin. */
function checkSettings(review: ChangeReview, { file, from, to }: FileChange): boolean {
  const [before, after] = [settingsIn(review.base), settingsIn(review.head)];
  const changed = [...new Set([...before.keys(), ...after.keys()])].filter((key) => before.get(key) !== after.get(key));
  const roles = changed.map((key) => (key.startsWith("wacko.") ? "defaults" : ROLE_FOR_SETTING[key]));
  const delegated = roles.filter((role) => role !== undefined);
  const isDelegated = from === to && roles.length > 0 && delegated.length === roles.length;
  const missing = delegated.find((role) => !hasRole(review, role));
  if (isDelegated && !missing) return true;
  review.requireSiteAdmin(file, "changing these settings", isDelegated && missing ? describeRole(review, missing) : "");
  return false;
}

type Role = "system" | "acl" | "group" | "defaults";

const ROLE_FOR_SETTING: Readonly<Record<string, Role>> = { "yakibiki.acls": "acl", "yakibiki.roles": "system" };

/** Each setting as written. A dialect's own are listed one by one, like "yakibiki.acls". */
function settingsIn({ wiki }: Snapshot): Map<string, string> {
  const { fields, dialect } = wiki.settings;
  const entry = (key: string, { value }: Field): [string, string] => [key, JSON.stringify(toPlain(value))];
  return new Map(
    Object.entries(fields).flatMap(([key, field]) =>
      key === dialect
        ? mapOf(field, new Report()).map((inner) => entry(`${key}.${foldKey(inner.key)}`, inner))
        : [entry(key, field)],
    ),
  );
}

function hasRole({ base, actor, rules }: ChangeReview, role: Role): boolean {
  const { dialect, fields } = base.wiki.settings;
  if (dialect === "wacko") return [...actor.principals].some((who) => foldName(who) === "group:admins");
  const unreported = new Report();
  const roles = mapOf(fields.yakibiki, unreported).find(({ key }) => foldKey(key) === "roles");
  return mapOf(roles, unreported)
    .filter(({ key }) => rules.directory.user(key)?.name === actor.user)
    .flatMap((holder) => namesOf(holder, unreported))
    .some(({ text }) => ["system", role].includes(foldName(text)));
}

function describeRole({ base }: ChangeReview, role: Role): string | undefined {
  const { dialect } = base.wiki.settings;
  if (dialect === "wacko") return "a member of Admins";
  return dialect === "yakibiki" ? `someone with the role \`${role}\`` : undefined;
}
