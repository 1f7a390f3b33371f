// Inputs whose cost could grow out of proportion. BENCH_AGAINST names another built copy of Gatefold to run in turn.
import { join } from "node:path";
import { eventually, GATEFOLD } from "../test/support/cli.js";
import { EDITED_WIKI, visitor } from "../test/support/editor.js";
import { CREW_WIKI, temporaryFolder, writeFiles } from "../test/support/files.js";
import { commit, git, repository } from "../test/support/git.js";
import { listen } from "../test/support/server.js";
import { hangingRemote, namesakesWiki, pageOfSections, peakMemoryOf, writeLargeFile } from "../test/support/strain.js";
import { megabytes, report, seconds, timedCommand } from "./measure.js";

const AGAINST = process.env.BENCH_AGAINST && [GATEFOLD[0], join(process.env.BENCH_AGAINST, "bin/gatefold.js")];
const GIVE_UP_S = 40;

/** `measure` takes the command that starts Gatefold, and describes what it saw. */
async function compare(what, measure) {
  const attempt = (gatefold) => measure(gatefold).catch((error) => error.message.split("\n").at(-1));
  report(what, (await attempt(GATEFOLD)) + (AGAINST ? ` (against ${await attempt(AGAINST)})` : ""));
}

const cost = ({ seconds: time, bytes }) => `${seconds(time)}, ${megabytes(bytes)}`;
const command = (args, cwd) => (gatefold) => timedCommand(args(), { gatefold, cwd, limit: GIVE_UP_S }).then(cost);
const into = (name, input) => command(() => [name, "--input", input, "--output", join(temporaryFolder(), "out")]);
const serve = (gatefold, cwd, ...args) => listen([...gatefold, "serve", "--port", "0", ...args], { cwd });

async function timeOf(work) {
  const started = performance.now();
  let isDone = false;
  const finish = () => {
    isDone = true;
  };
  work().then(finish, () => {});
  await eventually(() => isDone, `it, after ${GIVE_UP_S} s`, GIVE_UP_S);
  return (performance.now() - started) / 1000;
}

export async function namesakes() {
  for (const style of ["github", "obsidian"]) {
    for (const count of [250, 2000]) {
      const input = writeFiles(namesakesWiki(count, "![](image.png) [[Notes]]", style));
      await compare(`Build ${count} folders of namesakes, \`links: ${style}\``, into("build", input));
    }
  }
  const input = writeFiles({ ...CREW_WIKI, "Long.md": pageOfSections(1000, 3000) });
  await compare("Build 1,000 sections with 3,000 link definitions", into("build", input));
}

export async function attachment() {
  const input = repository(EDITED_WIKI);
  writeLargeFile(join(input, "film.mp4"), 300);
  git(input, ["config", "core.compression", "0"]);
  commit(input, { "Film.md": "![[film.mp4]]" });
  await compare("A 300 MB attachment: `build`", into("build", input));
  await compare(
    "`export`",
    command(() => ["export", "--input", input, "--as", "ana", "--output", temporaryFolder()]),
  );
  await compare(
    "`guard`",
    command(() => ["guard", "--as", "root", "HEAD~", "HEAD"], input),
  );
  await compare(
    "`diff` with the folder",
    command(() => ["diff", "HEAD"], input),
  );
  const bare = temporaryFolder();
  git(bare, ["clone", "-q", "--bare", input, "."]);
  for (const source of [
    ["--input", input],
    ["--follow", bare],
  ]) {
    await compare(`A save of another page, under \`serve ${source[0]}\``, async (gatefold) => {
      const server = await serve(gatefold, temporaryFolder(), ...source);
      try {
        const time = await timeOf(() => visitor(server, "ana").edit("Home", (text) => `${text}More.`));
        return cost({ seconds: time, bytes: peakMemoryOf(server.process.child) });
      } finally {
        await server.stop();
      }
    });
  }
}

export async function hanging() {
  const cases = {
    "A remote that hangs: the edit form": (server) => visitor(server, "ana").open("/-/edit/Home"),
    "A restart": async (server, start) => {
      await server.stop();
      await start();
    },
  };
  for (const [what, work] of Object.entries(cases)) {
    await compare(what, async (gatefold) => {
      const [remote, cwd, servers] = [await hangingRemote(EDITED_WIKI), temporaryFolder(), []];
      const start = () => servers[servers.push(serve(gatefold, cwd, "--follow", remote.address)) - 1];
      try {
        const server = await start();
        remote.hangs = true;
        return seconds(await timeOf(() => work(server, start)));
      } finally {
        remote.close();
        for (const server of servers) await (await server).stop();
      }
    });
  }
}

export async function strain() {
  for (const part of [namesakes, attachment, hanging]) await part();
}
