import { isUtf8 } from "node:buffer";
import { readdirSync, readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { sep } from "node:path";
import { decodeOldText } from "../model/text.js";

/** A file or folder of the old wiki, which is only ever read. Paths are bytes, since old names are seldom UTF-8. */
export class SourceEntry {
  #children: Map<string, SourceEntry> | undefined;

  private constructor(
    readonly name: string,
    /** Its path from the top of the source. */
    readonly relativePath: string,
    private readonly path: Buffer,
    /** Shared by every entry of the wiki. A symlink may lead only into `roots`. */
    private readonly wiki: { charset: string; readonly roots: string[] },
    readonly isSymlink = false,
  ) {}

  static open(folder: string): SourceEntry {
    const path = realpathSync(folder, "buffer");
    const wiki = { charset: "windows-1252", roots: [path.toString("latin1")] };
    return new SourceEntry("", "", path, wiki);
  }

  /** Sets the character set of text that is not UTF-8. False if there is no such character set. */
  useCharset(label: string): boolean {
    try {
      const { encoding } = new TextDecoder(label);
      if (encoding !== "utf-8") this.wiki.charset = encoding;
      return true;
    } catch {
      return false;
    }
  }

  /** One of the engine's own folders. Packages often make these symlinks, so here a symlink is followed. */
  engineFolder(name: string): SourceEntry | undefined {
    const entry = this.child(name);
    if (!entry || !statSync(entry.path, { throwIfNoEntry: false })?.isDirectory()) return undefined;
    const path = realpathSync.native(entry.path, "buffer");
    this.wiki.roots.push(path.toString("latin1"));
    return new SourceEntry(entry.name, entry.relativePath, path, this.wiki);
  }

  /** False for a symlink to a folder: what it holds would come under a second set of rules. */
  get isFolder(): boolean {
    try {
      return !this.isSymlink && this.#stats().isDirectory();
    } catch {
      return false;
    }
  }

  get time(): number {
    try {
      return Math.floor(this.#stats().mtimeMs / 1000);
    } catch {
      return 0;
    }
  }

  /** By name. Empty for a file. */
  list(): SourceEntry[] {
    return [...this.#read().values()];
  }

  child(name: string): SourceEntry | undefined {
    return this.#read().get(name);
  }

  bytes(): Buffer {
    if (this.isSymlink) {
      const target = realpathSync.native(this.path, "latin1");
      if (!this.wiki.roots.some((root) => target.startsWith(root + sep)))
        throw new Error("it is a symlink that leaves the wiki");
    }
    if (!this.#stats().isFile()) throw new Error("it is not a plain file");
    return readFileSync(this.path);
  }

  text(): string {
    return this.decode(this.bytes());
  }

  decode(bytes: Buffer): string {
    return decodeOldText(bytes, this.wiki.charset);
  }

  #stats(): Stats {
    return statSync(this.path);
  }

  #read(): Map<string, SourceEntry> {
    if (this.#children) return this.#children;
    const found = this.isFolder ? readdirSync(this.path, { encoding: "buffer", withFileTypes: true }) : [];
    const entries = found.map((entry) => {
      const bytes = Buffer.from(entry.name);
      const name = isUtf8(bytes) ? bytes.toString() : new TextDecoder(this.wiki.charset).decode(bytes);
      const path = Buffer.concat([this.path, Buffer.from(sep), bytes]);
      return new SourceEntry(
        name,
        this.relativePath ? `${this.relativePath}/${name}` : name,
        path,
        this.wiki,
        entry.isSymbolicLink(),
      );
    });
    entries.sort((a, b) => (a.name < b.name ? -1 : 1));
    this.#children = new Map(entries.map((entry) => [entry.name, entry]));
    return this.#children;
  }
}
