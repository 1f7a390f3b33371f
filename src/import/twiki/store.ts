// TWiki's folders: data/WEB/TOPIC.txt and pub/WEB/TOPIC/FILE, each with its history beside it.
import { inFolder } from "../../base/paths.js";
import type { ImportNote, OldFile, OldPage, SourceVersion, Stamp } from "../model.js";
import { reasonOf, type SourceEntry } from "../source-folder.js";
import { metaOf, splitMeta } from "./meta.js";
import { readRcs } from "./rcs.js";

/** Histories, locks and leases. */
const BOOKKEEPING = /,v$|,pfv$|^\.(htaccess|svn|git)$/;

export class TopicStore {
  readonly pages: OldPage[] = [];
  /** Gives the WikiName for a login name. */
  authorOf = (name: string): string => name;

  constructor(
    private readonly notes: ImportNote[],
    private readonly progress: (done: number, total: number) => void,
  ) {}

  readWeb(web: string, data: SourceEntry | undefined, pub: SourceEntry | undefined): void {
    const topics = new Map<string, SourceEntry>();
    const subwebs = new Map<string, SourceEntry>();
    for (const entry of this.#list(data).filter(({ name }) => !name.startsWith(".") && !BOOKKEEPING.test(name))) {
      if (entry.isFolder) subwebs.set(entry.name, entry);
      else if (web !== "" && entry.name.endsWith(".txt")) topics.set(entry.name.slice(0, -".txt".length), entry);
      else if (entry.isSymlink && entry.shown === "data/Main")
        this.notes.push({
          topic: "closed",
          file: entry.shown,
          text: "This symlink was not followed, and holds the groups.",
        });
      else if (entry.isSymlink) this.#damaged(entry, "This symlink was not followed.");
    }
    const folders = new Map(
      this.#list(pub).flatMap((entry) => (entry.name.startsWith(".") ? [] : [[entry.name, entry]])),
    );
    for (const [index, [topic, entry]] of [...topics].entries()) {
      const files = this.#attachments(folders.get(topic), !subwebs.has(topic));
      this.pages.push(this.#topic(inFolder(web, topic), entry, data, files));
      this.progress(index + 1, topics.size);
    }
    for (const [name, entry] of folders) {
      if (topics.has(name) || BOOKKEEPING.test(name) || (web === "" && (name === "_work_areas" || subwebs.has(name))))
        continue;
      if (!entry.isFolder) this.#damaged(entry, "This belongs to no topic, and was left out.");
      else this.#orphans(inFolder(web, name), entry, !subwebs.has(name), web === "");
    }
    for (const [name, entry] of subwebs) this.readWeb(inFolder(web, name), entry, folders.get(name));
  }

  #topic(name: string, entry: SourceEntry, web: SourceEntry | undefined, files: readonly Stored[]): OldPage {
    const text = (): string => {
      try {
        return entry.text();
      } catch {
        return "";
      }
    };
    let uploads: Map<string | undefined, Stamp> | undefined;
    const uploadOf = (file: string): Stamp | undefined => {
      const stamps = metaOf(splitMeta(uploads ? "" : text()), "FILEATTACHMENT");
      uploads ??= new Map(stamps.map(({ name, user, date }) => [name, this.#stamp(user, date)]));
      return uploads.get(file);
    };
    const versions = (): SourceVersion<string>[] => {
      const current = { author: "", time: entry.time, comment: "", read: () => entry.bytes() };
      return this.#versions(entry, web, current).map((version) => this.#asText(version, entry));
    };
    return {
      name,
      origin: entry.shown,
      live: true,
      text,
      versions,
      files: files.map((file) => this.#file(file, uploadOf)),
    };
  }

  /** A topic's own record of its author and date is better than that of RCS, which is often the web server's. */
  #asText(version: SourceVersion<Buffer>, entry: SourceEntry): SourceVersion<string> {
    const read = (): string => entry.decode(version.read() ?? Buffer.alloc(0));
    try {
      const [{ author, date, comment } = {}] = metaOf(splitMeta(read().split("\n", 1).join("")), "TOPICINFO");
      const own = this.#stamp(author, date);
      const remark = version.comment || (comment?.replace(/^(save topic|reprev|none)$/, "") ?? "");
      return { author: own.author || version.author, time: own.time || version.time, comment: remark, read };
    } catch {
      return { ...version, read };
    }
  }

  #file({ name, entry, folder }: Stored, uploadOf: (name: string) => Stamp | undefined): OldFile {
    const current = (): SourceVersion<Buffer> => {
      const { author = "", time = 0 } = uploadOf(name) ?? {};
      return { author, time: time || entry.time, comment: "", read: () => entry.bytes() };
    };
    return { name, versions: () => this.#versions(entry, folder, current()) };
  }

  /** The file itself is the present, even where it was changed behind the engine's back. */
  #versions(
    entry: SourceEntry,
    folder: SourceEntry | undefined,
    current: SourceVersion<Buffer>,
  ): SourceVersion<Buffer>[] {
    const rcs = folder?.child(`${entry.name},v`);
    const plain = folder?.child(`${entry.name.replace(/\.txt$/, "")},pfv`);
    try {
      const numbered = plain?.list().filter(({ name }) => /^\d+$/.test(name)) ?? [];
      const past: SourceVersion<Buffer>[] = rcs
        ? readRcs(rcs.bytes(), (bytes) => rcs.decode(bytes)).map((each) => ({
            ...each,
            author: this.authorOf(each.author),
          }))
        : numbered
            .sort((a, b) => Number(a.name) - Number(b.name))
            .map((each) => ({ author: "", time: each.time, comment: "", read: () => each.bytes() }));
      const isSaved = past.length > 0 && past.at(-1)?.read()?.equals(entry.bytes());
      return isSaved ? past : [...past, current];
    } catch (error) {
      this.#damaged(rcs ?? plain ?? entry, `This history was left out: ${reasonOf(error)}.`);
      return [current];
    }
  }

  /** Files whose topic is gone get an empty one, to give them their web's rules and a way to be found. */
  #orphans(name: string, folder: SourceEntry, withFolders: boolean, hasNoWeb: boolean): void {
    const files = this.#attachments(folder, withFolders).map((file) => this.#file(file, () => undefined));
    if (files.length === 0) return;
    const versions = () => [{ author: "", time: folder.time, comment: "", read: () => "" }];
    const damage = hasNoWeb ? { damage: "these files belong to no web" } : {};
    this.pages.push({ name, origin: folder.shown, live: true, text: () => "", versions, files, ...damage });
  }

  /** Where a sub-web has the topic's name, the folders in there are the sub-web's. */
  #attachments(folder: SourceEntry | undefined, withFolders: boolean, prefix = ""): Stored[] {
    if (folder?.isSymlink) this.#damaged(folder, "This symlink was not followed.");
    return this.#list(folder).flatMap((entry): Stored[] => {
      if (BOOKKEEPING.test(entry.name) || !folder) return [];
      if (!entry.isFolder) return [{ name: prefix + entry.name, entry, folder }];
      return withFolders ? this.#attachments(entry, true, `${prefix}${entry.name}/`) : [];
    });
  }

  #stamp(author = "", date = ""): Stamp {
    return { author: this.authorOf(author.replace(/^Main\./, "")), time: Number(date) || 0, comment: "" };
  }

  #list(folder: SourceEntry | undefined): SourceEntry[] {
    try {
      return folder?.list() ?? [];
    } catch (error) {
      // It may hold groups, or the preferences of the webs below.
      const topic = folder?.shown.startsWith("data") ? "closed" : "damaged";
      this.notes.push({ topic, file: folder?.shown ?? "", text: `This folder cannot be read: ${reasonOf(error)}.` });
      return [];
    }
  }

  #damaged({ shown }: SourceEntry, text: string): void {
    this.notes.push({ topic: "damaged", file: shown, text });
  }
}

type Stored = { readonly name: string; readonly entry: SourceEntry; readonly folder: SourceEntry };
