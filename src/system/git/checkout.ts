import { gitLine, type Repository } from "./run.js";

/** The top folder of the checkout that holds the folder. */
export function topOf(repository: Repository): string {
  return gitLine(repository, ["rev-parse", "--show-toplevel"]);
}

/** Where the folder lies in its repository: "" at the top, else like "content/". */
export function prefixOf(repository: Repository): string {
  return gitLine(repository, ["rev-parse", "--show-prefix"]);
}
