import { createHash } from "node:crypto";
import { build } from "../../dist/publish/build.js";
import { eventually, SECRET } from "./cli.js";
import { writeFiles } from "./files.js";
import { inProcess } from "./in-process.js";

/** As `server.rebuild`, but the build must succeed. */
export async function republish(server, files = {}) {
  const switches = () => server.process.stderr.split("Now serving a new build").length;
  const before = switches();
  writeFiles(files, server.input);
  process.env.GATEFOLD_SECRET = SECRET;
  await build(server);
  await eventually(() => switches() > before, "the server to take up the build");
}

/** Runs a command on a server's wiki, and returns its output. It must succeed. */
export async function onWiki({ input }, args, options) {
  const result = await inProcess([...args, "--input", input], options);
  if (result.status !== 0) throw new Error(`gatefold ${args.join(" ")} failed:\n${result.stderr}`);
  return result;
}

export const ROOT_TOKEN = "gatefold_root";
/** The file that gives the user `root` that token. */
export const WITH_ROOT_TOKEN = {
  "_shares.yml": `roots: {user: root, expires: 2999-01-01, hash: ${createHash("sha256").update(ROOT_TOKEN).digest("hex")}}\n`,
};

/** As `onWiki`, for a command that asks the running site with that token. */
export const onSite = (server, args) =>
  onWiki(server, [...args, "--url", server.url], { env: { GATEFOLD_TOKEN: ROOT_TOKEN } });

export const parseLines = (text) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** The trail as the admin `root` gets it from the worker, once `isReady` holds for it. */
export function trailOf(server, query = "", isReady = (events) => events.length > 0) {
  return eventually(async () => {
    const events = parseLines((await server.request(`/-/audit?${query}`, { as: "root" })).text);
    return isReady(events) && events;
  }, `the trail to show ${query}`);
}
