// TWiki's folders: data/WEB/TOPIC.txt and pub/WEB/TOPIC/FILE, each with its history beside it.
import { lazy } from "../../base/collections.js";
import { required } from "../../base/invariant.js";
import { inFolder } from "../../base/paths.js";
import { systemReason } from "../../model/source.js";
import type { ImportNote, OldFile, OldPage, OldVersion, VersionInfo } from "../model.js";
import type { SourceEntry } from "../source-folder.js";
import { metaOf, splitMeta } from "./meta.js";
import { readRcs } from "./rcs.js";

/** Histories, and files of the web server or of version control. */
const ENGINE_FILE = /,v$|,pfv$|^\.(htaccess|svn|git)$/;

/** `folder` also holds its history. */
type StoredAttachment = { readonly name: string; readonly entry: SourceEntry; readonly folder: SourceEntry };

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
    for (const entry of this.#list(data).filter(({ name }) => !name.startsWith(".") && !ENGINE_FILE.test(name))) {
      if (entry.isFolder) subwebs.set(entry.name, entry);
      else if (web !== "" && entry.name.endsWith(".txt")) topics.set(entry.name.slice(0, -".txt".length), entry);
      else if (entry.isSymlink && entry.relativePath === "data/Main")
        this.notes.push({
          topic: "closed",
          file: entry.relativePath,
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
      if (topics.has(name) || ENGINE_FILE.test(name) || (web === "" && (name === "_work_areas" || subwebs.has(name))))
        continue;
      if (!entry.isFolder) this.#damaged(entry, "This belongs to no topic, and was left out.");
      else this.#orphans(inFolder(web, name), entry, !subwebs.has(name), web === "");
    }
    for (const [name, entry] of subwebs) this.readWeb(inFolder(web, name), entry, folders.get(name));
  }

  #topic(name: string, entry: SourceEntry, web: SourceEntry | undefined, files: readonly StoredAttachment[]): OldPage {
    const text = (): string => {
      try {
        return entry.text();
      } catch {
        return "";
      }
    };
    const uploads = lazy(() => {
      const attachments = metaOf(splitMeta(text()), "FILEATTACHMENT");
      return new Map(attachments.map(({ name, user, date }) => [name, this.#stamp(user, date)]));
    });
    const uploadOf = (file: string): VersionInfo | undefined => uploads().get(file);
    const versions = (): OldVersion<string>[] => {
      const current = { author: "", time: entry.time, comment: "", read: () => entry.bytes() };
      return this.#versions(entry, web, current).map((version) => this.#asText(version, entry));
    };
    return {
      name,
      origin: entry.relativePath,
      live: true,
      text,
      versions,
      files: files.map((file) => this.#file(file, uploadOf)),
    };
  }

  /** A topic's own record of its author and date is better than that of RCS, which is often the web server's. */
  #asText(version: OldVersion<Buffer>, entry: SourceEntry): OldVersion<string> {
    const read = (): string => entry.decode(required(version.read(), "a topic's text"));
    try {
      const [{ author, date, comment } = {}] = metaOf(splitMeta(read().split("\n", 1).join("")), "TOPICINFO");
      const own = this.#stamp(author, date);
      const remark = version.comment || (comment?.replace(/^(save topic|reprev|none)$/, "") ?? "");
      return { author: own.author || version.author, time: own.time || version.time, comment: remark, read };
    } catch {
      return { ...version, read };
    }
  }

  #file({ name, entry, folder }: StoredAttachment, uploadOf: (name: string) => VersionInfo | undefined): OldFile {
    const current = (): OldVersion<Buffer> => {
      const { author = "", time = 0 } = uploadOf(name) ?? {};
      return { author, time: time || entry.time, comment: "", read: () => entry.bytes() };
    };
    return { name, versions: () => this.#versions(entry, folder, current()) };
  }

  /** The file itself is always the last version, even where it was edited outside the engine. */
  #versions(entry: SourceEntry, folder: SourceEntry | undefined, current: OldVersion<Buffer>): OldVersion<Buffer>[] {
    const rcs = folder?.child(`${entry.name},v`);
    const plain = folder?.child(`${entry.name.replace(/\.txt$/, "")},pfv`);
    try {
      const numbered = plain?.list().filter(({ name }) => /^\d+$/.test(name)) ?? [];
      const past: OldVersion<Buffer>[] = rcs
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
      this.#damaged(rcs ?? plain ?? entry, `This history was left out: ${systemReason(error)}.`);
      return [current];
    }
  }

  /** Files whose topic is gone get an empty one, to give them their web's rules and a way to be found. */
  #orphans(name: string, folder: SourceEntry, withFolders: boolean, hasNoWeb: boolean): void {
    const files = this.#attachments(folder, withFolders).map((file) => this.#file(file, () => undefined));
    if (files.length === 0) return;
    const versions = () => [{ author: "", time: folder.time, comment: "", read: () => "" }];
    const damage = hasNoWeb ? { damage: "these files belong to no web" } : {};
    this.pages.push({ name, origin: folder.relativePath, live: true, text: () => "", versions, files, ...damage });
  }

  /** Where a sub-web has the topic's name, the folders in there are the sub-web's. */
  #attachments(folder: SourceEntry | undefined, withFolders: boolean, prefix = ""): StoredAttachment[] {
    if (folder?.isSymlink) this.#damaged(folder, "This symlink was not followed.");
    return this.#list(folder).flatMap((entry): StoredAttachment[] => {
      if (ENGINE_FILE.test(entry.name) || !folder) return [];
      if (!entry.isFolder) return [{ name: prefix + entry.name, entry, folder }];
      return withFolders ? this.#attachments(entry, true, `${prefix}${entry.name}/`) : [];
    });
  }

  #stamp(author = "", date = ""): VersionInfo {
    return { author: this.authorOf(author.replace(/^Main\./, "")), time: Number(date) || 0, comment: "" };
  }

  #list(folder: SourceEntry | undefined): SourceEntry[] {
    if (!folder) return [];
    try {
      return folder.list();
    } catch (error) {
      // It may hold groups, or the preferences of the webs below.
      const topic = folder.relativePath.startsWith("data") ? "closed" : "damaged";
      this.notes.push({
        topic,
        file: folder.relativePath,
        text: `This folder cannot be read: ${systemReason(error)}.`,
      });
      return [];
    }
  }

  #damaged({ relativePath }: SourceEntry, text: string): void {
    this.notes.push({ topic: "damaged", file: relativePath, text });
  }
}
