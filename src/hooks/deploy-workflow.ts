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

export function workflowAround(folder: string): Workflow | undefined {
  const top = tryGitLine({ folder }, ["rev-parse", "--show-toplevel"]);
  if (top === undefined) return undefined;
  const textOf = (file: string): string => (existsSync(join(top, file)) ? readFileSync(join(top, file), "utf8") : "");
  const file = [GITHUB_DEPLOY_FILE, GITLAB_INCLUDED_FILE, GITLAB_FILE].find((each) =>
    textOf(each).includes("gatefold deploy"),
  );
  if (file === undefined) return undefined;
  const isRead = file !== GITLAB_INCLUDED_FILE || textOf(GITLAB_FILE).includes(file);
  const text = textOf(file);
  const [wiki, branch] = ["WIKI", "BRANCH"].map(
    (name) => new RegExp(`^ *${name}: "([^"$\\\\]+)"$`, "m").exec(text)?.[1],
  );
  const host = file === GITHUB_DEPLOY_FILE ? "github" : "gitlab";
  return { host, file, text, isRead, runsAccept: text.includes("gatefold accept"), wiki, branch };
}

/** The same, unless it deploys another wiki. `prefix` is this one's path in the repository, if that is not `folder`. */
export function workflowOfWiki(folder: string, prefix?: string): Workflow | undefined {
  const workflow = workflowAround(folder);
  if (workflow?.wiki === undefined) return workflow;
  return posix.relative(workflow.wiki, prefix ?? prefixOf({ folder })) === "" ? workflow : undefined;
}
