import { join } from "node:path";
import { temporaryFolder } from "./files.js";
import { commit, git, repository } from "./git.js";

/** A bare repository that holds `files`, and a clone of it. `push` commits more on top of whatever is there by then. */
export function remote(files, options) {
  const clone = repository(files, options);
  const address = join(temporaryFolder(), "remote.git");
  git(clone, ["clone", "-q", "--bare", ".", address]);
  git(clone, ["remote", "add", "origin", address]);
  const push = (more, who) => {
    git(clone, ["pull", "-q", "--ff-only", "origin", "main"]);
    const id = commit(clone, more, who);
    git(clone, ["push", "-q", "origin", "main"]);
    return id;
  };
  return { address, clone, push };
}

/** Every object that a repository holds, reachable or not, as text. */
export function everythingIn(folder) {
  return git(folder, ["cat-file", "--batch-all-objects", "--batch"]);
}
