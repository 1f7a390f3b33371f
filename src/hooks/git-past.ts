import { Report } from "../base/diagnostic.js";
import { type FilePath, filePath } from "../base/paths.js";
import { restoredIn } from "../format/commit-trailer.js";
import { pathInMount } from "../model/mount.js";
import { decodeText } from "../model/text.js";
import type { Past, PastChange } from "../policy/past/past.js";
import { Snapshot } from "../policy/snapshot.js";
import { commitAt, isAncestor } from "../system/git/revision.js";
import { git, gitLine, tryGitLine } from "../system/git/run.js";
import type { WikiRepository } from "../system/git/wiki-repository.js";

/** What `git revert` writes. */
const REVERTS = /^This reverts commit ([\da-f]{7,64})\b/gm;

/** The commits that the messages of a push name as those that its files come back from, if they lie before it. */
export function namedCommits(
  { repository }: WikiRepository,
  base: string,
  head: string,
): { readonly restored: string[]; readonly reverted: string[] } {
  const messages = git(repository, ["log", "--no-show-signature", "-z", "--format=%B", `${base}..${head}`, "--"])
    .toString()
    .split("\0");
  const before = (names: readonly string[]): string[] =>
    [...new Set(names)]
      .flatMap((name) => commitAt(repository, name) ?? [])
      .filter((id) => isAncestor(repository, id, base));
  return {
    restored: before(messages.flatMap(restoredIn)),
    reverted: before(messages.flatMap((message) => Array.from(message.matchAll(REVERTS), ([, id]) => `${id}^`))),
  };
}

/** The commits up to `base`. `mount` is the repository's folder in the wiki, if it is a mounted one. */
export class GitPast implements Past {
  constructor(
    private readonly wiki: WikiRepository,
    private readonly base: string,
    readonly named: readonly string[],
    private readonly mount?: string,
  ) {}

  async *changesTo(file: FilePath, tip = this.base): AsyncGenerator<PastChange> {
    const { repository, prefix } = this.wiki;
    const path = prefix + (this.mount === undefined ? file : pathInMount(filePath(this.mount), file));
    const log = gitLine(repository, [
      "-c",
      "log.follow=false",
      "log",
      "--no-show-signature",
      "--format=%H %at %P",
      tip,
      "--",
      `:(top,literal)${path}`,
    ]);
    for (const line of log.split("\n").filter(Boolean)) {
      const [commit = "", time, ...parents] = line.trim().split(" ");
      const blob = `${commit}:${path}`;
      yield {
        commit,
        parents,
        time: Number(time) * 1000,
        fileId: async () => tryGitLine(repository, ["rev-parse", "--verify", "-q", blob]),
        text: async () => decodeText(git(repository, ["cat-file", "-p", blob]), file, new Report()) ?? "",
        removesFiles: async () =>
          gitLine(repository, [
            "diff-tree",
            "-r",
            "--name-only",
            "--no-renames",
            "--diff-filter=D",
            ...parents.slice(0, 1),
            commit,
            "--",
            ":/",
          ]) !== "",
      };
    }
  }

  async snapshotAt(commit: string): Promise<Snapshot> {
    return Snapshot.of(this.wiki.filesAt(commit));
  }
}
