// The first promise, on random wikis. HIDDEN_SEEDS=200 runs more of them.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { exportWiki } from "../../dist/publish/export/export.js";
import { callTool, consentRequest, makeToken, register } from "../support/assistant.js";
import { runBuild } from "../support/cloudflare/worker.js";
import { CREW_WIKI, crewOnly } from "../support/files.js";
import { observed, serve } from "../support/server.js";
import { TWIN_TOOLS, twinSites } from "../support/twin-sites.js";
import { SHARE_COOKIE, twinWikis } from "../support/twin-wikis.js";

const SEEDS = Array.from({ length: Number(process.env.HIDDEN_SEEDS ?? 6) }, (_, index) => index + 1);
const servers = {};
const twins = new Map();

function twinsFor(seed) {
  if (!twins.has(seed)) twins.set(seed, twinWikis(seed));
  return twins.get(seed);
}

let underServe = [];
let deployed = [];
test.before(async () => {
  underServe = await Promise.all([serve(CREW_WIKI), serve(CREW_WIKI)]);
});
test.before.each(() => {
  [servers.bare, servers.full] = underServe;
});
test.after.each(() => Promise.all(deployed.splice(0).map(({ stop }) => stop())));
test.after(() => Promise.all(underServe.map(({ stop }) => stop())));

/** For the rest of this test, the two builds run in the bundle for Cloudflare. */
async function deployBoth() {
  deployed = await Promise.all(underServe.map(({ output }) => runBuild(output)));
  [servers.bare, servers.full] = deployed;
}

async function both(path, options) {
  const answers = await Promise.all([servers.bare.request(path, options), servers.full.request(path, options)]);
  return answers.map(observed);
}

/** A function that calls a tool in both wikis, as this user's assistant. */
async function assistantsOf(as) {
  const pair = [servers.bare, servers.full];
  const tokens = await Promise.all(pair.map((server) => makeToken(server, { as })));
  return (name, input) => Promise.all(pair.map((server, index) => callTool(server, tokens[index], name, input)));
}

for (const seed of SEEDS) {
  test(`seed ${seed}: what is hidden changes no status, header or byte`, async () => {
    const { bare, full, paths, toolCalls } = twinsFor(seed);
    await servers.bare.publish(bare);
    await servers.full.publish(full);
    if (seed <= 3) await deployBoth();
    let served = 0;
    for (const path of paths) {
      const accept = path.includes("search") ? "application/json" : "text/html";
      const holder = { cookie: SHARE_COOKIE, ...(seed % 4 === 3 && { as: "ben" }) };
      for (const options of [{ as: "ben" }, { headers: { accept } }, ...(seed % 2 === 1 ? [holder] : [])]) {
        const [without, withHidden] = await both(path, options);
        assert.equal(withHidden, without, `${path} ${JSON.stringify(options)}`);
        served += Number(without.status === 200);
      }
    }
    assert.is(await servers.full.status("/Lent", { cookie: SHARE_COOKIE }), 200);
    assert.ok(served > 60, "the wikis are not simply closed");

    for (const path of [
      "/merger/deep/Plan",
      "/merger",
      "/vault/door.png",
      "/Closed-leaf.md",
      ...["quince", "quinse", "sloe", "payroll", "redund", "tag:takeover"].map((query) => `/-/search?q=${query}`),
      "/-/pages",
      "/-/recent",
      "/-/tags",
      "/feed.xml",
      "/sitemap.xml",
      "/llms.txt",
    ]) {
      const [without, withHidden] = await both(path, { as: "ana" });
      assert.is(withHidden.status, 200, path);
      assert.is.not(withHidden.text, without.text, `ana sees the difference at ${path}`);
    }

    // This ends the last seed's tokens, whose ids are random.
    await both("/-/logout", { as: "ben", form: { everywhere: "true" } });
    const consent = consentRequest(servers.bare, await register(servers.bare), { resource: null });
    for (const path of ["/-/account", consent.path, "/.well-known/oauth-protected-resource/-/mcp"]) {
      const [without, withHidden] = await both(path, { as: "ben" });
      assert.equal(withHidden, without, path);
      assert.is(without.status, 200, path);
    }

    const [asBen, asAna] = [await assistantsOf("ben"), await assistantsOf("ana")];
    for (const call of toolCalls) {
      const [without, withHidden] = await asBen(...call);
      assert.equal(withHidden, without, JSON.stringify(call));
      assert.is(without.status, 200);
    }
    for (const call of [
      ...["quince", "quinse", "redundancy", "sloe"].map((query) => ["search", { query }]),
      ...["Closed leaf", "notes/a-bids.txt"].map((id) => ["fetch", { id }]),
      ["list", {}],
    ]) {
      const [without, withHidden] = await asAna(...call);
      assert.is.not(withHidden.text, without.text, `ana's assistant sees the difference in ${JSON.stringify(call)}`);
    }
  });
}

