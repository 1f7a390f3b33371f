import { appendFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { eventually } from "../test/support/cli.js";
import { ROOT, temporaryFolder, writeFiles } from "../test/support/files.js";
import { inTurns, program, report, seconds, timed, timedBuild, times } from "./measure.js";
import { withServer } from "./served.js";
import { PEOPLE } from "./wiki.js";

const ROUNDS = 3;

/** The same pages for both peers. Hugo would take `{{<` for a call of its own, and an opening `-` for front matter. */
function peerSite({ input, pages }, files) {
  const texts = pages.map(({ file, restricted }) => {
    const text = readFileSync(join(input, file), "utf8").replace(/\{\{([<%])/g, "{ {$1");
    return [`content/${file}`, restricted ? text : `---\n---\n${text}`];
  });
  return writeFiles({ ...Object.fromEntries(texts), ...files });
}

export async function builds(wiki) {
  const { input, pages } = wiki;
  const hugo = program("hugo", "micromamba create -p DIR -c conda-forge hugo");
  const cwd = peerSite(wiki, {
    "hugo.toml": 'baseURL = "https://example.com/"\n',
    "layouts/single.html": "<!doctype html><title>{{ .Title }}</title>{{ .Content }}",
    "eleventy.config.mjs":
      'export default (config) => { config.addGlobalData("layout", "page.liquid"); return { dir: { input: "content", includes: "../includes" }, markdownTemplateEngine: false }; };',
    "includes/page.liquid": "<!doctype html><title>{{ page.fileSlug }}</title>{{ content }}",
  });
  const scratch = temporaryFolder();
  const afresh = (folder, measure) => async () => {
    rmSync(folder, { recursive: true, force: true });
    return (await measure()).seconds;
  };
  const cold = await inTurns(ROUNDS, {
    hugo: afresh(join(cwd, "public"), () => timed([hugo, "--quiet"], { cwd })),
    eleventy: afresh(join(cwd, "_site"), () =>
      timed([process.execPath, join(ROOT, "node_modules/@11ty/eleventy/cmd.cjs"), "--quiet"], { cwd }),
    ),
    gatefold: afresh(join(scratch, "out"), () => timedBuild(input, scratch)),
  });
  const beside = (peer) =>
    `${times(cold.gatefold / cold[peer])} (${seconds(cold.gatefold)} against ${seconds(cold[peer])})`;
  report("Cold build, beside Hugo", beside("hugo"), "at most 1 ×", cold.gatefold <= cold.hugo);
  report(
    "Cold build, beside plain Eleventy",
    beside("eleventy"),
    "at most 1.5 ×",
    cold.gatefold <= 1.5 * cold.eleventy,
  );

  let edits = 0;
  /** Each returns whether a response shows the change. */
  const changes = {
    page() {
      const [word, { file, path }] = [`edit${++edits}`, pages[1001 + edits * 105]];
      appendFileSync(join(input, file), `\nAn ${word}.\n`);
      return { path, shows: ({ text }) => text.includes(word) };
    },
    group() {
      const joins = ++edits % 2 === 0;
      const file = join(input, "_groups/group0.yml");
      writeFileSync(
        file,
        readFileSync(file, "utf8")
          .replace(", user999]", "]")
          .replace("]", joins ? ", user999]" : "]"),
      );
      return { path: pages[0].path, shows: ({ status }) => status === (joins ? 200 : 404) };
    },
  };
  const reportShare = (what, time, target, limit) =>
    report(
      what,
      `${times(time / cold.gatefold)} the cold build (${seconds(time)})`,
      `at most ${target}`,
      time <= cold.gatefold * limit,
    );
  for (const [name, change] of Object.entries(changes)) {
    const { again } = await inTurns(5, { again: async () => change() && (await timedBuild(input, scratch)).seconds });
    reportShare(`Build again after one ${name} changed`, again, "0.25 ×", 1 / 4);
  }

  await withServer(
    input,
    async ({ request, signIn }) => {
      const cookie = await signIn("user999", PEOPLE.password);
      for (const [name, change] of Object.entries(changes)) {
        const untilSeen = async () => {
          const started = performance.now();
          const { path, shows } = change();
          await eventually(async () => shows(await request(path, { cookie })));
          return (performance.now() - started) / 1000;
        };
        reportShare(
          `In \`dev\`, from saving a ${name} to seeing it`,
          (await inTurns(7, { untilSeen })).untilSeen,
          "0.05 ×",
          1 / 20,
        );
      }
    },
    { command: "dev" },
  );
}
