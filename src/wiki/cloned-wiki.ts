// What a wiki's folder says of where it comes from. A clone may lack these signs, so `init` writes them down as settings.
import { Report } from "../base/diagnostic.js";
import { filePath, TOP } from "../base/paths.js";
import type { LinkStyle } from "../base/url.js";
import { LIMITS } from "../model/limits.js";
import type { Source } from "../model/source.js";
import { readText } from "../model/text.js";

export const GIT_IGNORE_FILE = filePath(".gitignore");
export const VAULT_FOLDER = ".obsidian";

const ORIGIN = /^\s*\[remote "origin"\][^[]*?^\s*url\s*=\s*"?([^\s"]+)/m;
const GITHUB_WIKI = /(?:^|[/@])github\.com(?::\d+)?[:/]([\w.-]+\/[\w.-]+?)\.wiki(?:\.git)?\/?$/i;

/** The address of the GitHub wiki that this folder is a clone of, if it is one. */
export function clonedWikiUrl(source: Source): string | undefined {
  if (!source.list(TOP).some(({ name, kind }) => name === ".git" && kind === "folder")) return undefined;
  try {
    const [, remote = ""] = ORIGIN.exec(new TextDecoder().decode(source.read(filePath(".git/config")))) ?? [];
    const [, repository] = GITHUB_WIKI.exec(remote) ?? [];
    return repository && `https://github.com/${repository}/wiki`;
  } catch {
    // Links to the old address then stay as they were written.
    return undefined;
  }
}

export function hasVaultFolder(source: Source): boolean {
  return source.list(TOP).some(({ name }) => name === VAULT_FOLDER);
}

/** Whether `.gitignore` keeps an `.obsidian` folder out of git, which suggests that this is a clone of a vault. */
export function ignoresVaultFolder(source: Source): boolean {
  if (!source.list(TOP).some(({ name, kind }) => name === GIT_IGNORE_FILE && kind === "file")) return false;
  return /^[*/]*\.obsidian\b/m.test(readText(source, GIT_IGNORE_FILE, LIMITS.settingsBytes, new Report()) ?? "");
}

/** The style of links that the folder points to, if it points to one. */
export function detectedLinks(source: Source): LinkStyle | undefined {
  if (hasVaultFolder(source)) return "obsidian";
  if (clonedWikiUrl(source)) return "github";
  return ignoresVaultFolder(source) ? "obsidian" : undefined;
}

/** A copy that has no remote still shows it by its sidebar or footer. */
export function isGitHubWiki(source: Source): boolean {
  const style = detectedLinks(source);
  return style ? style === "github" : source.list(TOP).some(({ name }) => /^_(sidebar|footer)\.md$/i.test(name));
}
