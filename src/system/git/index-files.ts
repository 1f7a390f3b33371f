// What git knows of the files in a checkout. Paths start at the repository's `folder`.
import { type FilePath, filePath } from "../../base/paths.js";
import type { Repository } from "./run.js";
import { git, tryGit } from "./run.js";
import { splitNulSeparated } from "./tree-at.js";

export type IndexEntry = {
  readonly path: FilePath;
  readonly id: string;
  readonly kind: "file" | "symlink" | "submodule";
  /** The flag under which git takes no notice of the file on disk. A sparse checkout sets the first. */
  readonly flag: "skip-worktree" | "assume-unchanged" | null;
};

const KINDS: Readonly<Record<string, IndexEntry["kind"]>> = { "120000": "symlink", "160000": "submodule" };

export function indexEntries(checkout: Repository): IndexEntry[] {
  return splitNulSeparated(git(checkout, ["ls-files", "-z", "-v", "--stage"])).map((line) => {
    const [, tag = "", mode = "", id = "", path = ""] = /^(\S) (\d+) (\w+) \d\t(.*)$/s.exec(line) ?? [];
    const flag = /s/i.test(tag) ? "skip-worktree" : /[a-z]/.test(tag) ? "assume-unchanged" : null;
    return { path: filePath(path), id, kind: KINDS[mode] ?? "file", flag };
  });
}

/** For each of the paths that git ignores, the line that says so, like `.gitignore:3`. */
export function ignoringLines(checkout: Repository, paths: readonly FilePath[]): Map<FilePath, string> {
  // It exits with 1 if it ignores none.
  const { output } = tryGit(checkout, ["check-ignore", "-z", "--verbose", "--stdin"], { input: inputOf(paths) });
  return new Map(
    recordsIn(output, 4).flatMap(([file, line, pattern = "", path = ""]) =>
      pattern.startsWith("!") ? [] : [[filePath(path.slice(2)), `${file}:${line}`] as const],
    ),
  );
}

/** The value of an attribute from `.gitattributes`, for each of the paths that has it. A folder's path ends in `/`. */
export function attributeOf(checkout: Repository, name: string, paths: readonly string[]): Map<string, string> {
  const output = git(checkout, ["check-attr", "-z", "--stdin", name], inputOf(paths));
  return new Map(
    recordsIn(output, 3).flatMap(([path = "", , value = ""]) =>
      ["unspecified", "unset"].includes(value) ? [] : [[path.slice(2), value] as const],
    ),
  );
}

/** `./` keeps a name that starts with `:` from being read as a pattern. */
function inputOf(paths: readonly string[]): string {
  return paths.map((path) => `./${path}\0`).join("");
}

function recordsIn(output: Buffer, width: number): string[][] {
  const fields = splitNulSeparated(output);
  return Array.from({ length: fields.length / width }, (_, index) => fields.slice(index * width, (index + 1) * width));
}
