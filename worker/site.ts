import type { Guard } from "../src/acl/guard.js";
import { guardReader } from "../src/acl/guard-table.js";
import { Membership } from "../src/acl/membership.js";
import { RIGHTS, type Right } from "../src/acl/rights.js";
import { entryOf } from "../src/base/collections.js";
import { foldName } from "../src/base/names.js";
import { baseName, foldPath } from "../src/base/paths.js";
import { defaultTitle } from "../src/base/url.js";
import { wordingFrom } from "../src/base/wording.js";
import {
  type FileEntry,
  MANIFEST_FORMAT,
  type Manifest,
  type PageEntry,
  type UserEntry,
  unpackGroups,
  unpackUser,
} from "../src/format/manifest.js";
import type { Say } from "../src/format/strings.js";
import type { SignedInUser } from "./auth/person.js";
import { Lru } from "./lru.js";
import { PageTree } from "./page-tree.js";
import { Viewer } from "./viewer.js";

const VIEWER_CACHE_BYTES = 6 * 1024 * 1024;
const VIEWER_OVERHEAD_BYTES = 2048;

const NO_SHARES: readonly string[] = [];

/** One build's manifest, indexed. A request holds on to one Site, so it never mixes two builds. */
export class Site {
  readonly pages: ReadonlyMap<string, PageEntry>;
  readonly asides: ReadonlyMap<string, PageEntry>;
  readonly files: ReadonlyMap<string, FileEntry>;
  readonly themeFiles: ReadonlyMap<string, FileEntry>;
  readonly tree: PageTree;
  readonly say: Say;
  readonly users: readonly UserEntry[];
  readonly hashes: readonly string[];
  readonly #users = new Map<string, UserEntry>();
  /** The manifest's, as one table. */
  readonly #policies: Int32Array;
  readonly #membership: Membership;
  readonly #guardAt: (number: number) => Guard;
  #pageNumbers: Map<PageEntry, number> | undefined;
  readonly #viewers = new Lru<Viewer>(VIEWER_CACHE_BYTES);

  constructor(readonly manifest: Manifest) {
    if (manifest.format !== MANIFEST_FORMAT) throw new Error("the manifest is from another version of Gatefold");
    this.pages = byFoldedPath(manifest.pages);
    this.tree = new PageTree(this.pages);
    this.say = wordingFrom(manifest.strings);
    this.asides = byFoldedPath(manifest.asides);
    this.files = byFoldedPath(manifest.files);
    this.themeFiles = byFoldedPath(manifest.theme);
    this.users = manifest.users.map(unpackUser);
    this.hashes = this.users.flatMap(({ hash }) => hash ?? []);
    for (const user of this.users) this.#users.set(foldName(user.name), user);
    for (const user of this.users) this.#users.set(user.name, user);
    this.#membership = new Membership(unpackGroups(manifest));
    this.#policies = Int32Array.from(
      manifest.policies.flatMap((policy) => RIGHTS.map((_, column) => entryOf(policy, column))),
    );
    this.#guardAt = guardReader(manifest);
  }

  get basePath(): string {
    return this.manifest.site.basePath;
  }

  user(name: string): UserEntry | undefined {
    return this.#users.get(name.normalize("NFC")) ?? this.#users.get(foldName(name));
  }

  viewer(user: SignedInUser | null, shares: readonly string[] = NO_SHARES): Viewer {
    const key = shares.length === 0 ? (user?.key ?? "") : `share ${shares.join()} ${user?.key ?? ""}`;
    const cached = this.#viewers.get(key);
    if (cached) return cached;
    const principals = this.#membership.principalsOf(user, shares);
    const guardCount = this.manifest.guards.length;
    const viewer = new Viewer(user, shares, principals, this.#guardAt, guardCount);
    return this.#viewers.set(key, viewer, guardCount + (key.length + principals.size * 8) * 4 + VIEWER_OVERHEAD_BYTES);
  }

  allows(viewer: Viewer, page: PageEntry, right: Right = "read"): boolean {
    // A number past the table's end is no guard, and `passes` throws on it.
    return viewer.passes(
      this.#policies[page[1] * RIGHTS.length + (right === "read" ? 0 : RIGHTS.indexOf(right))] ?? -1,
    );
  }

  /** The page with this folded name. One that the viewer may not read is as absent as one that is not there. */
  readable(viewer: Viewer, key: string): PageEntry | undefined {
    const page = this.pages.get(key);
    return page && this.allows(viewer, page) ? page : undefined;
  }

  numberOf(page: PageEntry): number {
    this.#pageNumbers ??= new Map(this.manifest.pages.map((each, number) => [each, number]));
    return this.#pageNumbers.get(page) ?? -1;
  }

  titleOf(page: PageEntry): string {
    return page[5]?.title ?? defaultTitle(baseName(page[0]), this.manifest.site.links);
  }
}

function byFoldedPath<Entry extends PageEntry | FileEntry>(entries: readonly Entry[]): Map<string, Entry> {
  return new Map(entries.map((entry) => [foldPath(entry[0]), entry]));
}
