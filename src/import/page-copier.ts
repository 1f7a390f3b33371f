import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type FilePath, newFileFor } from "../base/paths.js";
import { systemReason } from "../model/source.js";
import type { HistoryWriter, ImportedCommit } from "./history.js";
import type { ImportLayout } from "./layout.js";
import type { ImportNote, OldFile, OldPage, OldVersion, OldWiki, VersionInfo } from "./model.js";
import { type ImportedFiles, type PageFiles, PageWriter } from "./page-file.js";

export function writeFiles(folder: string, files: ImportedFiles): void {
  for (const [path, content] of files) {
    if (content === null) continue;
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

type Destination = {
  readonly output: string;
  readonly history: HistoryWriter | undefined;
  readonly notes: ImportNote[];
};

/** Copies pages and their attachments: the current version into the output folder, and every version into git. */
export class PageCopier {
  readonly commits: Omit<ImportedCommit, "email">[] = [];
  attachments = 0;
  readonly #writer: PageWriter;

  constructor(
    wiki: OldWiki,
    private readonly layout: ImportLayout,
    private readonly to: Destination,
  ) {
    this.#writer = new PageWriter(wiki, layout);
  }

  async page(page: OldPage): Promise<void> {
    const newName = this.layout.paths.page(page.name);
    const file = newFileFor(newName);
    if (page.live && newName !== page.name) this.#note("renamed", file, `This was ${page.name}.`);
    const versions = inOrder(page.versions());
    const last = versions.at(-1);
    const current = page.live && last ? this.#current(page, last) : undefined;
    let written = new Set<FilePath>();
    for (const version of this.to.history ? versions : []) {
      const files = version === last && current ? current.files : this.#past(page, version, file);
      if (files === undefined) continue;
      const gone = [...written].filter((path) => !files.has(path)).map((path): [FilePath, null] => [path, null]);
      const verb = files.size === 0 ? "Delete" : written.size === 0 ? "Create" : "Edit";
      await this.#commit(version, `${verb} ${page.name}`, new Map([...gone, ...files]));
      written = new Set(files.keys());
    }
    if (current) writeFiles(this.to.output, current.files);
    for (const note of current?.notes ?? []) this.to.notes.push(note);
    for (const each of page.files) await this.#file(page, each, last);
  }

  #current(page: OldPage, version: OldVersion<string>): PageFiles {
    let text: string;
    try {
      text = version.read() ?? "";
    } catch (error) {
      return this.#writer.write(page, "", true, `it cannot be read: ${systemReason(error)}`);
    }
    return this.#writer.write(page, text, true);
  }

  #past(page: OldPage, version: OldVersion<string>, file: FilePath): ImportedFiles | undefined {
    const text = this.#read(version, file);
    if (text === undefined) return undefined;
    return text === null ? new Map() : this.#writer.write(page, text, false).files;
  }

  async #file(page: OldPage, file: OldFile, pageEnd: VersionInfo | undefined): Promise<void> {
    const path = this.layout.pathOf(file);
    const versions = inOrder(file.versions());
    const last = versions.at(-1);
    for (const version of this.to.history ? versions : versions.slice(-1)) {
      const files: ImportedFiles = new Map([[path, this.#read(version, path) ?? null]]);
      if (files.get(path) === null) continue;
      await this.#commit(version, `Attach ${file.name} to ${page.name}`, files);
      if (version !== last || !page.live) continue;
      writeFiles(this.to.output, files);
      this.attachments++;
      if (!path.endsWith(`/${file.name}`)) this.#note("renamed", path, `This was ${file.name}.`);
    }
    if (page.live || !pageEnd || !last) return;
    const removal = { ...pageEnd, time: Math.max(pageEnd.time, last.time) };
    await this.#commit(removal, `Delete ${file.name} with ${page.name}`, new Map([[path, null]]));
    this.#note("renamed", path, "Its page was deleted, so this file is not in the new wiki's folder.");
  }

  /** Null for a deletion, and undefined for a version that cannot be read. */
  #read<Content>(version: OldVersion<Content>, file: FilePath): Content | null | undefined {
    try {
      return version.read();
    } catch (error) {
      const day = new Date(version.time * 1000).toISOString().slice(0, 10);
      this.#note("damaged", file, `Its version of ${day} was left out: ${systemReason(error)}.`);
      return undefined;
    }
  }

  async #commit({ author, time, comment }: VersionInfo, subject: string, files: ImportedFiles): Promise<void> {
    if (this.to.history && files.size > 0)
      this.commits.push({ author, time, comment, subject, changes: await this.to.history.store(files) });
  }

  #note(topic: ImportNote["topic"], file: FilePath, text: string): void {
    this.to.notes.push({ topic, file, text });
  }
}

/** Clocks go wrong, and commits are sorted by time: no version may be dated before the one that it follows. */
function inOrder<Content>(versions: readonly OldVersion<Content>[]): OldVersion<Content>[] {
  const now = Math.floor(Date.now() / 1000);
  let time = 0;
  return versions.map((version) => {
    time = Math.max(time, Math.min(Math.floor(version.time) || 0, now));
    return { ...version, time };
  });
}
