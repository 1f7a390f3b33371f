import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { entryOf } from "../../base/collections.js";
import { type FilePath, filePath, pageExtensionOf } from "../../base/paths.js";
import type { GitHistory, PageVersion } from "../../model/git-history.js";
import { type Repository, readBlobs, tryGitAsync } from "./run.js";

/** In seconds. A commit's author chooses its date, and a later one has no four-digit year. */
const YEAR_10000 = 253_402_300_800;
const LOG = ["log", "--raw", "-z", "--root", "--no-abbrev", "--no-renames", "--full-history", "--date-order"];

/**
 * Every version of every page, from one pass over the log. Outside a repository there are none.
 * `prefix` is for a bare repository, which has no folder to run git in.
 */
export async function readHistory(repository: Repository, revision = "HEAD", prefix = ""): Promise<GitHistory> {
  const run = async (...args: string[]): Promise<string | null> => {
    const result = await tryGitAsync(repository, ["-c", "log.follow=false", ...args]).catch(() => null);
    return result?.ok ? result.output.toString() : null;
  };
  const versions = new Map<FilePath, PageVersion[]>();
  const history: GitHistory = { versions, read: (ids) => readBlobs(repository, ids) };
  const shallowFile = await run("rev-parse", "--git-path", "shallow");
  if (shallowFile === null) return history;
  // A shallow clone's oldest commit seems to add every page, whatever it really changed.
  const path = resolve(repository.folder, shallowFile.trim());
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
  // A repository with no commit yet has no log.
  if (log === null) return history;

  const fields = log.split("\0");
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
  return history;
}

function blobOrNull(id: string): string | null {
  return /^0+$/.test(id) ? null : id;
}
