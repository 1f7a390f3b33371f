import { userInfo } from "node:os";
import { join } from "node:path";
import { eventually, run, start } from "./cli.js";
import { temporaryFolder, writeFiles } from "./files.js";
import { git } from "./git.js";
import { freePort } from "./loopback.js";
import { findProgram } from "./needs.js";

export const GITEA = findProgram("gitea");

/** A real Gitea on loopback, with the account `editor` and its empty, private repository `wiki`. */
export async function startGitea() {
  const [home, port] = [temporaryFolder(), await freePort()];
  const origin = `http://127.0.0.1:${port}`;
  const settings = `RUN_USER = ${userInfo().username}
I_AM_BEING_UNSAFE_RUNNING_AS_ROOT = true
WORK_PATH = ${home}
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = ${port}
ROOT_URL = ${origin}/
DISABLE_SSH = true
OFFLINE_MODE = true
[database]
DB_TYPE = sqlite3
PATH = ${home}/gitea.db
SQLITE_JOURNAL_MODE = MEMORY
[repository]
ROOT = ${home}/repositories
[security]
INSTALL_LOCK = true
[api]
DEFAULT_GIT_TREES_PER_PAGE = 40
[cron.update_checker]
ENABLED = false
[actions]
ENABLED = false
[indexer]
ISSUE_INDEXER_TYPE = db
[log]
LEVEL = Error
`;
  const config = join(writeFiles({ "app.ini": settings }, home), "app.ini");
  const options = { cwd: home, env: { HOME: home, GITEA_WORK_DIR: home } };
  const gitea = async (...args) => {
    const { status, stdout, stderr } = await run([GITEA, "--config", config, ...args], options);
    if (status !== 0) throw new Error(`gitea ${args.join(" ")}: ${stdout}${stderr}`);
    return stdout;
  };
  await gitea("migrate");
  const account = [
    "--username",
    "editor",
    "--email",
    "editor@example.com",
    "--password",
    "a long password",
    "--must-change-password=false",
  ];
  const token = /\b[\da-f]{40}\b/.exec(await gitea("admin", "user", "create", ...account, "--access-token"))[0];

  const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
  const api = (path, body) =>
    fetch(`${origin}/api/v1/${path}`, { method: body ? "POST" : "GET", headers, body: body && JSON.stringify(body) });
  const post = async (path, body) => {
    const answer = await api(path, body);
    if (!answer.ok) throw new Error(`Gitea refused ${path}: ${await answer.text()}`);
  };

  const server = start([GITEA, "--config", config, "web"], options);
  const stop = () => {
    server.child.kill("SIGKILL");
    return server.ended;
  };
  try {
    await eventually(
      () =>
        fetch(`${origin}/api/healthz`).then(
          ({ ok }) => ok,
          () => false,
        ),
      "Gitea to start",
      120,
    );
    await post("user/repos", { name: "wiki", private: true, default_branch: "main" });
  } catch (error) {
    await stop();
    throw error;
  }
  const url = `${origin}/editor/wiki`;
  const remote = url.replace("//", `//editor:${token}@`);
  return {
    url,
    token,
    stop,
    remote,
    bare: join(home, "repositories/editor/wiki.git"),
    /** After the first push, Gitea answers 500 for the branch until its queue has dealt with that push. */
    async pushFirst(folder) {
      git(folder, ["push", "-q", remote, "main"]);
      await eventually(async () => (await api("repos/editor/wiki/branches/main")).ok, "Gitea to list the branch");
    },
    protect: () => post("repos/editor/wiki/branch_protections", { rule_name: "main" }),
  };
}
