import { Report, startOf } from "../../base/diagnostic.js";
import { foldName } from "../../base/names.js";
import { baseName, folderOf, inFolder } from "../../base/paths.js";
import { isWebPreferences } from "../../dialects/twiki/settings-reader.js";
import { mapOf, namesOf } from "../../model/fields.js";
import type { Rules } from "../../model/rules.js";
import { type Field, foldKey, toPlain } from "../../model/yaml.js";
import { Snapshot } from "../snapshot.js";
import { type Change, isMove } from "../tree-diff.js";
import type { Hearing } from "./change-review.js";
import { isMachinery } from "./protected-paths.js";
import { RenamedWebs } from "./webs.js";

/** Dotfiles that change nothing, and that tools leave about. */
const HARMLESS = /(^|\/)(\.gitkeep|\.keep|\.DS_Store)$/;
const OBSIDIAN_DATA = /\.(canvas|base)$/i;

const SITE_FILES: Readonly<Partial<Record<Change["role"], string>>> = {
  users: "changing the users",
  shares: "changing share links and tokens",
  expect: "changing the assertions about access",
  theme: "changing the theme",
};

/** What it is about a change that only a site admin may do, whatever the dialect. */
export function reservedPart({ base, head }: Hearing, { role, from, to }: Change): string | undefined {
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
  if (paths.some((path) => !HARMLESS.test(path) && isMachinery(path)))
    return "changing a file that the host or the build acts on";
  const isData = paths.every((path) => HARMLESS.test(path) || OBSIDIAN_DATA.test(path));
  return role === "private" && !isData ? "changing a file among the wiki's own" : SITE_FILES[role];
}

/**
 * Judges the files that are neither pages, attachments nor comments. Some dialects let a person change rules that
 * reach pages on which they have no `admin`. The result is the first tree's rules with just those changes made.
 */
export function checkRuleFiles(hearing: Hearing): Rules {
  const { base, head, changes } = hearing;
  const { dialect } = base.wiki.settings;
  const webs = new RenamedWebs(hearing);
  const entitled: Change[] = [];
  for (const change of changes.all) {
    const reserved = reservedPart(hearing, change);
    if (reserved) hearing.demandSiteAdmin(change.file, reserved, "", fixForToolState(change.file));
    else if (change.role === "group") checkGroupFile(hearing, change);
    else if (change.role === "settings") {
      if (checkSettings(hearing, change)) entitled.push(change);
    } else if (change.role === "acl" && !webs.explain(change)) checkFolderRules(hearing, change);

    const page = head.pageAt(change.to) ?? base.pageAt(change.from);
    const isWebs = dialect === "twiki" && (change.role === "acl" || (page && isWebPreferences(page)));
    if (isWebs && !isMove(change)) entitled.push(change);
  }
  checkGroupPages(hearing);
  if (entitled.length === 0) return hearing.rules;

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

function checkFolderRules(hearing: Hearing, { from, to }: Change): void {
  for (const file of new Set([from, to].filter((path) => path !== null))) {
    const demand = { at: startOf(file), doing: "changing this folder's rules" };
    if (hearing.base.wiki.settings.dialect !== "twiki") {
      hearing.demand({ ...demand, on: (right) => hearing.rules.onFile(file, right), rights: ["admin"] });
      continue;
    }
    const topic = inFolder(folderOf(file), "WebPreferences");
    const rights = hearing.base.pageNamed(topic) ? (["write"] as const) : (["write", "create"] as const);
    hearing.demand({ ...demand, on: hearing.page(topic), rights });
  }
}

function checkGroupFile(hearing: Hearing, { file }: Change): void {
  const group = hearing.rules.directory.groups.find(({ at }) => at.file === file);
  if (group?.owners.some((who) => hearing.actor.principals.has(who)) || hasRole(hearing, "group")) return;
  const others = [group ? "one of the group's `owners`" : [], describeRole(hearing, "group") ?? []].flat();
  hearing.demandSiteAdmin(file, group ? "changing this group" : "adding a group", others.join(" or "));
}

/** Under `lenient`, a group may list one that has no page yet. Making that page would add members to both. */
function checkGroupPages(hearing: Hearing): void {
  const before = new Map(hearing.rules.directory.groups.map((group) => [group.name, group]));
  for (const { name, members, at } of hearing.head.wiki.rules.directory.groups) {
    const [old, page] = [before.get(name), hearing.base.pageAt(at.file)];
    if (!old || !page || hearing.changes.leadingTo(at.file) || old.members.join() === members.join()) continue;
    const doing = `making or removing a group that ${baseName(page.name)} lists`;
    hearing.demand({ at, doing, on: hearing.page(page.name), rights: ["write"] });
  }
}

/** Whether they may make this change without being a site admin. */
function checkSettings(hearing: Hearing, { file, from, to }: Change): boolean {
  const [before, after] = [settingsIn(hearing.base), settingsIn(hearing.head)];
  const changed = [...new Set([...before.keys(), ...after.keys()])].filter((key) => before.get(key) !== after.get(key));
  const roles = changed.map((key) => (key.startsWith("wacko.") ? "defaults" : ROLE_FOR_SETTING[key]));
  const delegated = roles.filter((role) => role !== undefined);
  const isDelegated = from === to && roles.length > 0 && delegated.length === roles.length;
  const missing = delegated.find((role) => !hasRole(hearing, role));
  if (isDelegated && !missing) return true;
  hearing.demandSiteAdmin(
    file,
    "changing these settings",
    isDelegated && missing ? describeRole(hearing, missing) : "",
  );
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

function hasRole({ base, actor, rules }: Hearing, role: Role): boolean {
  const { dialect, fields } = base.wiki.settings;
  if (dialect === "wacko") return [...actor.principals].some((who) => foldName(who) === "group:admins");
  const unreported = new Report();
  const roles = mapOf(fields.yakibiki, unreported).find(({ key }) => foldKey(key) === "roles");
  return mapOf(roles, unreported)
    .filter(({ key }) => rules.directory.user(key)?.name === actor.user)
    .flatMap((holder) => namesOf(holder, unreported))
    .some(({ text }) => ["system", role].includes(foldName(text)));
}

function describeRole({ base }: Hearing, role: Role): string | undefined {
  const { dialect } = base.wiki.settings;
  if (dialect === "wacko") return "a member of Admins";
  return dialect === "yakibiki" ? `someone with the role \`${role}\`` : undefined;
}
