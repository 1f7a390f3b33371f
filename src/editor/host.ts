import type { Diagnostic } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import type { EditorNote, EditRequest } from "../format/editor-protocol.js";
import type { Manifest } from "../format/manifest.js";
import type { Overlay } from "../model/overlay.js";
import type { WikiLog } from "../model/wiki-log.js";
import type { Snapshot } from "../policy/snapshot.js";
import type { RenderHelpers } from "../wiki/renderer.js";
import type { Store } from "./store/store.js";

/** What the editor needs from the place where it runs: `serve`, or a Durable Object on Cloudflare. */
export interface EditorHost {
  /** The build that is being served. */
  manifest(): Manifest;
  /** The repository that holds a path of the wiki. */
  storeFor(path: FilePath): Store;
  /** Blobs that were deployed with the build, and need not be fetched from the repository. Each is yielded once. */
  deployedBlobs?(): AsyncIterable<readonly [id: string, bytes: Uint8Array]>;
  /** The files in which the served build differs from the last commit. Null for one that the build lacks. */
  uncommitted?(): Overlay;
  /** Builds and serves the last commit, and says whether it is live yet. Absent where a workflow deploys each commit. */
  publish?(): Promise<boolean>;
  /** The id at the git host of the account that commits. Absent where the editor has none. */
  accountId?(): Promise<string>;
  /** The errors in a commit's theme. Absent where templates cannot be run. */
  themeErrors?(snapshot: Snapshot): Promise<readonly Diagnostic[]>;
  /** Every commit of the published branch, up to `tip`. Absent where there is no clone. */
  wikiLog?(tip: string): WikiLog;
  /** Present where each save leads to a deploy, which restarts the editor. */
  readonly note?: EditorNote;
  /** Called when a request leaves the queue. */
  beginRequest?(request: EditRequest): void;
  /** Whether forms and history may be answered while a save is under way, as one is while it waits for a remote. */
  readonly readsDuringSaves?: boolean;
  readonly typesetters?: Pick<RenderHelpers, "highlight" | "typeset">;
  /** The size of the largest wiki whose review fits in memory. */
  readonly maxTextBytes: number;
  readonly revisionsPerPage: number;
  log(line: string): void;
}
