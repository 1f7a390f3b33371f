// A stand-in for the part of GitHub's REST API that the editor uses, written from its documentation, over real git.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { temporaryFolder } from "./files.js";
import { GIT_ENV } from "./git.js";
import { protectionRoutes, RateLimits, refusalOfUpdate } from "./github-rules.js";

/**
 * Serves the checkout at `folder` as acme/wiki. `beforeRefUpdate` lets a test slip a commit in first. `protection` is
 * the branch's, as github-rules.js has it, and `limits` are the token's rate limits.
 */
export async function startGithub(folder, token) {
  const index = join(temporaryFolder(), "index");
  const git = (args, { input, env } = {}) =>
    execFileSync("git", args, {
      cwd: folder,
      input,
      stdio: "pipe",
      maxBuffer: 1 << 26,
      env: { ...process.env, ...GIT_ENV, ...env },
    });
  const line = (...call) =>
    git(...call)
      .toString()
      .trim();
  const describe = (sha) => {
    const [parents, name, date, tree, ...message] = line(["show", "-s", "--format=p%P%n%an%n%aI%n%T%n%B", sha]).split(
      "\n",
    );
    const commit = { message: message.join("\n"), author: { name, date }, tree: { sha: tree } };
    return {
      sha,
      parents: parents
        .slice(1)
        .split(" ")
        .filter(Boolean)
        .map((each) => ({ sha: each })),
      commit,
    };
  };
  const host = { calls: [], beforeRefUpdate: null, protection: {}, limits: new RateLimits(), canPush: true };

  const routes = {
    ...protectionRoutes(host),
    "GET git/ref/heads/(.+)": (branch) => ({ object: { sha: line(["rev-parse", `refs/heads/${branch}`]) } }),
    "GET git/commits/(\\w+)": (sha) => ({ sha, ...describe(sha).commit }),
    "GET git/trees/(\\w+)": (sha, { query }) => ({
      truncated: false,
      tree: git(["ls-tree", "-z", "--long", ...(query.has("recursive") ? ["-r", "-t"] : []), sha])
        .toString()
        .split("\0")
        .filter(Boolean)
        .map((entry) => /^(\d+) (\w+) (\w+) +(\S+)\t(.*)$/s.exec(entry))
        .map(([, mode, type, id, size, path]) => ({
          path,
          mode,
          type,
          sha: id,
          ...(type === "blob" && { size: Number(size) }),
        })),
    }),
    "GET git/blobs/(\\w+)": (sha) => {
      const bytes = git(["cat-file", "blob", sha]);
      return {
        sha,
        size: bytes.length,
        encoding: "base64",
        content: bytes.toString("base64").replace(/.{60}/g, "$&\n"),
      };
    },
    "GET commits()": (_, { query }) => {
      const size = Math.min(100, Number(query.get("per_page") ?? 30));
      const range = [`--skip=${(Number(query.get("page") ?? 1) - 1) * size}`, `-${size}`, query.get("sha")];
      return line(["rev-list", ...range, "--", ...query.getAll("path")])
        .split("\n")
        .filter(Boolean)
        .map(describe);
    },
    "GET commits/(\\w+)": (sha) => {
      const changes = git(["diff-tree", "-r", "-z", "-M", "--root", "--no-commit-id", "--name-status", sha]).toString();
      const files = Array.from(changes.matchAll(/R\d+\0([^\0]+)\0([^\0]+)\0|\w\0([^\0]+)\0/g), ([, from, to, path]) =>
        path ? { filename: path } : { filename: to, previous_filename: from },
      );
      return { ...describe(sha), files };
    },
    "POST git/blobs()": (_, { body }) => ({
      sha: line(["hash-object", "-w", "--stdin"], { input: Buffer.from(body.content, body.encoding ?? "utf-8") }),
    }),
    "POST git/trees()": (_, { body }) => {
      if (line(["cat-file", "-t", body.base_tree]) !== "tree") return [422, "base_tree is not a tree"];
      const env = { GIT_INDEX_FILE: index };
      const input = body.tree
        .map(({ content, ...entry }) =>
          content === undefined ? entry : { ...entry, sha: line(["hash-object", "-w", "--stdin"], { input: content }) },
        )
        .map(({ path, mode, sha }) => `${sha ? `${mode} ${sha}` : `0 ${"0".repeat(40)}`}\t${path}\0`)
        .join("");
      git(["read-tree", body.base_tree], { env });
      git(["update-index", "-z", "--index-info"], { env, input });
      return { sha: line(["write-tree"], { env }) };
    },
    "POST git/commits()": (_, { body: { message, tree, parents, author } }) => {
      const env = {};
      for (const role of ["AUTHOR", "COMMITTER"])
        Object.assign(env, { [`GIT_${role}_NAME`]: author.name, [`GIT_${role}_EMAIL`]: author.email });
      return {
        sha: line(["commit-tree", tree, ...parents.flatMap((parent) => ["-p", parent])], { env, input: message }),
      };
    },
    "PATCH git/refs/heads/(.+)": (branch, { body: { sha, force } }) => {
      host.beforeRefUpdate?.();
      const refusal = refusalOfUpdate(host.protection);
      if (refusal) return [422, refusal];
      if (!force && line(["merge-base", branch, sha]) !== line(["rev-parse", branch]))
        return [422, "Update is not a fast forward"];
      git(["reset", "-q", "--hard", sha]);
      return { object: { sha } };
    },
  };

  const answer = async (request) => {
    const url = new URL(request.url, "http://github.invalid");
    const text = Buffer.concat(await request.toArray()).toString();
    if (!request.headers["user-agent"]) return [403, "A User-Agent header is required"];
    if (request.headers.authorization !== `Bearer ${token}`) return [401, "Bad credentials"];
    const call = `${request.method} ${url.pathname.replace(/^\/api\/v3(\/repos\/acme\/wiki\/?)?/, "")}`;
    host.calls.push(call);
    const limited = host.limits.refusalOf(request.method);
    if (limited) return limited;
    if (request.method !== "GET" && !host.canPush) return [403, "Resource not accessible by personal access token"];
    for (const [pattern, route] of Object.entries(routes)) {
      const match = new RegExp(`^${pattern}$`).exec(call);
      if (match) return route(match[1], { query: url.searchParams, body: text && JSON.parse(text) });
    }
    return [404, "Not Found"];
  };
  const server = createServer(async (request, response) => {
    const result = await answer(request).catch(() => [404, "Not Found"]);
    const [status, body] =
      typeof result[0] === "number"
        ? [result[0], { message: result[1] }]
        : [request.method === "POST" ? 201 : 200, result];
    const text = JSON.stringify(body);
    const etag = `W/"${createHash("sha256").update(text).digest("hex")}"`;
    const isSame = status === 200 && request.headers["if-none-match"] === etag;
    if (!isSame) host.limits.countCall();
    const headers = {
      "content-type": "application/json",
      etag,
      ...host.limits.headers,
      ...(status >= 400 && result[2]),
    };
    response.writeHead(isSame ? 304 : status, headers).end(isSame ? "" : text);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  return Object.assign(host, { url: `http://127.0.0.1:${server.address().port}/acme/wiki`, stop });
}
