import { existsSync, mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CommandError, type Diagnostic, Report, WikiError } from "../base/diagnostic.js";
import { foldName } from "../base/names.js";
import { type FilePath, filePath, TOP } from "../base/paths.js";
import type { Progress } from "../base/progress.js";
import { groupNameOf } from "../dialects/common/group-files.js";
import { type Listing, roleOf, SETTINGS_FILE, SETTINGS_FILE_PATTERN, USERS_FILE } from "../model/file-roles.js";
import { withFrontMatter } from "../model/front-matter.js";
import { globFor } from "../model/glob.js";
import { isOutside } from "../model/path-map.js";
import { check } from "../publish/build.js";
import { writeAtomically } from "../system/atomic-write.js";
import { errorCode } from "../system/error-code.js";
import { folderSource } from "../system/folder-source.js";
import { scan } from "../wiki/scan.js";
import type { FoundSite } from "../wiki/written-for/find-sites.js";
import { chooseSites, type SiteChoice, siteAbove } from "./choose-site.js";
import { DEFAULT_PRESET, type Preset } from "./presets.js";
import { detectedSettings, filesUnder } from "./settings-text.js";
import { type Survey, surveyOf } from "./survey.js";

export type InitResult = {
  /** Empty if the folder was a wiki already. */
  readonly created: readonly FilePath[];
  /** The errors of files that were listed under `ignore`, so that the rest builds. */
  readonly leftOut: readonly Diagnostic[];
  /** Errors that only a person can mend. */
  readonly errors: readonly Diagnostic[];
  /** Settings that are likely, but that only a person can confirm. */
  readonly proposals: readonly Diagnostic[];
  /** Null unless the wiki is a site that was written for another tool. */
  readonly survey: Survey | null;
  /** Those that were found and not adopted. */
  readonly otherSites: readonly FoundSite[];
  readonly siteAbove: ReturnType<typeof siteAbove>;
};

export type InitOptions = SiteChoice & { readonly preset?: Preset | undefined };

const HOME = `Welcome to your wiki. This page is \`Home.md\`, and every Markdown file beside it is a page too.

\`gatefold.yml\` says who may read and write. A page can have a rule of its own, under \`acl\` in its front matter.
`;

type Adoption = Pick<InitResult, "created" | "leftOut"> & { readonly diagnostics: readonly Diagnostic[] };

/** Makes a wiki in a new folder, or of the files in an old one. It only ever adds files. */
export async function init(folder: string, options: InitOptions, progress: Progress): Promise<InitResult> {
  if (existsSync(folder) && !statSync(folder).isDirectory()) {
    throw new CommandError(`${folder} is not a folder`, "name the wiki's folder with --input");
  }
  mkdirSync(folder, { recursive: true });
  const source = folderSource(folder);
  const existing = source.list(TOP).find(({ name }) => SETTINGS_FILE_PATTERN.test(name));
  if (existing && options.preset) {
    const fix = "move it away first, or run this in an empty folder and copy the rules from there";
    throw new CommandError(`${join(folder, existing.name)} exists, and a preset never changes it`, fix);
  }
  if (existing && (options.writtenFor ?? options.site) !== undefined) {
    throw new CommandError(
      `${join(folder, existing.name)} exists, and init keeps it`,
      "write `written_for` and `site` in it",
    );
  }
  const [site, ...otherSites] = existing ? [] : chooseSites(folder, options);
  const { diagnostics, ...made }: Adoption = existing
    ? { created: [], leftOut: [], diagnostics: await diagnosticsIn(folder, progress) }
    : await adopt(folder, site, options.preset ?? DEFAULT_PRESET, progress);
  return {
    ...made,
    errors: errorsAmong(diagnostics),
    proposals: diagnostics.filter(({ code }) => code === "old-address"),
    survey: surveyOf(folderSource(folder), diagnostics),
    otherSites,
    siteAbove: existing || site || options.writtenFor ? undefined : siteAbove(folder),
  };
}

async function adopt(
  folder: string,
  site: FoundSite | undefined,
  preset: Preset,
  progress: Progress,
): Promise<Adoption> {
  const source = folderSource(folder);
  const settings = `${detectedSettings(folder, source, site)}\n${preset.rules}`;
  const wiki = filesUnder(settings, source);
  const files = new Map([[SETTINGS_FILE, settings], ...missingFiles(scan(wiki, new Report()), preset, !site)]);
  const created = [...files].filter(([path, text]) => createFile(join(folder, path), text)).map(([path]) => path);

  const diagnostics = await diagnosticsIn(folder, progress);
  const errors = errorsAmong(diagnostics);
  const inWiki = errors.map((error) => ({ ...error, file: wiki.paths.inWiki(error.file) }));
  const canLeaveOut = (error: Diagnostic): boolean => isContent(error) && !wiki.writtenFor?.exclusionOf(error.file);
  if (errors.length === 0 || !created.includes(SETTINGS_FILE) || !inWiki.every(canLeaveOut)) {
    return { created, leftOut: [], diagnostics };
  }
  writeAtomically(join(folder, SETTINGS_FILE), settings + ignoreSetting(inWiki));
  const remaining = await diagnosticsIn(folder, progress);
  if (errorsAmong(remaining).length === 0) return { created, leftOut: errors, diagnostics: remaining };
  // An ignored page was the parent of a folder, which needs its rules. So nothing is ignored.
  writeAtomically(join(folder, SETTINGS_FILE), settings);
  return { created, leftOut: [], diagnostics };
}

function missingFiles(
  listing: Listing,
  { groups, homeFrontMatter }: Preset,
  needsHome: boolean,
): Map<FilePath, string> {
  const files = new Map<FilePath, string>();
  if (listing.users.length === 0) files.set(USERS_FILE, "# Who may sign in. `gatefold user add NAME` adds someone.\n");
  const present = listing.group.map((file) => foldName(groupNameOf(file)));
  for (const [name, purpose] of Object.entries(groups)) {
    if (!present.includes(name)) files.set(filePath(`_groups/${name}.yml`), `# ${purpose}\nmembers: []\n`);
  }
  if (needsHome && listing.page.length === 0)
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

export async function errorsIn(folder: string, progress: Progress): Promise<Diagnostic[]> {
  return errorsAmong(await diagnosticsIn(folder, progress));
}

async function diagnosticsIn(folder: string, progress: Progress): Promise<readonly Diagnostic[]> {
  try {
    return (await check(folder, progress)).warnings;
  } catch (error) {
    if (error instanceof WikiError) return error.diagnostics;
    throw error;
  }
}

function errorsAmong(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.filter(({ severity }) => severity === "error");
}

/** Leaving out a page or an attachment publishes less. Leaving out what may be a rule file could publish more. */
function isContent({ file, code }: Diagnostic): boolean {
  return code !== "near-miss-file" && !isOutside(file) && ["page", "attachment"].includes(roleOf(file));
}

function ignoreSetting(errors: readonly Diagnostic[]): string {
  const globs = new Set(errors.map(({ file }) => globFor(file)));
  const lines = [...globs].map((glob) => `  - ${JSON.stringify(glob)}\n`).join("");
  return `\n# These did not build, so they are not published. Delete a line, and \`gatefold check\` says why.\nignore:\n${lines}`;
}
