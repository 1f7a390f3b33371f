// What Gatefold asks about a site that was written for another tool. Every path here starts at the repository's top
// folder, where gatefold.yml lies, and not at the pages' folder.
import type { Place, Report } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import type { PageList } from "../format/manifest.js";
import type { MarkupSettings } from "../markdown/hiding/index.js";
import type { MenuItem, SortKey } from "./menu.js";
import type { Source } from "./source.js";
import type { Field } from "./yaml.js";

/** The adapter for one tool. It reads the tool's settings as data, and runs nothing. */
export type Generator = {
  /** The name as its makers write it. */
  readonly label: string;
  /** Whether a folder holds this tool's settings. */
  isMarked(repository: Source, folder: FilePath): boolean;
  /** Whether `readSite`, or what it returns, may read this file in order to say where pages lie and which are hidden. */
  mayRead(file: FilePath): boolean;
  /** Reports an error if it cannot tell what the tool would hide. */
  readSite(repository: Source, folder: FilePath, report: Report): GeneratorSite;
  /** Keys of front matter that the tool or its usual themes read, and that hide nothing beyond what `factsOf` says. */
  readonly keys: readonly string[];
  /** Set if the tool's service keeps sign-in rules that are not in the repository. */
  readonly rulesInService?: true;
};

export type GeneratorSite = {
  /** The first holds the pages, and its `at` is "". */
  readonly folders: readonly SiteFolder[];
  readonly title?: string;
  /** The zone in which the tool reads dates, if its settings name one. */
  readonly timezone?: string;
  /** Why the tool publishes no such page or file. Asked of each file in `folders`. */
  exclusionOf(file: FilePath): Exclusion | undefined;
  factsOf(page: WrittenPage, report: Report): PageFacts;
  /** Where the tool serves a file that is no page, from `/`, if that may differ from its place in the wiki. */
  addressOfFile?(file: FilePath): string | undefined;
  /** What files that are no pages, such as `_category_.json`, say of a folder. */
  folderFactsOf?(folder: FilePath): FolderFacts | undefined;
  /** Without it, the menu is the folders. It may name files that are missing or excluded. */
  menuOf?(pages: readonly WrittenPage[], report: Report): readonly MenuItem[] | undefined;
  /** The `SUMMARY.md` that must list a page for it to be published, and the folder at which its links start. */
  readonly summary?: { readonly file: FilePath; readonly base: FilePath };
  /** The Markdown files that `readSite` read as menus. */
  readonly menuFiles?: readonly FilePath[];
  /** The tool's own redirects. Addresses start with `/`, and `to` is an address or a file. */
  readonly redirects?: readonly Redirect[];
  /** What stands before each address where the tool serves the site, such as "/handbook". */
  readonly basePath?: string;
  /** The constants that pages can name, by their dotted names: "site.title". */
  readonly values?: Readonly<Record<string, string>>;
  readonly markup?: MarkupSettings;
  /** Where the tool looks for what a page includes, besides the page's own folder. */
  readonly includeFolders?: readonly FilePath[];
  /** The snippets that MkDocs adds to the end of every page, by their paths from `includeFolders`. */
  readonly appended?: readonly string[];
  /** Where Jinja's `{% include %}` looks. */
  readonly templateFolders?: readonly FilePath[];
};

/** A folder of the repository, and where it lies in the wiki. A static folder holds attachments and no pages. */
export type SiteFolder = {
  readonly path: FilePath;
  readonly at: FilePath;
  readonly holds: "pages" | "static";
  /** For an older version or a translation of some pages: the wiki's folder that holds the originals. */
  readonly copies?: FilePath;
};

/** `cause` completes "it is not published, because …". `at` is the line that says so, if one does. */
export type Exclusion = { readonly cause: string; readonly at?: Place };

export type WrittenPage = {
  readonly file: FilePath;
  readonly fields: readonly Field[];
  /** The text of the first-level heading that starts the page, outside any section or comment. */
  readonly heading: string | undefined;
};

export type PageFacts = {
  /** Without it: the key `title`, the heading, the file's name. */
  readonly title?: string;
  /** In menus, where it is not the title. */
  readonly label?: string;
  readonly order?: SortKey;
  /** Where the tool serves the page, from `/` and without `basePath`. The first is the one that it links to. */
  readonly addresses: readonly string[];
  /** The key, in the page or elsewhere, that makes it a draft. */
  readonly draft?: Field;
  /** The dates that act as `publish_at` and `unpublish_at`. */
  readonly publishAt?: Field;
  readonly unpublishAt?: Field;
  /** Readable, but left out of these. */
  readonly leftOutOf?: readonly PageList[];
};

export type FolderFacts = { readonly label?: string; readonly order?: SortKey };

export type Redirect = { readonly from: string; readonly to: string; readonly at: Place };