for (let seed = 1; seed <= Math.max(SEEDS.length, TWIN_TOOLS.length); seed++) {
  const tool = TWIN_TOOLS[seed % TWIN_TOOLS.length];
  test(`seed ${seed}: in a site for ${tool}, a hidden page changes no menu, order, neighbour or old address`, async () => {
    const { bare, full, paths } = twinSites(seed, tool);
    await servers.bare.publish(bare);
    await servers.full.publish(full);
    if (seed % 2 === 0) await deployBoth();
    let served = 0;
    for (const path of paths) {
      const [without, withHidden] = await both(path);
      assert.equal(withHidden, without, path);
      served += Number(without.status === 200);
    }
    assert.ok(served > 8, "the sites are not simply closed");
    const menus = (await both("/c/elm", { as: "ana" })).map(({ text }) => /<nav id=":menu".*?<\/nav>/s.exec(text)[0]);
    assert.is.not(menus[1], menus[0], "the menu has a hidden page");
    const asBen = await assistantsOf("ben");
    for (const call of [["list", {}], ...paths.map((id) => ["fetch", { id }])]) {
      const [without, withHidden] = await asBen(...call);
      assert.equal(withHidden, without, JSON.stringify(call));
    }
    const [without, withHidden] = await both("/", { as: "ana" });
    assert.is.not(withHidden.text, without.text, "ana sees the difference");
  });
}

test("a folder that holds only hidden pages neither places its namesake page nor labels its other spelling", async () => {
  const bare = {
    ...CREW_WIKI,
    "gatefold.yml": "acl: public\nwritten_for: docusaurus\n",
    "docusaurus.config.js": "export default {};",
    ...Object.fromEntries(["elm", "oak", "yard/map"].map((name) => [`docs/${name}.md`, ""])),
  };
  const hidden = ["oak", "YARD"].flatMap((folder) => [
    [`docs/${folder}/plan.md`, crewOnly("")],
    [`docs/${folder}/_category_.json`, '{"label": "Quince", "position": 1}'],
  ]);
  await servers.bare.publish(bare);
  await servers.full.publish({ ...bare, ...Object.fromEntries(hidden) });
  const [without, withHidden] = await both("/elm");
  assert.equal(withHidden, without);
});

for (const seed of SEEDS.filter((each) => each % 2 === 0)) {
  test(`seed ${seed}: two exports are the same, file by file`, async () => {
    const { bare, full } = twinsFor(seed);
    const filesOf = async (folder, as) => {
      const { files } = await exportWiki(folder, as);
      return Object.fromEntries([...files].map(([path, content]) => [path, Buffer.from(content).toString("latin1")]));
    };
    const as = seed % 4 === 0 ? "ben" : "anonymous";
    const exported = await filesOf(full, as);
    assert.equal(exported, await filesOf(bare, as));
    assert.not.match(JSON.stringify(exported), /quince|medlar/);
    assert.match((await filesOf(full, "ana"))["Closed-leaf/index.html"], "quince");
  });
}

test.run();
