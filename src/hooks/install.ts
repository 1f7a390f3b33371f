import { chmodSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { CommandError, quote } from "../base/diagnostic.js";
import { Snapshot } from "../policy/snapshot.js";
import { writeAtomically } from "../system/atomic-write.js";
import { commitAt } from "../system/git/revision.js";
import { gitLine, type Repository, tryGit } from "../system/git/run.js";
import { packageFile } from "../system/package-files.js";
import { shellWord } from "../system/shell.js";
import { type HookOptions, wikiRepositoryAt } from "./pre-receive.js";
import { HOSTS, type HostName } from "./pusher.js";

const MARKER = "# Written by `gatefold hook`, which may replace it.";

const GITLAB_SSH_WARNING =
  "Over SSH, GitLab tells a hook only a user name, and for a deploy key that of whoever added it. " +
  "Keep deploy keys read-only, and see that each name in _users.yml is the same person's at GitLab.";

/** It names Node and Gatefold by their full paths: a server gives its hooks hardly any PATH. */
export function hookScript(host: HostName, options: HookOptions): string {
  const { branch, input, outer, mount, editor, bootstrap, trusted, openBranches } = options;
  const flags = Object.entries({
    host,
    branch,
    input,
    outer,
    mount,
    editor,
    bootstrap,
    trusted,
    "open-branches": openBranches,
  }).flatMap(([name, value]) => (typeof value === "string" ? [`--${name}=${value}`] : value ? [`--${name}`] : []));
  const command = [process.execPath, packageFile("bin/gatefold.js"), "hook", "run", ...flags];
  return `#!/bin/sh\n${MARKER}\nexec ${command.map(shellWord).join(" ")}\n`;
}

type InstalledHook = { readonly file: string; readonly branch: string; readonly warnings: readonly string[] };

export function installHook(
  folder: string,
  host: HostName,
  given: Omit<HookOptions, "branch"> & { readonly branch?: string },
): InstalledHook {
  const repository = { folder };
  const query = (...args: string[]): string => gitLine(repository, args);
  if (!existsSync(folder) || query("rev-parse", "--is-bare-repository") !== "true") {
    throw new CommandError(
      `${folder} is not a bare repository`,
      "run this on the server, and name the repository that people push to",
    );
  }
  const options = { ...given, branch: given.branch ?? query("symbolic-ref", "HEAD").replace(/^refs\/heads\//, "") };
  const warnings = [...checkRules(repository, options), ...(host === "gitlab" ? [GITLAB_SSH_WARNING] : [])];
  const place = HOSTS[host].hook;
  const file =
    place === null
      ? resolve(folder, query("rev-parse", "--git-path", "hooks/pre-receive"))
      : resolve(query("rev-parse", "--absolute-git-dir"), place);
  if (existsSync(file) && !readFileSync(file, "utf8").includes(MARKER)) {
    throw new CommandError(
      `${file} exists, and is not Gatefold's`,
      "have it run the command that `gatefold hook print` shows, with the same input",
    );
  }
  mkdirSync(dirname(file), { recursive: true });
  writeAtomically(file, hookScript(host, options));
  chmodSync(file, 0o755);
  return { file, branch: options.branch, warnings };
}

/** Throws if the hook would lock everyone out. Returns warnings. */
function checkRules(repository: Repository, options: HookOptions): string[] {
  const { branch, bootstrap, editor } = options;
  if (!tryGit(repository, ["check-ref-format", `refs/heads/${branch}`]).ok) {
    throw new CommandError(
      `${quote(branch)} cannot be the name of a branch`,
      "name the published branch with --branch",
    );
  }
  const tip = commitAt(repository, `refs/heads/${branch}`);
  if (tip === undefined) {
    if (bootstrap !== undefined) return [];
    const fix = "push the wiki first, name its branch with --branch, or say who will push it with --bootstrap NAME";
    throw new CommandError(`there is no branch ${quote(branch)}, and so no rules to judge by`, fix);
  }
  const { wiki, ruleErrors } = Snapshot.of(wikiRepositoryAt(repository, options, tip).filesAt(tip));
  const { admins, directory } = wiki.rules;
  return [
    ruleErrors.length > 0 ? `${branch} has errors, so only a site admin can push until they are mended.` : [],
    admins.length === 0 && bootstrap === undefined
      ? "gatefold.yml names no `admins`, so nobody can change settings or users. Use --bootstrap NAME to add one."
      : [],
    editor !== undefined && !directory.user(editor)
      ? `The editor's account, ${quote(editor)}, is not in _users.yml yet.`
      : [],
  ].flat();
}
