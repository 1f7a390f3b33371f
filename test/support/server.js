import { request as httpRequest } from "node:http";
import { join } from "node:path";
import { eventually, GATEFOLD, start } from "./cli.js";
import { passwordOf, temporaryFolder, writeFiles } from "./files.js";
import { inProcess } from "./in-process.js";

export const basic = (name, password = passwordOf(name)) =>
  `Basic ${Buffer.from(`${name}:${password}`).toString("base64")}`;

/** Talks to one server. Paths are sent exactly as they are spelt, which `fetch` would not do. */
export function client(url) {
  const { port, origin } = new URL(url);
  /** `as` signs in by HTTP Basic. */
  const request = (path, { as, cookie, form, method = form ? "POST" : "GET", headers = {} } = {}) =>
    new Promise((resolve, reject) => {
      const all = {
        ...(as && { authorization: basic(as) }),
        ...(cookie && { cookie }),
        ...(form && { origin, "content-type": "application/x-www-form-urlencoded" }),
        ...headers,
      };
      const sent = httpRequest({ host: "127.0.0.1", port, path, method, headers: all, agent: false }, (response) => {
        response.toArray().then((chunks) => {
          const bytes = Buffer.concat(chunks);
          const { date: _, ...received } = response.headers;
          resolve({ status: response.statusCode, headers: received, bytes, text: bytes.toString() });
        }, reject);
      });
      sent.on("error", reject).end(form && new URLSearchParams(form).toString());
    });
  /** Signs in by the form, and returns the session's cookie. */
  const signIn = async (username, password = passwordOf(username)) => {
    const response = await request(`${new URL(url).pathname}-/login`, { form: { username, password } });
    if (response.status !== 303) throw new Error(`${username} could not sign in: ${response.status}`);
    return response.headers["set-cookie"][0].split(";")[0];
  };
  return { url, origin, request, signIn, status: async (path, options) => (await request(path, options)).status };
}

/** Starts a program that prints a loopback URL, and returns a client for it. */
export async function listen(command, options) {
  const process = start(command, options);
  const url = await eventually(
    () => {
      if (process.child.exitCode !== null) throw new Error(`the server ended:\n${process.stdout}${process.stderr}`);
      return /http:\/\/(127\.0\.0\.1|localhost):\d+[\w/.%-]*/.exec(process.stdout)?.[0];
    },
    "the server's URL",
    240,
  );
  const stop = (signal = "SIGINT") => {
    process.child.kill(signal);
    return process.ended;
  };
  return { ...client(url), process, stop };
}

const LIKE_CLOUDFLARE = `--import=${new URL("cloudflare/under-serve.js", import.meta.url)}`;
const NO_RATE_LIMIT = `--import=${new URL("no-rate-limit.js", import.meta.url)}`;

/**
 * Runs `gatefold serve` on a wiki, given as a folder or as `{path: content}`. Unless `likeCloudflare` is false, its
 * worker reads assets as it does there, and fails beyond the free plan's subrequests, and its editor has no rate limit.
 */
export async function serve(wiki, options = {}) {
  const { args = [], env, command = "serve", scratch = temporaryFolder(), likeCloudflare = true } = options;
  const preload = likeCloudflare && { NODE_OPTIONS: `${env?.NODE_OPTIONS ?? ""} ${LIKE_CLOUDFLARE} ${NO_RATE_LIMIT}` };
  const input = typeof wiki === "string" ? wiki : writeFiles(wiki);
  const [output, state] = [join(scratch, "out"), join(scratch, "state")];
  const folders = ["--input", input, "--output", output, "--state", state];
  const server = await listen([...GATEFOLD, command, "--port", "0", ...folders, ...args], {
    env: { ...env, ...preload },
  });
  const switches = () => server.process.stderr.split("Now serving a new build").length;
  /** Changes the wiki and builds it. If that succeeds, waits until the server has switched. */
  const rebuild = async (files = {}, cli = inProcess) => {
    const before = switches();
    writeFiles(files, input);
    const result = await cli(["build", ...folders], { env });
    if (result.status === 0) await eventually(() => switches() > before, "the server to take up the build");
    return result;
  };
  /** Serves another wiki from now on. */
  const publish = async (other) => {
    const { build } = await import("../../dist/publish/build.js");
    const before = switches();
    await build({ input: typeof other === "string" ? other : writeFiles(other), output, state });
    await eventually(() => switches() > before, "the server to take up the build");
  };
  return { ...server, input, output, state, scratch, rebuild, publish };
}

/** Serves a wiki for the length of `work`. */
export async function withServer(wiki, work, options) {
  const server = await serve(wiki, options);
  try {
    return await work(server);
  } finally {
    await server.stop();
  }
}

/** What the first promise compares. */
export const observed = ({ status, headers, text }) => ({ status, headers, text });
