import { foldName } from "../base/names.js";
import type { FilePath } from "../base/paths.js";
import { baseName, filePath, folderOf, pageExtensionOf } from "../base/paths.js";
import { withinEdits } from "../base/suggest.js";
import { originalOf } from "./copies.js";
import type { Settings } from "./settings.js";

export const RULE_ROLES = ["settings", "users", "acl", "group", "shares", "expect", "moves"] as const;

export type FileRole = (typeof RULE_ROLES)[number] | "theme" | "page" | "attachment" | "comment" | "private";

/** The spellings under which new rule files are written. */
export const SETTINGS_FILE = filePath("gatefold.yml");
export const USERS_FILE = filePath("_users.yml");
export const SHARES_FILE = filePath("_shares.yml");
export const ACL_FILE = filePath("_acl.yml");
export const MOVES_FILE = filePath("_moved.yml");

/** Starts the path of every comment. One on the page `hr/Pay` is `_comments/hr/Pay/ID.md`. */
export const COMMENTS_PREFIX = "_comments/";

/** Matches every name under which the settings are read. */
export const SETTINGS_FILE_PATTERN = /^gatefold\.ya?ml$/i;

const TOP_FILES = { gatefold: "settings", _users: "users", _shares: "shares", _expect: "expect" } as const;

/** The only dot folders that are read. Other tools keep their pictures there, and they hold no pages. */
const ATTACHMENT_FOLDER = /(^|\/)\.(attachments|gitbook\/assets)\//;

/** Whether a path is, or lies in, one of the files and folders that Gatefold keeps at the top. */
export function isOwnPath(path: FilePath): boolean {
  return /^((gatefold|_users|_shares|_expect|_moved)\.ya?ml$|_(groups|theme|comments)(\/|$))/.test(foldName(path));
}

/** Whether the build looks into a folder, given that it looks into those above it. */
export function isReadFolder(folder: FilePath): boolean {
  if (/(^|\/)\.gitbook\/[^/]+$/.test(folder)) return baseName(folder) === "assets";
  return !/^(node_modules$|\.(?!(attachments|gitbook)$))/.test(baseName(folder));
}

/** Whether a path is a dot file, or in a dot folder, in which other tools keep settings or includes. No host acts on them. */
export function isToolDotPath(path: FilePath): boolean {
  return /^([^./][^/]*\/)*\.((vitepress|gitbook)(\/(?!node_modules)[^./][^/]*)*|gitbook\.ya?ml|bookignore|order|pages|(nav|meta)\.ya?ml)$/.test(
    path,
  );
}

/** Whether a path lies in a dot folder that holds attachments. */
export function isInAttachmentFolder(path: FilePath): boolean {
  return ATTACHMENT_FOLDER.test(path);
}

/** The path as if its dot folder of attachments were an ordinary one. */
export function withPlainAttachmentFolder(path: FilePath): string {
  return path.replace(ATTACHMENT_FOLDER, "$1attachments/");
}

/** What a file is in a wiki with these settings: `.mdx` is a page only under `written_for`. */
export function roleIn({ generator }: Pick<Settings, "generator">, path: FilePath): FileRole {
  const isMdx = generator !== null && /\.mdx$/i.test(path);
  const role = roleOf(path);
  return isMdx && role === "attachment" ? roleOf(filePath(path.slice(0, -1))) : role;
}

/** What a file is, by its path alone. A private file is neither read nor published. */
export function roleOf(path: FilePath): FileRole {
  const folded = foldName(path);
  const name = baseName(folded);
  const stem = /^(.*)\.ya?ml$/.exec(name)?.[1];
  if (name.startsWith(".")) return "private";
  if (folded.startsWith("_theme/")) return "theme";
  if (folded.startsWith(COMMENTS_PREFIX)) {
    return /^.+\/[^/]+\.md$/s.test(folded.slice(COMMENTS_PREFIX.length)) ? "comment" : "private";
  }
  if (folded.startsWith("_groups/")) {
    return stem !== undefined && stem !== "_acl" && folderOf(folded) === "_groups" ? "group" : "private";
  }
  if (stem === "_acl") return "acl";
  if (stem === "_moved") return "moves";
  const top = Object.entries(TOP_FILES).find(([known]) => known === stem);
  if (top) return folderOf(path) === "" ? top[1] : "private";
  // Obsidian's canvases and bases name other notes, and may quote them.
  if (isCopyOfRuleFile(name) || /\.(canvas|base)$/.test(name)) return "private";
  if (["", ".mdx"].includes(pageExtensionOf(name))) return "attachment";
  return isInAttachmentFolder(path) ? "private" : "page";
}

