import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { CommandError, quote } from "../base/diagnostic.js";
import { prefixOf } from "../system/git/checkout.js";
import { gitLine, tryGitLine } from "../system/git/run.js";
import { packageFile } from "../system/package-files.js";

const WORKFLOWS = ["gatefold-check.yml", "gatefold-guard.yml", "gatefold-deploy.yml"];

/** A git repository that holds Gatefold, and the commit to run. */
export type PinnedSource = { readonly url: string; readonly commit: string };

type WrittenWorkflows = {
  readonly created: readonly string[];
  readonly kept: readonly string[];
  readonly branch: string;
};

/** Writes the workflows at the top of the repository that holds the wiki. A file that exists is kept. */
export function writeWorkflows(
  folder: string,
  { url, commit }: PinnedSource,
  givenBranch: string | undefined,
): WrittenWorkflows {
  const repository = { folder };
  const top = tryGitLine(repository, ["rev-parse", "--show-toplevel"]);
  if (top === undefined)
    throw new CommandError(
      `${folder} is not in a git repository, so no workflow was written`,
      "run `git init`, then this again",
    );
  const branch = givenBranch ?? (gitLine(repository, ["branch", "--show-current"]) || "main");
  const wiki = prefixOf(repository).replace(/\/$/, "") || ".";
  // GitHub reads `${{` anywhere in a workflow, and a branch's name as a pattern.
  const unsafe = wiki.includes("${{") ? wiki : /^[\p{L}\p{N}_][\p{L}\p{N}_./-]*$/u.test(branch) ? undefined : branch;
  if (unsafe !== undefined)
    throw new CommandError(`a workflow cannot name ${quote(unsafe)}`, "use a name of letters, digits and hyphens");

  const values: Readonly<Record<string, string>> = { SOURCE: url, COMMIT: commit, WIKI: wiki, BRANCH: branch };
  const template = (name: string): string => readFileSync(packageFile(`templates/github/${name}.in`), "utf8");
  const target = join(top, ".github/workflows");
  mkdirSync(target, { recursive: true });
  const missing = WORKFLOWS.filter((name) => !existsSync(join(target, name)));
  for (const name of missing) {
    const text = template(name)
      .replaceAll("__INSTALL__\n", () => template("install.yml"))
      .replace(/__([A-Z]+)__/g, (_, key: string) => JSON.stringify(values[key]));
    writeFileSync(join(target, name), text, { flag: "wx" });
  }
  const shown = (name: string): string => relative(".", join(target, name));
  return { created: missing.map(shown), kept: WORKFLOWS.filter((name) => !missing.includes(name)).map(shown), branch };
}
