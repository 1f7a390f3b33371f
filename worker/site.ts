import { MEBIBYTE } from "../src/base/bytes.js";
import { firstAbove, lazy } from "../src/base/collections.js";
import { finderByName, foldName } from "../src/base/names.js";
import { isOpenAt } from "../src/base/time-window.js";
import { wordingFrom } from "../src/base/wording.js";
import type { AccountEntry } from "../src/format/auth-manifest.js";
import { type Sender, senderOf } from "../src/format/mail-text.js";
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

/** One build, at all times. */
export class Build {
  readonly #contents: Contents;
  #current: { readonly interval: number; readonly site: Site };

  constructor(
    private readonly manifest: Manifest,
    time = Date.now(),
  ) {
    if (manifest.format !== MANIFEST_FORMAT) throw new Error("the manifest is from another version of Gatefold");
    const index = ManifestIndex.of(manifest);
    this.#contents = { index, tree: new PageTree(index) };
    this.#current = { interval: firstAbove(manifest.moments, time), site: new Site(this.#contents, time) };
  }

  /** Whatever is cached about visitors hangs on the `Site`, so a new one at each moment leaves nothing stale. */
  at(time: number): Site {
    const interval = firstAbove(this.manifest.moments, time);
    if (interval !== this.#current.interval) this.#current = { interval, site: new Site(this.#contents, time) };
    return this.#current.site;
  }
}

/** One build between two of its moments: its settings, wording and users. A request holds on to one, so it never mixes two. */
export class Site {
  /** The parts that hold no page or file. */
  readonly manifest: Pick<Manifest, "auth" | "groups" | "principals" | "editing" | "mail" | "revision" | "digest">;
  readonly settings: SiteEntry;
  readonly basePath: string;
  readonly say: Say;
  /** Null if the wiki sends no mail. */
  readonly sender: Sender | null;
  /** Only those who are enabled. */
  readonly users: readonly UserEntry[];
  /** With those who are outside their window. */
  readonly disabled: readonly AccountEntry[];
  readonly user: (name: string) => UserEntry | undefined;
  /** The name to sign in under, for what someone typed: that of the account which has this address, or else the text. */
  readonly nameFor: (typed: string) => string;
  /** The hashes of the users' passwords. */
  readonly hashes: readonly string[];
  readonly [UNFILTERED]: Contents;
  readonly #viewers = new Lru<Viewer>(VIEWER_CACHE_BYTES);

  constructor(
    contents: Contents,
    /** Some time in its interval. */
    readonly time: number,
  ) {
    const { manifest } = contents.index;
    this[UNFILTERED] = contents;
    this.manifest = manifest;
    this.settings = manifest.site;
    this.basePath = manifest.site.basePath;
    this.say = wordingFrom(manifest.strings);
    this.sender = senderOf(manifest, this.say);
    const listed = manifest.users.map(unpackUser);
    this.users = listed.filter(({ window }) => isOpenAt(window, time));
    this.disabled = [...manifest.auth.disabled, ...listed.filter(({ window }) => !isOpenAt(window, time))];
    this.hashes = this.users.flatMap(({ hash }) => hash ?? []);
    // The disabled are looked up too, or a disabled `Ana` would be taken for `ana`.
    const accounts = [...manifest.auth.disabled, ...listed];
    const accountCalled = finderByName<AccountEntry | UserEntry>(accounts);
    const namesByEmail = lazy(
      () => new Map(accounts.flatMap(({ name, emails }) => emails.map((email) => [email, name]))),
    );
    this.nameFor = (typed) =>
      (typed.includes("@") && !accountCalled(typed) && namesByEmail().get(foldName(typed))) || typed;
    this.user = (name) => {
      const account = accountCalled(name);
      return account && "stamp" in account && isOpenAt(account.window, time) ? account : undefined;
    };
  }

  viewer(user: SignedInUser | null, shares: readonly string[] = NO_SHARES): Viewer {
    const key = shares.length === 0 ? (user?.key ?? "") : `share ${shares.join()} ${user?.key ?? ""}`;
    const cached = this.#viewers.get(key);
    if (cached) return cached;
    const { index } = this[UNFILTERED];
    const viewer = new Viewer(user, shares, index, this.time);
    const bytes = index.manifest.guards.length + (key.length + viewer.principals.size * 8) * 4 + VIEWER_OVERHEAD_BYTES;
    return this.#viewers.set(key, viewer, bytes);
  }
}
