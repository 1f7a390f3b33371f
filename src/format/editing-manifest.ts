import type { Right } from "../acl/rights.js";
import type { FilePath, PathKey } from "../base/paths.js";
import type { Span } from "./manifest.js";

export const EDITING_SECRET_NAME = "GATEFOLD_EDITING_SECRET";

/** A repository that is reached through its host's API. */
export type HostedRepository = {
  readonly host: "github" | "gitea";
  /** The repository's own address in the API, with no slash at the end. */
  readonly api: string;
  readonly branch: string;
  /** Where the wiki lies in it: "" or like "content/". */
  readonly prefix: string;
};

/** The API's own address, under which lies what is not about the repository. */
export function apiRootOf({ api }: HostedRepository): string {
  return api.replace(/\/repos\/[^/]+\/[^/]+$/, "");
}

/** The setting `editing`. */
export type EditingSettings = { readonly uploadBytes: number; readonly remote: HostedRepository | null };

/** A page's path in the repository, and the start of the id of a commit that removed it. */
export type Deletion = readonly [file: FilePath, commit: string];

/** A folder that is left out has the guard of the one above it. */
export type FolderGuards = readonly (readonly [folder: PathKey, guard: number])[];

export type EditingEntry = EditingSettings & {
  /** The guard of those who may create a page at the top. */
  readonly creators: number;
  /** The guard of those who may change some group's file. */
  readonly groupKeepers: number;
  /** The rights besides `delete` that deleting a page takes in the wiki's dialect. */
  readonly alsoToDelete: readonly Right[];
  /** Those who may share each folder. */
  readonly folderManagers: FolderGuards;
  /** Those whom each folder's own rules let read. */
  readonly folderReaders: FolderGuards;
  /** For each owner of some pages, their guard and the numbers of those pages. */
  readonly owners: readonly (readonly [guard: number, pages: readonly number[]])[];
  /** Newest first. Who may see each is for the editor to find out. */
  readonly deletions: readonly Deletion[];
  /** The wiki's text by blob id, so that the editor fetches only what has changed since. Empty without a remote. */
  readonly packs: readonly Span[];
};

/** A file whose contents at build time differed from the last commit. */
export type Uncommitted = {
  /** In the repository. */
  readonly path: FilePath;
  /** Its path in the wiki, if that is another. */
  readonly inWiki?: FilePath;
  /** What the build read, stored as a file is, and only if editing is on. Null if the file was not there. */
  readonly bytes?: Span | null;
};
