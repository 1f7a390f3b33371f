// Wikis and remotes that put Gatefold under strain, for the tests and the benchmark.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { closeSync, openSync, readFileSync, writeSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { git } from "./git.js";
import { remote } from "./remotes.js";

const range = (count) => Array.from({ length: count }, (_, index) => index);

/** Folders that each have their own readers, `image.png` and `Notes.md`. Each folder's page holds `links`. */
export function namesakesWiki(count, links, style = "github") {
  const folders = range(count).flatMap((number) => [
    [`_groups/team${number}.yml`, `members: [user${number}]\n`],
    [`t${number}/_acl.yml`, `read: [team${number}]\n`],
    [`t${number}/files/image.png`, `picture ${number}`],
    [`t${number}/Notes.md`, `Notes ${number}`],
    [`t${number}/Page${number}.md`, links],
  ]);
  return {
    "gatefold.yml": `links: ${style}\nadmins: [root]\nacl: {read: signed-in}\n`,
    "_users.yml": `root: {}\n${range(count)
      .map((number) => `user${number}: {}\n`)
      .join("")}`,
    ...Object.fromEntries(folders),
  };
}

/** A page on which each section uses one of the link definitions at its end. */
export function pageOfSections(sections, definitions) {
  return [
    ...range(sections).map((number) => `::: only crew\n[link ${number}]\n:::\n\n`),
    ...range(definitions).map((number) => `[link ${number}]: https://example.com/${number}\n`),
  ].join("");
}

/** Bytes that do not compress. */
export function writeLargeFile(path, megabytes) {
  const file = openSync(path, "w");
  for (const _ of range(megabytes)) writeSync(file, randomBytes(1e6));
  closeSync(file);
}

/** The most memory that a running process has held, in bytes. Linux only. */
export function peakMemoryOf({ pid }) {
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]);
}

/** A repository that can be fetched over HTTP on loopback. While `hangs` is set, it takes requests and never answers. */
export async function hangingRemote(files) {
  const { address, push } = remote(files);
  const state = { hangs: false, waiting: new Set(), push };
  const server = createServer((request, response) => {
    if (state.hangs) {
      state.waiting.add(request.socket);
      request.socket.on("close", () => state.waiting.delete(request.socket));
      return;
    }
    git(address, ["update-server-info"]);
    try {
      response.end(readFileSync(join(address, request.url.replace(/^\/wiki.git|\?.*/g, ""))));
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return Object.assign(state, { address: `http://127.0.0.1:${server.address().port}/wiki.git`, close });
}
