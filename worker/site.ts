import { MEBIBYTE } from "../src/base/bytes.js";
import { finderByName } from "../src/base/names.js";
import { wordingFrom } from "../src/base/wording.js";
import type { AccountEntry } from "../src/format/auth-manifest.js";
import { MANIFEST_FORMAT, type Manifest, type SiteEntry, type UserEntry, unpackUser } from "../src/format/manifest.js";
import { ManifestIndex } from "../src/format/manifest-index.js";
import type { Say } from "../src/format/strings.js";
import type { SignedInUser } from "./auth/signed-in-user.js";
import { Lru } from "./lru.js";
import { type Contents, UNFILTERED } from "./unfiltered/contents.js";
import { PageTree } from "./unfiltered/page-tree.js";
import { Viewer } from "./viewer.js";

const VIEWER_CACHE_BYTES = 6 * MEBIBYTE;
const VIEWER_OVERHEAD_BYTES = 2048;

const NO_SHARES: readonly string[] = [];

/** One build: its settings, wording and users. A request holds on to one Site, so it never mixes two builds. */
export class Site {
  /** The parts that hold no page or file. */
  readonly manifest: Pick<Manifest, "auth" | "groups" | "principals" | "editing" | "revision" | "digest">;
  readonly settings: SiteEntry;
  readonly basePath: string;
  readonly say: Say;
  /** Only those who are enabled. */
  readonly users: readonly UserEntry[];
  readonly user: (name: string) => UserEntry | undefined;
  /** The hashes of the users' passwords. */
  readonly hashes: readonly string[];
  readonly [UNFILTERED]: Contents;
  readonly #viewers = new Lru<Viewer>(VIEWER_CACHE_BYTES);

  constructor(manifest: Manifest) {
    if (manifest.format !== MANIFEST_FORMAT) throw new Error("the manifest is from another version of Gatefold");
    const index = ManifestIndex.of(manifest);
    this[UNFILTERED] = { index, tree: new PageTree(index) };
    this.manifest = manifest;
    this.settings = manifest.site;
    this.basePath = manifest.site.basePath;
    this.say = wordingFrom(manifest.strings);
    this.users = manifest.users.map(unpackUser);
    this.hashes = this.users.flatMap(({ hash }) => hash ?? []);
    // The disabled are looked up too, or a disabled `Ana` would be taken for `ana`.
    const accountCalled = finderByName<AccountEntry | UserEntry>([...manifest.auth.disabled, ...this.users]);
    this.user = (name) => {
      const account = accountCalled(name);
      return account && "stamp" in account ? account : undefined;
    };
  }

  viewer(user: SignedInUser | null, shares: readonly string[] = NO_SHARES): Viewer {
    const key = shares.length === 0 ? (user?.key ?? "") : `share ${shares.join()} ${user?.key ?? ""}`;
    const cached = this.#viewers.get(key);
    if (cached) return cached;
    const { index } = this[UNFILTERED];
    const viewer = new Viewer(user, shares, index);
    const bytes = index.manifest.guards.length + (key.length + viewer.principals.size * 8) * 4 + VIEWER_OVERHEAD_BYTES;
    return this.#viewers.set(key, viewer, bytes);
  }
}
