import type { Diagnostic } from "../../base/diagnostic.js";
import type { FilePath, PageName } from "../../base/paths.js";
import type { Lines } from "../../markdown/lines.js";
import type { Passage } from "../../markdown/passages.js";

/** A page's text with what its tool would put in: includes, constant values and the addresses of link helpers. */
export type Expansion = {
  readonly passage: Passage;
  /** By the key in their mark. One whose file is missing has a mark too, and no entry. */
  readonly guarded: ReadonlyMap<string, GuardedInclude>;
  readonly uses: readonly Use[];
  readonly diagnostics: readonly Diagnostic[];
};

/** What is shown only through a guard of its own, and so is put in when the page is linked. */
export type GuardedInclude = { readonly line: number; readonly isInline: boolean } & (
  | { readonly kind: "page"; readonly name: PageName; readonly numbers: ReadonlySet<number> | undefined }
  /** The rules of its place keep out some of the page's readers. Its sections are left out. */
  | { readonly kind: "file"; readonly path: FilePath; readonly lines: Lines }
);

/** A file or a setting that a page asks for, whether or not it exists. The review judges these. */
export type Use = {
  /** What the name would be to the wiki. An `unpublished` file is excluded, ignored, or outside the pages' folder. */
  readonly kind: "page" | "attachment" | "unpublished" | "setting";
  /** A file's path in the wiki, or a setting's dotted name. */
  readonly name: string;
  readonly exists: boolean;
  /** The selection as typed, or "" for the whole. */
  readonly part: string;
  /** The lines that it selects. Undefined for the whole file, and for one that was not read. */
  readonly numbers?: ReadonlySet<number> | undefined;
  readonly isCode: boolean;
  /** The file exists, and its text could not be had. */
  readonly isUnread?: boolean;
  /** The tool's settings add it to every page. */
  readonly isAppended?: boolean;
  /** The line of the page that leads to it, and the names of each section around that. */
  readonly line: number;
  readonly sections: readonly string[];
};
