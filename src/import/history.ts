import { once } from "node:events";
import { CommandError } from "../base/diagnostic.js";
import { type GitProcess, git, type Repository, startGit } from "../system/git/run.js";
import type { VersionInfo } from "./model.js";
import type { ImportedFiles } from "./page-file.js";

const BRANCH = "refs/heads/main";

/** The commands of `git fast-import` that change one commit's files. */
type FileCommands = readonly string[];
export type ImportedCommit = VersionInfo & {
  readonly email: string;
  readonly subject: string;
  readonly changes: FileCommands;
};

/** Writes a repository with one run of `git fast-import`. Contents go first, so that none need stay in memory. */
export class HistoryWriter {
  readonly #repository: Repository;
  readonly #git: GitProcess;
  readonly #ended: Promise<unknown[]>;
  #stderr = "";
  #marks = 0;

  constructor(folder: string) {
    // When run from a hook or a script, GIT_DIR and the like would name another repository.
    const env = Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^GIT_(?!CONFIG|EXEC_PATH)/.test(name)),
    );
    this.#repository = { folder, env };
    git(this.#repository, ["init", "--quiet"]);
    git(this.#repository, ["symbolic-ref", "HEAD", BRANCH]);
    this.#git = startGit(this.#repository, ["fast-import", "--quiet", "--done"]);
    this.#ended = once(this.#git, "close");
    this.#git.stderr.on("data", (text: Buffer) => {
      this.#stderr += text.toString();
    });
    // A failed write is reported by the write itself.
    this.#git.stdin.on("error", () => {});
  }

  async store(files: ImportedFiles): Promise<FileCommands> {
    const changes: string[] = [];
    for (const [path, content] of files) {
      const quoted = `"${path.replace(/["\\]/g, "\\$&")}"`;
      if (content !== null) await this.#send(`blob\nmark :${++this.#marks}\n`, content);
      changes.push(content === null ? `D ${quoted}\n` : `M 100644 :${this.#marks} ${quoted}\n`);
    }
    return changes;
  }

  async commit({ author, email, time, subject, comment, changes }: ImportedCommit): Promise<void> {
    const clean = (text: string): string => text.replace(/[<>\p{Cc}]/gu, " ").trim();
    const who = `${clean(author) || "anonymous"} <${clean(email)}> ${time} +0000`;
    const message = (comment.trim() || subject).replace(/[^\P{Cc}\n]/gu, " ");
    await this.#send(`commit ${BRANCH}\nauthor ${who}\ncommitter ${who}\n`, `${message}\n`, changes.join(""));
  }

  /** The working files are written by the importer, so that no setting of git's can change their bytes. */
  async finish(): Promise<void> {
    this.#git.stdin.end("done\n");
    const [status] = await this.#ended;
    if (status !== 0) throw this.#failure();
    git(this.#repository, ["read-tree", BRANCH]);
  }

  async abandon(): Promise<void> {
    this.#git.kill();
    await this.#ended;
  }

  async #send(head: string, data: string | Buffer, tail = ""): Promise<void> {
    const { stdin } = this.#git;
    stdin.write(`${head}data ${Buffer.byteLength(data)}\n`);
    stdin.write(data);
    const error = await new Promise((resolve) => stdin.write(`\n${tail}`, resolve));
    if (!error) return;
    await this.#ended;
    throw this.#failure();
  }

  #failure(): CommandError {
    return new CommandError(
      `git fast-import failed: ${this.#stderr.split("\n")[0]}`,
      "check the free space on the disk",
    );
  }
}
