import { setImmediate } from "node:timers/promises";
import { admits } from "../acl/guard.js";
import { ANONYMOUS } from "../acl/user-directory.js";
import { type Diagnostic, Report, WikiError } from "../base/diagnostic.js";
import { required } from "../base/invariant.js";
import { filePath, newFileFor } from "../base/paths.js";
import type { Progress } from "../base/progress.js";
import { SETTINGS_FILE, USERS_FILE } from "../model/file-roles.js";
import { check } from "../publish/build.js";
import { folderSource } from "../system/folder-source.js";
import { readWiki } from "../wiki/wiki.js";
import { checkFolders, prepareOutput } from "./folders.js";
import { HistoryWriter, type ImportedCommit } from "./history.js";
import { ImportLayout } from "./layout.js";
import type { ImportNote, OldWiki } from "./model.js";
import { readMoin } from "./moin/wiki.js";
import { PageCopier, writeFiles } from "./page-copier.js";
import type { ImportedFiles } from "./page-file.js";
import { REPORT_FILE, writeReport } from "./report.js";
import { readTwiki } from "./twiki/wiki.js";
import { writeUsers } from "./users.js";
import { yamlText } from "./yaml-text.js";

type ImportOptions = {
  readonly engine: "moin" | "twiki";
  readonly source: string;
  readonly output: string;
  readonly config?: string | undefined;
  readonly oldUrls?: readonly string[];
  /** False writes the present pages only, and makes no repository. */
  readonly history?: boolean;
  /** May throw, to stop the import. */
  readonly progress?: Progress;
};

export type ImportResult = {
  readonly pages: number;
  readonly attachments: number;
  readonly users: number;
  readonly commits: number;
  /** How many pages can be read without signing in. */
  readonly publicPages: number;
  readonly toInvite: readonly string[];
  readonly notes: readonly ImportNote[];
  /** What would stop a build. */
  readonly errors: readonly Diagnostic[];
};

const IMPORTER = { author: "Gatefold import", email: "import@gatefold.invalid", comment: "" };

/** Leaves the output folder as it found it, unless it runs to the end. */
export async function importWiki(options: ImportOptions): Promise<ImportResult> {
  const { engine, source, output, config, oldUrls = [], progress } = options;
  checkFolders(source, output);
  const notes: ImportNote[] = [];
  const reading = (done: number, total: number): void => progress?.("Reading", done, total);
  const wiki = (engine === "moin" ? readMoin : readTwiki)(source, { config, oldUrls, notes, progress: reading });
  const undo = prepareOutput(output);
  let history: HistoryWriter | undefined;
  try {
    if (options.history !== false) history = new HistoryWriter(output);
    return await writeWiki(wiki, history, notes, options);
  } catch (error) {
    await history?.abandon();
    undo();
    throw error;
  }
}

async function writeWiki(
  wiki: OldWiki,
  history: HistoryWriter | undefined,
  notes: ImportNote[],
  options: ImportOptions,
): Promise<ImportResult> {
  const { output, progress } = options;
  const layout = new ImportLayout(wiki);
  const copier = new PageCopier(wiki, layout, { output, history, notes });
  for (const [index, page] of wiki.pages.entries()) {
    await copier.page(page);
    // Lets Ctrl-C through.
    await setImmediate();
    progress?.("Converting", index + 1, wiki.pages.length);
    const newName = layout.paths.page(page.name);
    if (!page.live || !wiki.isGroupPage(page.name) || newName === page.name.normalize("NFC")) continue;
    notes.push({ topic: "closed", file: newFileFor(newName), text: `Rules still name this group as ${page.name}.` });
  }

  const users = writeUsers(wiki, notes);
  const closed = notes.some(({ topic }) => topic === "closed");
  // The files of the first and the last commit. Old revisions may name people who are long gone, so the first is
  // lenient. The last turns that off if the present rules have no fault.
  const first: ImportedFiles = new Map([
    [SETTINGS_FILE, settingsText(wiki, closed, true)],
    [USERS_FILE, users.text],
    ...Object.entries(wiki.ruleFiles).map(([name, text]) => [filePath(name), text] as const),
  ]);
  const last: ImportedFiles = new Map([[SETTINGS_FILE, settingsText(wiki, closed, false)]]);
  writeFiles(output, new Map([...first, ...last]));
  const { isStrict, publicPages } = inspectRules(output, layout);
  if (!isStrict) {
    last.delete(SETTINGS_FILE);
    writeFiles(output, first);
  }
  const diagnostics = await diagnose(output, progress);
  for (const { file, line, severity, cause } of diagnostics)
    notes.push({ topic: "check", file, line, text: `${severity}: ${cause}` });
  const toInvite = new Map(users.toInvite.map((name) => [name, required(users.emails.get(name), "an imported user")]));
  last.set(REPORT_FILE, writeReport(notes, toInvite));
  writeFiles(output, last);

  const commits = copier.commits.map((commit) => ({ ...commit, email: users.emails.get(commit.author) ?? "" }));
  if (history) await commitAll(history, { first, commits, last }, progress);
  return {
    pages: layout.live.size,
    attachments: copier.attachments,
    users: users.emails.size,
    commits: history ? commits.length + 2 : 0,
    publicPages,
    toInvite: users.toInvite,
    notes,
    errors: diagnostics.filter(({ severity }) => severity === "error"),
  };
}

async function commitAll(
  history: HistoryWriter,
  parts: { first: ImportedFiles; commits: ImportedCommit[]; last: ImportedFiles },
  progress?: Progress,
): Promise<void> {
  const commits = parts.commits.sort((a, b) => a.time - b.time);
  const now = Math.floor(Date.now() / 1000);
  const [first, last] = [await history.store(parts.first), await history.store(parts.last)];
  const subject = "Add the settings and users of the old wiki";
  await history.commit({ ...IMPORTER, subject, changes: first, time: commits[0]?.time ?? now });
  for (const [index, commit] of commits.entries()) {
    await history.commit(commit);
    progress?.("Committing", index + 1, commits.length);
  }
  await history.commit({ ...IMPORTER, subject: "Finish the import", changes: last, time: now });
  await history.finish();
}

function settingsText({ dialect, settings }: OldWiki, closed: boolean, lenient: boolean): string {
  const { title, ...rest } = settings;
  return [
    yamlText({ title, dialect }),
    closed ? `# Until you remove the next line, only \`admins\` get in. ${REPORT_FILE} says why.\n` : "",
    closed ? "admins_only: true\n" : "",
    lenient ? "# Remove the next line once `gatefold check` finds no fault in the rules.\nlenient: true\n" : "",
    yamlText(rest),
  ].join("");
}

function inspectRules(folder: string, { live, paths }: ImportLayout): { isStrict: boolean; publicPages: number } {
  const report = new Report();
  const { rules } = readWiki(folderSource(folder), report);
  const anonymous = rules.directory.principalsOf(ANONYMOUS);
  const isPublic = (name: string): boolean => admits(rules.guard(paths.page(name), "read"), anonymous);
  return { isStrict: !report.failed, publicPages: [...live.keys()].filter(isPublic).length };
}

async function diagnose(folder: string, progress: Progress | undefined): Promise<readonly Diagnostic[]> {
  try {
    return (await check(folder, progress)).warnings;
  } catch (error) {
    if (error instanceof WikiError) return error.diagnostics;
    throw error;
  }
}
