import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { CommandError, quote, Report } from "../base/diagnostic.js";
import { OLD_KEY_NAME, SIGNING_KEY_NAME, secretNameOf } from "../format/auth-manifest.js";
import { EDITING_SECRET_NAME } from "../format/editing-manifest.js";
import { MAIL_SECRET_NAME } from "../format/mail.js";
import { mapOf } from "../model/fields.js";
import { folderSource } from "../system/folder-source.js";
import { prefixOf } from "../system/git/checkout.js";
import { gitLine, tryGitLine } from "../system/git/run.js";
import { packageFile } from "../system/package-files.js";
import { readSettings } from "../wiki/settings.js";

export type CiHost = "github" | "gitlab";

export const GITHUB_DEPLOY_FILE = ".github/workflows/gatefold-deploy.yml";
export const GITLAB_FILE = ".gitlab-ci.yml";
/** For a repository whose own CI file is in use. That one must include it. */
export const GITLAB_INCLUDED_FILE = ".gitlab/gatefold-ci.yml";

/** The template of each file, for a wiki's own repository and for one that it mounts. */
const FILES = {
  github: {
    wiki: {
      ".github/workflows/gatefold-check.yml": "github/gatefold-check.yml",
      ".github/workflows/gatefold-guard.yml": "github/gatefold-guard.yml",
      [GITHUB_DEPLOY_FILE]: "github/gatefold-deploy.yml",
    },
    mount: {
      ".github/workflows/gatefold-guard.yml": "github/mount-guard.yml",
      ".github/workflows/gatefold-publish.yml": "github/mount-publish.yml",
    },
  },
  gitlab: { wiki: { [GITLAB_FILE]: "gitlab/wiki.yml" }, mount: { [GITLAB_FILE]: "gitlab/mount.yml" } },
} as const;

/** A git repository that holds Gatefold, and the commit to run. */
export type PinnedSource = { readonly url: string; readonly commit: string };

type WorkflowRequest = {
  readonly host: CiHost;
  readonly source: PinnedSource;
  readonly branch?: string;
  /** For a mounted repository: the https address of the wiki's own, and this one's folder in it. */
  readonly mounted?: { readonly outer: string; readonly mount: string };
};

type WrittenWorkflows = {
  readonly created: readonly string[];
  readonly kept: readonly string[];
  readonly branch: string;
};

/** Writes the workflows at the top of the repository that holds the folder. A file that exists is kept. */
export function writeWorkflows(folder: string, request: WorkflowRequest): WrittenWorkflows {
  const repository = { folder };
  const top = tryGitLine(repository, ["rev-parse", "--show-toplevel"]);
  if (top === undefined)
    throw new CommandError(
      `${folder} is not in a git repository, so no workflow was written`,
      "run `git init`, then this again",
    );
  const branch = request.branch ?? (gitLine(repository, ["branch", "--show-current"]) || "main");
  const blanks = blanksOf(folder, { ...request, branch });
  const [created, kept]: [string[], string[]] = [[], []];
  for (const [name, template] of Object.entries(FILES[request.host][request.mounted ? "mount" : "wiki"])) {
    const file = join(top, name === GITLAB_FILE && isOthers(join(top, name)) ? GITLAB_INCLUDED_FILE : name);
    (existsSync(file) ? kept : created).push(relative(".", file));
    if (existsSync(file)) continue;
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, fill(template, blanks), { flag: "wx" });
  }
  return { created, kept, branch };
}

function isOthers(gitlabFile: string): boolean {
  return existsSync(gitlabFile) && !/^\.gatefold:/m.test(readFileSync(gitlabFile, "utf8"));
}

/** A name in capitals stands for a value, and any other for some lines. */
type Blanks = Readonly<Record<string, string | readonly string[]>>;

function blanksOf(folder: string, { host, source, branch, mounted }: WorkflowRequest & { branch: string }): Blanks {
  const wiki = prefixOf({ folder }).replace(/\/$/, "") || ".";
  const [outer = "", outerBranch = ""] = mounted?.outer.split(/#(.+)/s) ?? [];
  const names = { WIKI: wiki, OUTER: mounted?.outer ?? "", MOUNT: mounted?.mount ?? "" };
  // GitHub reads `${{` anywhere in a workflow, and a branch's name as a pattern. GitLab expands each `$` in a variable.
  const unsafe = /^[\p{L}\p{N}_][\p{L}\p{N}_./-]*$/u.test(branch)
    ? Object.values(names).find((name) => name.includes(host === "github" ? "${{" : "$"))
    : branch;
  if (unsafe !== undefined)
    throw new CommandError(`a workflow cannot name ${quote(unsafe)}`, "use a name of letters, digits and hyphens");
  return {
    ...names,
    SOURCE: source.url,
    COMMIT: source.commit,
    BRANCH: branch,
    PROJECT: outer.replace(/^https:\/\/[^/]+\/|(\.git)?\/?$/g, ""),
    OUTERBRANCH: outerBranch,
    "trigger-branch": outerBranch ? [`branch: ${JSON.stringify(outerBranch)}`] : [],
    secrets: secretNames(folder).map((name) => `${name}: \${{ secrets.${name} }}`),
  };
}

/** Those of editing and mail are named ahead, so that turning either on needs no change to the workflow. */
function secretNames(folder: string): string[] {
  const { fields } = readSettings(folderSource(folder), new Report());
  const ofProviders = mapOf(fields.providers, new Report()).map(({ key }) => secretNameOf(key));
  const names = [SIGNING_KEY_NAME, OLD_KEY_NAME, EDITING_SECRET_NAME, MAIL_SECRET_NAME, ...ofProviders];
  return [...new Set(names)].filter((name) => /^\w+$/.test(name));
}

/** A blank that is alone on its line may also name another template. Its lines take the blank's indent. */
function fill(template: string, blanks: Blanks): string {
  const text = readFileSync(packageFile(`templates/${template}.in`), "utf8");
  return text.replace(/^( *)__([a-z/-]+)__\n|__([A-Z]+)__/gm, (_, indent: string, part: string, value?: string) => {
    if (value !== undefined) return JSON.stringify(blanks[value]);
    const lines = [blanks[part] ?? fill(part, blanks).trimEnd().split("\n")].flat();
    return lines.map((line) => `${line && indent}${line}\n`).join("");
  });
}
