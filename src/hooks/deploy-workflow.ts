import { existsSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { prefixOf } from "../system/git/checkout.js";
import { tryGitLine } from "../system/git/run.js";
import { type CiHost, GITHUB_DEPLOY_FILE, GITLAB_FILE, GITLAB_INCLUDED_FILE } from "./workflows.js";

/** The file that deploys the wiki, and whether the host will read it. */
export type Workflow = {
  readonly host: CiHost;
  readonly file: string;
  readonly text: string;
  readonly isRead: boolean;
  /** Those that the first release wrote do not. */
  readonly runsAccept: boolean;
  /** The folder and the branch that it publishes, unless the file has been rewritten. */
  readonly wiki: string | undefined;
  readonly branch: string | undefined;
};

const FILES_BY_HOST = [[GITHUB_DEPLOY_FILE], [GITLAB_INCLUDED_FILE, GITLAB_FILE]];

/** At most one for each host. */
export function workflowsAround(folder: string): Workflow[] {
  const top = tryGitLine({ folder }, ["rev-parse", "--show-toplevel"]);
  if (top === undefined) return [];
  const textOf = (file: string): string => (existsSync(join(top, file)) ? readFileSync(join(top, file), "utf8") : "");
  const files = FILES_BY_HOST.flatMap((each) => each.find((file) => textOf(file).includes("gatefold deploy")) ?? []);
  return files.map((file) => {
    const isRead = file !== GITLAB_INCLUDED_FILE || textOf(GITLAB_FILE).includes(file);
    const text = textOf(file);
    const [wiki, branch] = ["WIKI", "BRANCH"].map(
      (name) => new RegExp(`^ *${name}: "([^"$\\\\]+)"$`, "m").exec(text)?.[1],
    );
    const host = file === GITHUB_DEPLOY_FILE ? "github" : "gitlab";
    return { host, file, text, isRead, runsAccept: text.includes("gatefold accept"), wiki, branch };
  });
}

/** The first that does not deploy another wiki. `prefix` is this one's path in the repository, if that is not `folder`. */
export function workflowOfWiki(folder: string, prefix?: string): Workflow | undefined {
  return workflowsAround(folder).find(
    ({ wiki }) => wiki === undefined || posix.relative(wiki, prefix ?? prefixOf({ folder })) === "",
  );
}
