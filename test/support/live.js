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
