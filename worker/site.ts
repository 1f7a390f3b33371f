import { foldName } from "../src/base/names.js";
import { wordingFrom } from "../src/base/wording.js";
import { MANIFEST_FORMAT, type Manifest, type SiteEntry, type UserEntry, unpackUser } from "../src/format/manifest.js";
import { ManifestIndex } from "../src/format/manifest-index.js";
import type { Say } from "../src/format/strings.js";
import type { SignedInUser } from "./auth/person.js";
import { Lru } from "./lru.js";
import { Viewer } from "./viewer.js";
import { PageTree } from "./visible/page-tree.js";

const VIEWER_CACHE_BYTES = 6 * 1024 * 1024;
const VIEWER_OVERHEAD_BYTES = 2048;

const NO_SHARES: readonly string[] = [];

/** Every page and file of a build, whoever may read it. */
export type Unfiltered = { readonly index: ManifestIndex; readonly tree: PageTree };

/** One build: its settings, wording and users. A request holds on to one Site, so it never mixes two builds. */
export class Site {
  /** The parts that hold no page or file. */
  readonly manifest: Pick<Manifest, "site" | "auth" | "groups" | "principals" | "editing" | "revision" | "digest">;
  readonly settings: SiteEntry;
  readonly basePath: string;
  readonly say: Say;
  readonly users: readonly UserEntry[];
  /** Of the users' passwords. */
  readonly hashes: readonly string[];
  readonly #users = new Map<string, UserEntry>();
  readonly #viewers = new Lru<Viewer>(VIEWER_CACHE_BYTES);
  readonly #unfiltered: Unfiltered;

  /**
   * The one way to what a visitor may not read. It is for `visible/`, which filters it, and for the audit trail, which
   * records what was refused. It is static so that no context leads to it.
   */
  static unfiltered(site: Site): Unfiltered {
    return site.#unfiltered;
  }

  constructor(manifest: Manifest) {
    if (manifest.format !== MANIFEST_FORMAT) throw new Error("the manifest is from another version of Gatefold");
    const index = ManifestIndex.of(manifest);
    this.#unfiltered = { index, tree: new PageTree(index) };
    this.manifest = manifest;
    this.settings = manifest.site;
    this.basePath = manifest.site.basePath;
    this.say = wordingFrom(manifest.strings);
    this.users = manifest.users.map(unpackUser);
    this.hashes = this.users.flatMap(({ hash }) => hash ?? []);
    for (const user of this.users) this.#users.set(foldName(user.name), user);
    for (const user of this.users) this.#users.set(user.name, user);
  }

  user(name: string): UserEntry | undefined {
    return this.#users.get(name.normalize("NFC")) ?? this.#users.get(foldName(name));
  }

  viewer(user: SignedInUser | null, shares: readonly string[] = NO_SHARES): Viewer {
    const key = shares.length === 0 ? (user?.key ?? "") : `share ${shares.join()} ${user?.key ?? ""}`;
    const cached = this.#viewers.get(key);
    if (cached) return cached;
    const { index } = this.#unfiltered;
    const viewer = new Viewer(user, shares, index);
    const bytes = index.manifest.guards.length + (key.length + viewer.principals.size * 8) * 4 + VIEWER_OVERHEAD_BYTES;
    return this.#viewers.set(key, viewer, bytes);
  }
}
