import type { Manifest } from "../format/manifest.js";
import type { Appearance } from "../site/renderer.js";
import type { Store } from "./store/store.js";

/** What differs between `serve` and Cloudflare. */
export interface EditorHost {
  /** The build that is being served. */
  manifest(): Manifest;
  /** The repository that holds a path of the wiki. Nothing else chooses one. */
  storeFor(path: string): Store;
  /** Files that need not be fetched from the repository, by blob id. Each is given once. */
  stock?(): AsyncIterable<readonly [id: string, bytes: Uint8Array]>;
  /** The files that the served build has and the last commit does not. Null for one that the build lacks. */
  uncommitted?(): ReadonlyMap<string, Uint8Array | null>;
  /** Serves the last commit, and says whether it is live yet. Without it, publishing is someone else's job. */
  publish?(): Promise<boolean>;
  /** Called as each question's turn comes. */
  begin?(): void;
  readonly typesetters?: Pick<Appearance, "highlight" | "typeset">;
  /** The most text, in bytes, that there is memory to judge. */
  readonly mostText: number;
  readonly revisionsPerPage: number;
  log(line: string): void;
}
