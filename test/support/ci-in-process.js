// The stand-ins of ci-hosts.js with their variables and API, but with no shell and no clone, for tests of many runs.
import childProcess, { execFileSync } from "node:child_process";
import { syncBuiltinESMExports } from "node:module";
import { CommandError } from "../../dist/base/diagnostic.js";
import { acceptHead } from "../../dist/hooks/ci/accept.js";
import { githubRun } from "../../dist/hooks/ci/github.js";
import { gitlabRun } from "../../dist/hooks/ci/gitlab.js";
import { WikiRepository } from "../../dist/system/git/wiki-repository.js";
import { GIT_ENV, git } from "./git.js";

/** Each run asks git what the last one asked, and only a ref can change the answer. Returns a function that ends this. */
export function cacheGit() {
  const [{ spawnSync }, answers] = [childProcess, new Map()];
  const use = (spawn) => {
    childProcess.spawnSync = spawn;
    syncBuiltinESMExports();
  };
  use((command, args, options) => {
    const key = JSON.stringify([args, options.cwd, options.input]);
    if (!answers.has(key) || key.includes("refs/")) answers.set(key, spawnSync(command, args, options));
    return answers.get(key);
  });
  return () => use(spawnSync);
}

/** Does in JavaScript what each script does around `gatefold accept`. A job with `UPLOAD_FAILS` uploads nothing. */
export const withoutShell = (Host) =>
  class extends Host {
    live = undefined;
    tip = undefined;
    #files = {};

    async start(files, flags) {
      await super.start(files, flags);
      git(this.origin, ["symbolic-ref", "refs/remotes/origin/main", "refs/heads/main"]);
      this.first = super.tip;
      return this;
    }

    /** Back to before the first deploy. */
    reset() {
      git(this.origin, ["update-ref", "refs/heads/main", this.first]);
      Object.assign(this, { pushes: [], deployments: [], live: undefined, tip: this.first });
    }

    /** Starts git once, and not five times. */
    push(actor, files) {
      const input = [
        `commit refs/heads/main\nmark :1\ncommitter A <a@example.com> 0 +0000\ndata 0\nfrom ${this.tip}`,
        ...Object.entries(files).map(
          ([path, text]) => `M 644 inline ${path}\ndata ${Buffer.byteLength(text)}\n${text}`,
        ),
        "\nget-mark :1\n",
      ].join("\n");
      const options = { cwd: this.origin, env: { ...process.env, ...GIT_ENV }, input, encoding: "utf8" };
      const [before, after] = [this.tip, execFileSync("git", ["fast-import", "--quiet"], options).trim()];
      this.tip = after;
      this.pushes.unshift({ before, after, actor, time: new Date().toISOString() });
      return this.pushes[0];
    }

    file(path) {
      this.#files[path] ??= super.file(path);
      return this.#files[path];
    }

    checkOut(id) {
      return id;
    }

    async bash(script, own, env) {
      const [accepts, deploys] = ["gatefold accept", "gatefold deploy"].map((command) => script.includes(command));
      const head = env.GITHUB_SHA || deploys ? this.tip : own;
      if (accepts) {
        const { base, violations } = await this.#accept(head, env);
        if (violations.length > 0) return { status: 1, log: violations.map(({ cause }) => cause).join("\n") };
        if (deploys && base === head && head !== own) return { status: 0, log: "The branch has moved on." };
      }
      if (deploys && env.UPLOAD_FAILS) return { status: 1, log: "The upload failed." };
      if (deploys) this.live = head;
      return { status: 0, log: "" };
    }

    async #accept(head, variables) {
      const env = Object.fromEntries(Object.entries(variables).map(([name, value]) => [name, String(value)]));
      const context = { branch: "main", env, warn: () => {} };
      const wiki = Object.assign(new WikiRepository({ folder: this.origin }, ""), { commit: () => head });
      try {
        return await acceptHead(wiki, await (env.GITHUB_SHA ? githubRun : gitlabRun)(context), context);
      } catch (error) {
        if (!(error instanceof CommandError)) throw error;
        return { violations: [{ cause: error.reason }] };
      }
    }
  };
