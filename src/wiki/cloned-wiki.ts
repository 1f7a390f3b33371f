import { filePath, TOP } from "../base/paths.js";
import type { Source } from "../model/source.js";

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
