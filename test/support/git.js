import { execFileSync } from "node:child_process";
import { temporaryFolder, writeFiles } from "./files.js";

/** Keeps the settings of whoever runs the tests out of them. */
export const GIT_ENV = { GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_NOSYSTEM: "1" };

export function git(cwd, args, { by = "root", date } = {}) {
  const env = { ...process.env, ...GIT_ENV };
  for (const role of ["AUTHOR", "COMMITTER"]) {
    Object.assign(env, { [`GIT_${role}_NAME`]: by, [`GIT_${role}_EMAIL`]: `${by}@example.com` });
    if (date) env[`GIT_${role}_DATE`] = date;
  }
  return execFileSync("git", args, { cwd, env, encoding: "utf8", stdio: "pipe" }).trim();
}

/** Writes `{path: content}`, commits everything, and returns the commit's id. */
export function commit(folder, files, { message = "Change", ...who } = {}) {
  writeFiles(files, folder);
  git(folder, ["add", "-A"]);
  git(folder, ["commit", "-q", "--allow-empty", "-m", message], who);
  return git(folder, ["rev-parse", "HEAD"]);
}

/** A new repository on the branch main, whose first commit holds `files`. */
export function repository(files, options) {
  const folder = temporaryFolder();
  git(folder, ["init", "-q", "-b", "main"]);
  commit(folder, files, options);
  return folder;
}
