import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { CommandError } from "../base/diagnostic.js";
import { isSecretName, type Secrets } from "../serve/secrets.js";
import { CONFIG_FILE } from "./project.js";

/** `commit` is the one that was built, if the files were exactly its own. */
type DeployUpload = { readonly secrets: Secrets; readonly dryRun: boolean; readonly commit?: string };

/** All that `deploy` asks of Cloudflare. `project` is the folder that holds the worker and its config. */
export interface DeployHost {
  /** The names of the worker's secrets, or null if there is no such worker. */
  secretNames(project: string): Promise<string[] | null>;
  /** The `commit` of the upload that a worker is serving. Undefined if it had none, or the host does not say. */
  liveCommit(worker: string): Promise<string | undefined>;
  /** Returns the addresses at which the worker now answers. Secrets that are not named stay as they are. */
  upload(project: string, upload: DeployUpload): Promise<string[]>;
}

type RunResult = {
  readonly ok: boolean;
  readonly interrupted: boolean;
  readonly stdout: string;
  readonly stderr: string;
};
type OutputEntry = {
  readonly type?: string;
  readonly version_id?: string | null;
  readonly targets?: string[];
  readonly code?: number;
};

type Deployment = { readonly versions?: readonly { readonly version_id: string }[] };
type Version = { readonly annotations?: { readonly "workers/message"?: string } };

/** A version's message is this and a commit's id. */
const FROM_COMMIT = "Gatefold, from commit ";

/** Cloudflare's error for the first worker of an account that has no workers.dev subdomain. */
const NO_SUBDOMAIN = 10063;

/** What wrangler prints around an error's reason. */
const NOISE = /^.*(Logs were written to|Processing wrangler.json|"secrets" fields are experimental).*$|✘|\[ERROR\]/gm;

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export const wrangler: DeployHost = {
  async secretNames(project) {
    const { ok, stdout, stderr } = await runInProject(project, ["secret", "list", "--format", "json"], "pipe", {
      WRANGLER_LOG: "log",
    });
    // Notices, such as one about a proxy, may come before the JSON.
    const list = /^\[(\]|$.*^\])/ms.exec(stdout)?.[0];
    if (ok && list) return JSON.parse(list).map(({ name }: { name: string }) => name);
    if (/Worker "[^"]+" not found/.test(stderr)) return null;
    if (stderr.includes(`[code: ${NO_SUBDOMAIN}]`)) throw noSubdomain();
    const reason = stderr.replace(NOISE, "").replace(/\s+/g, " ");
    const fix = process.env.CLOUDFLARE_API_TOKEN
      ? 'see that CLOUDFLARE_API_TOKEN is a current token from the template "Edit Cloudflare Workers", and CLOUDFLARE_ACCOUNT_ID the id of its account'
      : "run `gatefold wrangler login`, or set CLOUDFLARE_API_TOKEN; with several accounts, set CLOUDFLARE_ACCOUNT_ID too";
    throw new CommandError(`wrangler could not look up the worker: ${reason.trim()}`, fix);
  },

  async liveCommit(worker) {
    const id = (await askFor<Deployment>(["deployments", "status", "--name", worker]))?.versions?.[0]?.version_id;
    const version = id === undefined ? undefined : await askFor<Version>(["versions", "view", id, "--name", worker]);
    return new RegExp(`^${FROM_COMMIT}([\\da-f]{40,64})$`).exec(version?.annotations?.["workers/message"] ?? "")?.[1];
  },

  async upload(project, { secrets, dryRun, commit }) {
    // A signal must not end the process while the secrets file exists. `run` passes it on to wrangler.
    const ignore = (): void => {};
    for (const signal of SIGNALS) process.on(signal, ignore);
    // Not in the output folder, which CI may keep as an artefact.
    const scratch = mkdtempSync(join(tmpdir(), "gatefold-deploy-"));
    try {
      const [secretsFile, outputFile] = [join(scratch, "secrets.json"), join(scratch, "output.jsonl")];
      writeFileSync(secretsFile, JSON.stringify(secrets), { mode: 0o600 });
      // Autoconfig would look around for a framework, and hand the deploy over to it.
      const args = ["deploy", "--experimental-autoconfig=false", "--secrets-file", secretsFile];
      if (commit) args.push("--message", FROM_COMMIT + commit);
      if (dryRun) args.push("--dry-run");
      const { ok } = await runInProject(project, args, "inherit", { WRANGLER_OUTPUT_FILE_PATH: outputFile });
      const lines = existsSync(outputFile) ? readFileSync(outputFile, "utf8").split("\n").filter(Boolean) : [];
      const entries = lines.map((line): OutputEntry => JSON.parse(line));
      if (entries.some(({ code }) => code === NO_SUBDOMAIN)) throw noSubdomain();
      const result = entries.find(({ type }) => type === "deploy");
      // Wrangler also exits with 0 when it is killed, or when one of its questions is answered with no.
      if (ok && result && (dryRun || result.version_id)) return result.targets ?? [];
      throw new CommandError("wrangler did not finish the deploy", "see its message above, then deploy again");
    } finally {
      rmSync(scratch, { recursive: true, force: true });
      for (const signal of SIGNALS) process.off(signal, ignore);
    }
  },
};

