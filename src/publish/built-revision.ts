import type { Revision } from "../format/auth-manifest.js";
import { tryGit } from "../system/git/run.js";
import type { WikiModel } from "../wiki/wiki.js";

/** The commit that a wiki's folder is checked out at. Null outside git, and where git tracks nothing in the folder. */
export function builtRevision(folder: string, { pages, paths }: WikiModel): Revision | null {
  const gitOutput = (...args: string[]): string | null => {
    const { ok, output } = tryGit({ folder }, ["--no-optional-locks", ...args]);
    return ok ? output.toString() : null;
  };
  const commit = gitOutput("rev-parse", "--verify", "-q", "HEAD")?.trim();
  const listed = commit && gitOutput("ls-files", "-z");
  if (!commit || !listed) return null;
  // Status does not show a page that .gitignore hides, but the build publishes it.
  const tracked = new Set(listed.normalize("NFC").split("\0"));
  const hasUntracked = pages.some(({ file }) => !tracked.has(paths.inRepository(file).normalize("NFC")));
  return {
    commit,
    uncommitted: hasUntracked || gitOutput("status", "--porcelain", "--untracked-files=normal", "--", ".") !== "",
  };
}
