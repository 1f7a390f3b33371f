import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pageExtensionOf } from "../../base/paths.js";
import type { GitHistory, PageVersion } from "../../model/git-history.js";
import { type Repository, readBlobs, tryGitAsync } from "./run.js";

/** The start of the year 10000. Whoever commits chooses the date, and it must be one that can be written. */
const END_OF_TIME = 253_402_300_800;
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
  const versions = new Map<string, PageVersion[]>();
  const past: GitHistory = { versions, read: (ids) => readBlobs(repository, ids) };
  const shallowFile = await run("rev-parse", "--git-path", "shallow");
  if (shallowFile === null) return past;
  // A shallow clone's oldest commit seems to add every page, whatever it really changed.
  const path = resolve(repository.folder, shallowFile.trim());
  const cutOff = new Set(existsSync(path) ? readFileSync(path, "utf8").split("\n") : []);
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
  if (log === null) return past;

  const fields = log.split("\0");
  let made = { commit: "", time: 0, author: "", order: 0 };
  for (let index = 0; index < fields.length; index++) {
    const field = fields[index] ?? "";
    const [, before, after] = /^\n?:\d+ \d+ (\w+) (\w+) /.exec(field) ?? [];
    if (before === undefined || after === undefined) {
      const [, commit = "", time, author = ""] = /^\n?(\w+) (\d*) (.*)$/s.exec(field) ?? [];
      made = { commit, time: Math.min(Number(time) || 0, END_OF_TIME - 1), author, order: index };
      continue;
    }
    const file = fields[++index] ?? "";
    if (pageExtensionOf(file) === "" || cutOff.has(made.commit)) continue;
    const list = versions.get(file) ?? [];
    list.push({ ...made, before: blobOrNull(before), after: blobOrNull(after) });
    versions.set(file, list);
  }
  return past;
}

function blobOrNull(id: string): string | null {
  return /^0+$/.test(id) ? null : id;
}
