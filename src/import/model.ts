// What a reader of an old wiki hands to the importer.
import type { PageLinks } from "./links.js";
import type { MarkupNode } from "./markup-tree.js";

/** Who made a version, when and why. `time` is in seconds. An author of "" is unknown or anonymous. */
export type VersionInfo = { readonly author: string; readonly time: number; readonly comment: string };

/** `read` gives null for a deletion, and throws if the source is damaged. */
export type OldVersion<Content> = VersionInfo & { read(): Content | null };

export type OldFile = {
  readonly name: string;
  /** Oldest first, and never empty. */
  versions(): OldVersion<Buffer>[];
};

export type OldPage = {
  readonly name: string;
  /** Where it lies in the source, for the report. */
  readonly origin: string;
  /** False for a deleted page, which is only in the history. */
  readonly live: boolean;
  /** Why its rules cannot be known. Only admins may read such a page. */
  readonly damage?: string;
  readonly files: readonly OldFile[];
  /** Its present text; "" if it has none. */
  text(): string;
  /** Oldest first, and never empty. */
  versions(): OldVersion<string>[];
};

export type OldUser = {
  readonly name: string;
  readonly displayName?: string;
  readonly emails: readonly string[];
  readonly hash: string;
  readonly disabled: boolean;
};

/** The parts of the report. Any note under `closed` closes the new wiki to all but admins. */
export type NoteTopic = "closed" | "damaged" | "access" | "users" | "renamed" | "unconverted" | "check";
export type ImportNote = {
  readonly topic: NoteTopic;
  /** A file of the new wiki or of the old one. */
  readonly file: string;
  readonly line?: number;
  readonly text: string;
};

/** One revision of a page. Its rules are read apart from its markup, so that no fault in that can lose them. */
export type Conversion = {
  readonly frontMatter: Record<string, unknown>;
  /** Rule files in the page's folder, by name. Null where this revision has none. */
  readonly ruleFiles?: Readonly<Record<string, string | null>>;
  /** A rule that the dialect reads from the body only, to be written at its end. */
  readonly lastLine?: string;
  /** Other names that lead to the page. */
  readonly oldNames?: readonly string[];
  readonly accessNotes: readonly string[];
  /** Whether other pages may be left more open than they were. */
  readonly isUncertain?: boolean;
  /** May add to `frontMatter`. */
  parse(): MarkupNode[];
};

export interface OldWiki {
  readonly dialect: "moin" | "twiki";
  readonly pages: readonly OldPage[];
  readonly users: readonly OldUser[];
  /** For gatefold.yml. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** Rule files for the top folder. */
  readonly ruleFiles: Readonly<Record<string, string>>;
  readonly frontPage: string;
  isGroupPage(name: string): boolean;
  /** Whether the dialect would take a user's name for a group's, or for a word of its own. */
  isReserved(userName: string): boolean;
  /** How the engine spells a heading's anchor, apart from punctuation and letter case, if not as its text. */
  anchorsOfHeading(text: string, page: string): string[];
  /** `damaged` means that the text may have lost some of its rules. */
  convert(page: OldPage, text: string, links: PageLinks, damaged: boolean): Conversion;
}

export type ReadOptions = {
  readonly config?: string | undefined;
  readonly oldUrls: readonly string[];
  readonly notes: ImportNote[];
  progress(done: number, total: number): void;
};
