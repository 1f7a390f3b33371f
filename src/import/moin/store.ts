// MoinMoin's data folder: pages/NAME/{current,revisions/,attachments/,edit-log}, and a file for each user.
import { groupBy } from "../../base/collections.js";
import { decodeOrKeep } from "../../base/url.js";
import { systemReason } from "../../model/source.js";
import { decodeOldText } from "../../model/text.js";
import type { ImportNote, OldFile, OldPage, OldUser, OldVersion, VersionInfo } from "../model.js";
import type { SourceEntry } from "../source-folder.js";

type LogEntry = VersionInfo & { readonly revision: number; readonly action: string; readonly extra: string };

export type MoinPage = OldPage & {
  readonly formerNames: readonly string[];
  /** Its last text, even if it was then deleted; null if it never had one. */
  lastText(): string | null;
};

/** `A(2f)B(c3a9)` is `A/Bé`. */
function unquoteName(quoted: string): string {
  return quoted.replace(/(?:\((?:[\da-f]{2})+\))+/gi, (run) => {
    const bytes = Buffer.from(run.replace(/[()]/g, ""), "hex");
    // The prefix keeps the name's first bytes from being taken for a BOM or for UTF-16.
    return decodeOldText(Buffer.concat([Buffer.from("--"), bytes])).slice(2);
  });
}

/** By the id that the edit logs use. */
export function readUsers(folder: SourceEntry | undefined, notes: ImportNote[]): Map<string, OldUser> {
  const users = new Map<string, OldUser>();
  for (const entry of folder?.list().filter(({ name }) => /^\d+(\.\d+)*$/.test(name)) ?? []) {
    try {
      const fields = new Map(Array.from(entry.text().matchAll(/^(\w+)=(.*)$/gm), ([, key, value]) => [key, value]));
      const field = (key: string): string => fields.get(key)?.trim() ?? "";
      if (field("name") === "") throw new Error("it holds no name");
      users.set(entry.name, {
        name: field("name"),
        displayName: field("aliasname"),
        emails: field("email") ? [field("email")] : [],
        hash: field("enc_password").replace(/^\{(PASSLIB|BCRYPT)\}/, ""),
        disabled: !/^(0|False|)$/.test(field("disabled")),
      });
    } catch (error) {
      notes.push({
        topic: "users",
        file: entry.relativePath,
        text: `This account was left out: ${systemReason(error)}.`,
      });
    }
  }
  return users;
}

export class PageStore {
  /** By quoted page name. It serves for pages that have lost their own log. */
  readonly #siteLog: ReadonlyMap<string | undefined, string[]>;

  constructor(
    siteLog: SourceEntry | undefined,
    private readonly users: ReadonlyMap<string, OldUser>,
    private readonly notes: ImportNote[],
  ) {
    this.#siteLog = groupBy(this.#lines(siteLog), (line) => line.split("\t", 4)[3]);
  }

  /** Null for a folder that holds nothing, as a visit to a missing page leaves behind. */
  read(folder: SourceEntry): MoinPage | null {
    const name = unquoteName(folder.name).split("/").filter(Boolean).join("/") || folder.name;
    try {
      if (!folder.isFolder) throw new Error("it is not a plain folder");
      return this.#read(name, folder);
    } catch (error) {
      const stamp = { author: "", time: folder.time, comment: "" };
      const empty = { files: [], formerNames: [], text: () => "", lastText: () => null };
      const versions = () => [{ ...stamp, read: () => "" }];
      return { name, origin: folder.relativePath, live: true, damage: systemReason(error), ...empty, versions };
    }
  }

  #read(name: string, folder: SourceEntry): MoinPage | null {
    const log = this.#log(folder);
    const stored = folder.child("revisions")?.list() ?? [];
    const revisions = new Map(stored.filter(({ name }) => /^\d+$/.test(name)).map((each) => [Number(each.name), each]));
    const files = (folder.child("attachments")?.list() ?? []).map((entry) => attachment(entry, log));
    const pointer = folder.child("current");
    const written = pointer?.text().trim() ?? "";
    if (revisions.size === 0 && files.length === 0 && !pointer) return null;

    const newest = [...revisions.keys()].reduce((a, b) => Math.max(a, b), 0);
    const saves = new Map(log.filter(({ action }) => action.startsWith("SAVE")).map((each) => [each.revision, each]));
    // A deletion takes the next number, and stores no text under it.
    const isSound = /^\d+$/.test(written) && (revisions.has(Number(written)) || Number(written) > newest) && newest > 0;
    const current = isSound ? Number(written) : newest;
    const numbers = [...new Set([...revisions.keys(), ...saves.keys(), current])].filter((number) => number <= current);
    const version = (number: number): OldVersion<string> => {
      const entry = revisions.get(number);
      const stamp = saves.get(number) ?? { author: "", time: (entry ?? pointer ?? folder).time, comment: "" };
      // Files may be attached to a page that was never written.
      return { ...stamp, read: () => entry?.text() ?? (number === 0 ? "" : null) };
    };
    const textOf = (number: number): string | null => {
      try {
        return revisions.get(number)?.text() ?? null;
      } catch {
        // Its rules are not known, so it admits nobody.
        return "#acl All:\n";
      }
    };
    const isDamaged = !isSound && (newest > 0 || pointer !== undefined);
    return {
      name,
      origin: revisions.get(current)?.relativePath ?? folder.relativePath,
      live: revisions.has(current) || newest === 0,
      ...(isDamaged && { damage: "its `current` file names no revision, so the newest was taken" }),
      files,
      formerNames: log.filter(({ action }) => action === "SAVE/RENAME").map(({ extra }) => extra),
      text: () => textOf(current) ?? "",
      lastText: () => textOf(newest),
      versions: () => numbers.sort((a, b) => a - b).map(version),
    };
  }

  #log(folder: SourceEntry): LogEntry[] {
    const own = this.#lines(folder.child("edit-log"));
    return (own.length > 0 ? own : (this.#siteLog.get(folder.name) ?? [])).flatMap((line) => {
      // The address and host of an anonymous editor are not imported.
      const [time = "", revision, action = "", , , , id = "", extra = "", comment = ""] = line.split("\t");
      if (!/^\d+$/.test(time) || !/^\d+$/.test(revision ?? "")) return [];
      const author = this.users.get(id)?.name ?? "";
      return [{ author, time: Number(time) / 1e6, comment, revision: Number(revision), action, extra }];
    });
  }

  #lines(log: SourceEntry | undefined): string[] {
    if (!log) return [];
    try {
      return log.text().split("\n").filter(Boolean);
    } catch (error) {
      const text = `Its authors and dates are lost: ${systemReason(error)}.`;
      this.notes.push({ topic: "damaged", file: log.relativePath, text });
      return [];
    }
  }
}

function attachment(entry: SourceEntry, log: readonly LogEntry[]): OldFile {
  const upload = log.findLast(
    ({ action, extra }) => /^ATT(NEW|DRW)/.test(action) && decodeOrKeep(extra) === entry.name,
  );
  const stamp = (): VersionInfo => upload ?? { author: "", time: entry.time, comment: "" };
  return { name: entry.name, versions: () => [{ ...stamp(), read: () => entry.bytes() }] };
}