function noSubdomain(): CommandError {
  return new CommandError(
    "Cloudflare takes no worker until the account has a workers.dev subdomain, so nothing was deployed",
    "open Workers & Pages at https://dash.cloudflare.com once, and choose one there; then deploy again",
  );
}

/** Runs wrangler for the user. True if it succeeds. */
export async function runWrangler(args: readonly string[]): Promise<boolean> {
  return (await inEmptyProject((folder) => run(folder, args, "inherit", {}))).ok;
}

/** The object that a command prints with `--json`. Undefined if it fails. */
async function askFor<Reply>(args: readonly string[]): Promise<Reply | undefined> {
  const { ok, stdout } = await inEmptyProject((folder) =>
    runInProject(folder, [...args, "--json"], "pipe", { WRANGLER_LOG: "log" }),
  );
  const json = /^\{$.*^\}/ms.exec(stdout)?.[0];
  return ok && json ? JSON.parse(json) : undefined;
}

/** So that wrangler finds no other project's settings. */
async function inEmptyProject(work: (folder: string) => Promise<RunResult>): Promise<RunResult> {
  const folder = mkdtempSync(join(tmpdir(), "gatefold-wrangler-"));
  try {
    writeFileSync(join(folder, CONFIG_FILE), "{}\n");
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function runInProject(...[project, args, stdio, env]: Parameters<typeof run>): Promise<RunResult> {
  const result = await run(project, [...args, "--config", join(project, CONFIG_FILE)], stdio, env);
  if (!result.interrupted) return result;
  throw new CommandError("the deploy was interrupted", "deploy again, to be sure which build is live");
}

/** Inheriting the terminal lets wrangler ask before it takes over a domain. */
async function run(
  project: string,
  args: readonly string[],
  stdio: "pipe" | "inherit",
  extraEnv: NodeJS.ProcessEnv,
): Promise<RunResult> {
  const program = join(dirname(createRequire(import.meta.url).resolve("wrangler/package.json")), "bin/wrangler.js");
  const child = spawn(process.execPath, [program, ...args], {
    // Wrangler reads .env from its working folder.
    cwd: project,
    env: { ...environment(project), ...extraEnv },
    stdio: stdio === "pipe" ? ["ignore", "pipe", "pipe"] : "inherit",
  });
  // Handling the signal lets the callers remove the secrets file and the lock.
  let interrupted = false;
  const interrupt = (): void => {
    interrupted = true;
    child.kill();
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    const text = async (stream: typeof child.stdout): Promise<string> =>
      stripVTControlCharacters(Buffer.concat((await stream?.toArray()) ?? []).toString());
    const [stdout, stderr, [status]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, "close"),
    ]);
    return { ok: status === 0, interrupted, stdout, stderr };
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}

function environment(project: string): NodeJS.ProcessEnv {
  // CLOUDFLARE_ENV belongs to some other project's config, and would change the worker's name.
  const inherited = Object.entries(process.env).filter(([name]) => name !== "CLOUDFLARE_ENV" && !isSecretName(name));
  return {
    WRANGLER_SEND_METRICS: "false",
    ...Object.fromEntries(inherited),
    // The banner asks npm for a newer wrangler, and Gatefold pins its own.
    WRANGLER_HIDE_BANNER: "true",
    // Otherwise its debug log could hold the upload, secret and all.
    WRANGLER_LOG_SANITIZE: "true",
    WRANGLER_CACHE_DIR: join(project, ".wrangler/cache"),
  };
}
