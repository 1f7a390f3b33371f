import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { entryOf } from "../../base/collections.js";
import { type FilePath, filePath, pageExtensionOf } from "../../base/paths.js";
import { type GitHistory, NO_HISTORY, type PageVersion } from "../../model/git-history.js";
import { checkoutAround } from "./checkout.js";
import { type GitResult, type Repository, readBlobs, reasonOf, tryGitAsync } from "./run.js";

/** In seconds. A commit's author chooses its date, and a later one has no four-digit year. */
const YEAR_10000 = 253_402_300_800;
const LOG = ["log", "--raw", "-z", "--root", "--no-abbrev", "--no-renames", "--full-history", "--date-order"];

/** The history of a folder on disk. Outside a checkout, and before the first commit, there is none. */
export async function folderHistory(folder: string): Promise<GitHistory> {
  const checkout = checkoutAround(folder);
  if (checkout?.failure) return { ...NO_HISTORY, failure: checkout.failure };
  // GIT_DIR can name a repository whose files lie elsewhere.
  if (!checkout) return process.env.GIT_DIR ? readHistory({ folder }) : NO_HISTORY;
  const { errorText } = await tryGitAsync(checkout, ["log", "--max-count=0"]);
  return errorText.includes("does not have any commits yet") ? NO_HISTORY : readHistory(checkout);
}

/** Every version of every page, from one pass over the log. `prefix` is for a bare repository, which has no folder to run git in. */
export async function readHistory(repository: Repository, revision = "HEAD", prefix = ""): Promise<GitHistory> {
  const run = (...args: string[]): Promise<GitResult> => tryGitAsync(repository, ["-c", "log.follow=false", ...args]);
  const failed = ({ errorText }: GitResult): GitHistory => {
    const fix = `run \`git fsck\` in ${repository.folder}, or clone the repository again`;
    return { ...NO_HISTORY, failure: { reason: reasonOf(errorText), fix } };
  };
  const shallowFile = await run("rev-parse", "--git-path", "shallow");
  if (!shallowFile.ok) return failed(shallowFile);
  // A shallow clone's oldest commit seems to add every page, whatever it really changed.
  const path = resolve(repository.folder, shallowFile.output.toString().trim());
  const shallowCommits = new Set(existsSync(path) ? readFileSync(path, "utf8").split("\n") : []);
  const log = await run(
    ...LOG,
    prefix ? `--relative=${prefix}` : "--relative",
    "--encoding=UTF-8",
    "--format=%H %at %aN",
    "--end-of-options",
    revision,
    "--",
    prefix ? `:(literal)${prefix}` : ".",
  );
  if (!log.ok) return failed(log);

  const versions = new Map<FilePath, PageVersion[]>();
  const fields = log.output.toString().split("\0");
  let current = { commit: "", time: 0, author: "", order: 0 };
  for (let index = 0; index < fields.length; index++) {
    const field = entryOf(fields, index);
    // A field is a commit's header, or a file's modes and ids with its path in the next field.
    const [, before, after] = /^\n?:\d+ \d+ (\w+) (\w+) /.exec(field) ?? [];
    if (before === undefined || after === undefined) {
      const [, commit = "", time, author = ""] = /^\n?(\w+) (\d*) (.*)$/s.exec(field) ?? [];
      current = { commit, time: Math.min(Number(time) || 0, YEAR_10000 - 1), author, order: index };
      continue;
    }
    const file = filePath(entryOf(fields, ++index));
    if (pageExtensionOf(file) === "" || shallowCommits.has(current.commit)) continue;
    const list = versions.get(file) ?? [];
    list.push({ ...current, before: blobOrNull(before), after: blobOrNull(after) });
    versions.set(file, list);
  }
  return { versions, read: (ids) => readBlobs(repository, ids) };
}

function blobOrNull(id: string): string | null {
  return /^0+$/.test(id) ? null : id;
}
