import { existsSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { CommandError, type Diagnostic, Report, WikiError } from "../base/diagnostic.js";
import { foldName } from "../base/names.js";
import { type FilePath, filePath, TOP } from "../base/paths.js";
import type { Progress } from "../base/progress.js";
import { groupNameOf } from "../dialects/common/group-files.js";
import { type Listing, roleOf, SETTINGS_FILE, SETTINGS_FILE_PATTERN, USERS_FILE } from "../model/file-roles.js";
import { withFrontMatter } from "../model/front-matter.js";
import { globFor } from "../model/glob.js";
import { scalar } from "../model/yaml-splice.js";
import { check } from "../publish/build.js";
import { writeAtomically } from "../system/atomic-write.js";
import { errorCode } from "../system/error-code.js";
import { folderSource } from "../system/folder-source.js";
import { clonedWikiUrl, detectedLinks } from "../wiki/cloned-wiki.js";
import { scan } from "../wiki/scan.js";
import { findWikiFiles } from "../wiki/wiki-files.js";
import { DEFAULT_PRESET, type Preset } from "./presets.js";

export type InitResult = {
  /** Empty if the folder was a wiki already. */
  readonly created: readonly FilePath[];
  /** The errors of files that were listed under `ignore`, so that the rest builds. */
  readonly leftOut: readonly Diagnostic[];
  /** Errors that only a person can mend. */
  readonly errors: readonly Diagnostic[];
};

const HOME = `Welcome to your wiki. This page is \`Home.md\`, and every Markdown file beside it is a page too.

\`gatefold.yml\` says who may read and write. A page can have a rule of its own, under \`acl\` in its front matter.
`;

/** Makes a wiki in a new folder, or of the files in an old one. It only ever adds files. */
export async function init(folder: string, chosen: Preset | undefined, progress: Progress): Promise<InitResult> {
  if (existsSync(folder) && !statSync(folder).isDirectory()) {
    throw new CommandError(`${folder} is not a folder`, "name the wiki's folder with --input");
  }
  mkdirSync(folder, { recursive: true });
  const source = folderSource(folder);
  const existing = source.list(TOP).find(({ name }) => SETTINGS_FILE_PATTERN.test(name));
  if (existing && chosen) {
    const fix = "move it away first, or run this in an empty folder and copy the rules from there";
    throw new CommandError(`${join(folder, existing.name)} exists, and a preset never changes it`, fix);
  }
  if (existing) return { created: [], leftOut: [], errors: await errorsIn(folder, progress) };

  const preset = chosen ?? DEFAULT_PRESET;
  const oldUrl = clonedWikiUrl(source);
  const oldUrls = oldUrl ? `# Links to this address stay in the wiki.\nold_urls: [${oldUrl}]\n` : "";
  const style = detectedLinks(source);
  const links = style ? `links: ${style}\n` : "";
  const settings = `title: ${scalar(titleOf(folder))}\n# url: https://wiki.example.com\n${links}${oldUrls}\n${preset.rules}`;
  const files = new Map([
    [SETTINGS_FILE, settings],
    ...missingFiles(scan(findWikiFiles(source, new Report()), new Report()), preset),
  ]);
  const created = [...files].filter(([path, text]) => createFile(join(folder, path), text)).map(([path]) => path);

  const errors = await errorsIn(folder, progress);
  if (errors.length === 0 || !created.includes(SETTINGS_FILE) || !errors.every(canLeaveOut)) {
    return { created, leftOut: [], errors };
  }
  writeAtomically(join(folder, SETTINGS_FILE), settings + ignoreSetting(errors));
  if ((await errorsIn(folder, progress)).length === 0) return { created, leftOut: errors, errors: [] };
  // An ignored page was the parent of a folder, which needs its rules. So nothing is ignored.
  writeAtomically(join(folder, SETTINGS_FILE), settings);
  return { created, leftOut: [], errors };
}

function missingFiles(listing: Listing, { groups, homeFrontMatter }: Preset): Map<FilePath, string> {
  const files = new Map<FilePath, string>();
  if (listing.users.length === 0) files.set(USERS_FILE, "# Who may sign in. `gatefold user add NAME` adds someone.\n");
  const present = listing.group.map((file) => foldName(groupNameOf(file)));
  for (const [name, purpose] of Object.entries(groups)) {
    if (!present.includes(name)) files.set(filePath(`_groups/${name}.yml`), `# ${purpose}\nmembers: []\n`);
  }
  if (listing.page.length === 0)
    files.set(filePath("Home.md"), withFrontMatter(homeFrontMatter ? `${homeFrontMatter}\n` : "", HOME));
  return files;
}

/** False if the file exists. */
function createFile(path: string, text: string): boolean {
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(path, text, { flag: "wx" });
    return true;
  } catch (error) {
    if (errorCode(error) === "EEXIST") return false;
    throw error;
  }
}

function titleOf(folder: string): string {
  const path = resolve(folder);
  return basename(["content", "docs"].includes(basename(path)) ? dirname(path) : path).trim() || "Wiki";
}

export async function errorsIn(folder: string, progress: Progress): Promise<Diagnostic[]> {
  try {
    await check(folder, progress);
    return [];
  } catch (error) {
    if (error instanceof WikiError) return error.diagnostics.filter(({ severity }) => severity === "error");
    throw error;
  }
}

/** Leaving out a page or an attachment publishes less. Leaving out what may be a rule file could publish more. */
function canLeaveOut({ file, code }: Diagnostic): boolean {
  return code !== "near-miss-file" && ["page", "attachment"].includes(roleOf(file));
}

function ignoreSetting(errors: readonly Diagnostic[]): string {
  const globs = new Set(errors.map(({ file }) => globFor(file)));
  const lines = [...globs].map((glob) => `  - ${JSON.stringify(glob)}\n`).join("");
  return `\n# These did not build, so they are not published. Delete a line, and \`gatefold check\` says why.\nignore:\n${lines}`;
}
