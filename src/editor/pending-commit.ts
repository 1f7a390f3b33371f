import { blobId } from "../base/digest.js";
import { foldersAbove } from "../base/paths.js";
import { roleOf } from "../model/file-roles.js";
import type { Tree, TreeFile } from "../model/tree.js";
import type { EditContext } from "./edit-context.js";
import type { Write } from "./store/store.js";

const BOM = [0xef, 0xbb, 0xbf];

/** The files of one commit, while they are put together. */
export class PendingCommit {
  readonly writes: Write[] = [];
  /** The new pages and comments, by blob id. */
  readonly texts = new Map<string, Uint8Array>();
  readonly #base: Tree;

  constructor(private readonly context: Pick<EditContext, "snapshot" | "commit">) {
    this.#base = context.snapshot.tree;
  }

  put(path: string, bytes: Uint8Array): this {
    const [id, was] = [blobId(bytes, this.context.commit), this.#base.get(path)?.id];
    if (id === was) return this;
    this.writes.push({ kind: "put", path, bytes, was });
    if (roleOf(path) !== "attachment") this.texts.set(id, bytes);
    return this;
  }

  /** Keeps the BOM and the line ends of the file that was at `like`, so that git shows only what was changed. */
  putText(path: string, text: string, like = path): this {
    const old = this.#base.get(like)?.read() ?? new Uint8Array();
    const bom = BOM.every((byte, index) => old[index] === byte) ? "\ufeff" : "";
    const usesCrlf = old[old.indexOf("\n".charCodeAt(0)) - 1] === "\r".charCodeAt(0);
    return this.put(path, new TextEncoder().encode(bom + (usesCrlf ? text.replaceAll("\n", "\r\n") : text)));
  }

  remove(path: string): this {
    this.writes.push({ kind: "remove", path, was: this.#base.get(path)?.id ?? "" });
    return this;
  }

  move(from: string, path: string): this {
    this.writes.push({ kind: "move", from, path, was: this.#base.get(from)?.id ?? "" });
    return this;
  }

  /** A new file would replace another or a folder, or lie below a file. */
  get collides(): boolean {
    const arrivals = this.writes.filter((write) => write.kind === "move" || !write.was).map(({ path }) => path);
    if (arrivals.length === 0) return false;
    const folders = new Set([...this.#base.keys()].flatMap(foldersAbove));
    return arrivals.some(
      (path) => folders.has(path) || [path, ...foldersAbove(path)].some((each) => this.#base.has(each)),
    );
  }

  appliedTo(base: Tree): Tree {
    const tree = new Map(base);
    for (const write of this.writes) {
      const file = write.kind === "put" ? this.fileOf(write.bytes) : write.kind === "move" && base.get(write.from);
      tree.delete(write.kind === "move" ? write.from : write.path);
      if (file) tree.set(write.path, file);
    }
    return tree;
  }

  fileOf(bytes: Uint8Array): TreeFile {
    return { kind: "file", id: blobId(bytes, this.context.commit), size: bytes.length, read: () => bytes };
  }
}