/** `_users.yml.bak` holds the same hashes as the real file. */
export function isCopyOfRuleFile(name: string): boolean {
  return /^(#|~\$|(copy|kopie|copie|copia)\b.{1,9} )?(gatefold|_acl|_users|_shares|_expect|_moved)(\b|_(backup|base|local|remote|old)).*\.ya?ml/.test(
    name,
  );
}

const DATA_EXTENSION = /\.(ya?ml|yam|ym|ylm|yaml?l|json5?|toml|txt|conf|cfg|ini)$/;
const OTHER_WORDS_FOR_ACL = ["access", "permissions", "permission", "visibility", "rights", "rules", "private"];

/** The path that the author of a misnamed or misplaced rule file probably meant, if this looks like one. */
export function intendedPath(path: FilePath): string | null {
  const folded = foldName(path);
  const name = baseName(folded);
  const folder = path.slice(0, path.length - baseName(path).length);
  if (folded.startsWith("_groups/")) {
    const isHarmless = name.startsWith(".") || name.endsWith("~") || name === "readme.md";
    return isHarmless ? null : `_groups/${name.split(".")[0]}.yml`;
  }
  const original = originalOf(path)?.path;
  if (original && isRuleRole(roleOf(original))) return original;
  if (withinEdits(name, "_acl.yml", 1) || withinEdits(name, "_acl.yaml", 1)) return `${folder}_acl.yml`;
  if (withinEdits(name, "gatefold.yml", 2)) return "gatefold.yml";
  const isYaml = /\.ya?ml\b/.test(name);
  const parentName = folded.split("/").at(-2) ?? "";
  if (isYaml && parentName.startsWith("_") && withinEdits(parentName, "_groups", 1)) return `_groups/${baseName(path)}`;

  const [, prefix = "", word = "", extension = ""] = /^([._\-\s]*)([^.]*)(.*)$/s.exec(name) ?? [];
  const stem = word.replace(/[\s_-]+(copy|\(?\d+\)?)?[\s\d]*$/, "");
  const isData = isYaml || DATA_EXTENSION.test(extension);
  const isPrefixedData = prefix !== "" && (isData || extension === "");
  if (stem === "acl" && (prefix !== "" || isData || extension === "")) return `${folder}_acl.yml`;
  if ((isYaml || isPrefixedData) && withinEdits(stem, "acl", 1)) return `${folder}_acl.yml`;
  if (isPrefixedData && OTHER_WORDS_FOR_ACL.includes(stem)) return `${folder}_acl.yml`;
  if (name === ".htaccess") return `${folder}_acl.yml`;
  if (isData && withinEdits(stem, "gatefold", 2)) return "gatefold.yml";
  const mayBeTopFile = (prefix.includes("_") && isData) || (isYaml && folder === "");
  const top = ["users", "groups", "shares", "expect"].find((known) => mayBeTopFile && withinEdits(stem, known, 1));
  if (top === undefined) return null;
  return top === "groups" ? "_groups/NAME.yml" : `_${top}.yml`;
}

/** Marks an output or state folder, so that one inside the wiki is never read as part of it. */
export const GENERATED_MARKER = ".gatefold-generated";

/** The wiki's files by role, each list in tree order. */
export type Listing = Readonly<Record<FileRole, FilePath[]>>;

export function isRuleRole(role: FileRole): boolean {
  return (RULE_ROLES as readonly FileRole[]).includes(role);
}

/** Whether a file lies in a folder of templates, from which people start new pages. */
export function isInTemplateFolder(path: FilePath): boolean {
  return /(^|\/)[^/]*templates?\//i.test(path);
}

/** Whether a file's name says that it holds what people write: prose or a table. Backups count as their originals. */
export function isProseFile(path: FilePath): boolean {
  const name = baseName(path).replace(/(~|\.(bak|orig|old))$/i, "");
  return pageExtensionOf(name) !== "" || /\.(te?xt|[ct]sv|rst|adoc|org)$/i.test(name);
}

/** Whether a file's name says that it holds text of any kind that is worth following. Programs are not. */
export function isTextFile(path: FilePath): boolean {
  const isData = /\.(ya?ml|json|toml|ini|conf|env|log|xml|html?|canvas|base)(~|\.\w+)?$/i.test(path);
  return (isProseFile(path) || isData) && !/(^|\/)node_modules\//.test(path);
}
