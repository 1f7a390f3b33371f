import { userInfo } from "node:os";
import { join } from "node:path";
import { eventually, run, start } from "./cli.js";
import { temporaryFolder, writeFiles } from "./files.js";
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
    const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
    const body = JSON.stringify({ name: "wiki", private: true, default_branch: "main" });
    const made = await fetch(`${origin}/api/v1/user/repos`, { method: "POST", headers, body });
    if (!made.ok) throw new Error(`Gitea made no repository: ${await made.text()}`);
  } catch (error) {
    await stop();
    throw error;
  }
  const url = `${origin}/editor/wiki`;
  return {
    url,
    token,
    stop,
    remote: url.replace("//", `//editor:${token}@`),
    bare: join(home, "repositories/editor/wiki.git"),
  };
}
