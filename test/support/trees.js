import { createHash } from "node:crypto";

/** `{path: content}` as a review takes it. Null leaves a file out, and `{symlink}` is a symlink. */
export function treeOf(files) {
  return new Map(
    Object.entries(files)
      .filter(([, content]) => content !== null)
      .map(([path, content]) => {
        const bytes = Buffer.from(content.symlink ?? content);
        const id = createHash("sha1").update(bytes).digest("hex");
        return [path, { kind: content.symlink ? "symlink" : "file", id, size: bytes.length, read: () => bytes }];
      }),
  );
}

/** The change that moves each `[from, to]` pair of files. */
export function moving(files, ...pairs) {
  return Object.fromEntries(
    pairs.flatMap(([from, to]) => [
      [from, null],
      [to, files[from]],
    ]),
  );
}
