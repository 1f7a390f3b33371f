import { existsSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import { shellWord } from "../shell.js";
import { envForOtherRepository, gitLine, type Repository, reasonOf, tryGit } from "./run.js";

/** Why git cannot read a repository. `isRefusal` is false if there is no git, or `.git` holds no repository. */
export type GitFailure = { readonly reason: string; readonly fix: string; readonly isRefusal: boolean };

/** The checkout around a folder. Git can be run in it unless there is a `failure`. */
export type Checkout = Repository & { readonly failure: GitFailure | null };

/** Null if neither the folder nor one above it has a `.git`. */
export function checkoutAround(folder: string): Checkout | null {
  const top = existsSync(folder) ? nearestTop(realpathSync(folder)) : null;
  if (top === null) return null;
  // Git's messages are matched below, so they must not be translated.
  const repository = { folder, env: { ...envForOtherRepository(), LC_ALL: "C" } };
  const { ok, errorText } = tryGit(repository, ["rev-parse", "--git-dir"]);
  return { ...repository, failure: ok ? null : explain(errorText, top) };
}

function nearestTop(folder: string): string | null {
  if (existsSync(join(folder, ".git"))) return folder;
  return dirname(folder) === folder ? null : nearestTop(dirname(folder));
}

function explain(errorText: string, top: string): GitFailure {
  if (/\bENOENT$/.test(errorText)) return { reason: "git is not installed", fix: "install git", isRefusal: false };
  const fix = errorText.includes("safe.directory")
    ? `run this as the checkout's owner, or trust it with \`git config --global --add safe.directory ${shellWord(top)}\``
    : `mend what \`git status\` reports in ${top}`;
  return { reason: reasonOf(errorText), fix, isRefusal: !errorText.includes("not a git repository") };
}

/** The top folder of the checkout that holds the folder. */
export function topOf(repository: Repository): string {
  return gitLine(repository, ["rev-parse", "--show-toplevel"]);
}

/** Where the folder lies in its repository: "" at the top, else like "content/". */
export function prefixOf(repository: Repository): string {
  return gitLine(repository, ["rev-parse", "--show-prefix"]);
}
