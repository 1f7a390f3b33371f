// The deployed bundle within Cloudflare's limits: subrequests from cold caches, and objects that restart.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { makeToken, useTool } from "../support/assistant.js";
import { asDeployed, runBuild, runWorker } from "../support/cloudflare/worker.js";
import { CREW_WIKI, crewOnly, page, passwordOf, writeFiles } from "../support/files.js";
import { dice } from "../support/twin-wikis.js";

const { below } = dice(1);
const word = (length) => Array.from({ length }, () => String.fromCharCode(97 + below(26))).join("");
/** Long enough for a volume each of the vocabulary. */
const RARE = [4, 6, 8, 10, 12, 14].map(word);
const COMMON = Array.from({ length: 30 }, () => word(7));
const noise = () => Array.from({ length: 3000 }, () => word(6)).join(" ");

const WIKI = {
  ...CREW_WIKI,
  "gatefold.yml": "acl: public\nadmins: [root]\nmcp: true\nurl: http://localhost\n",
  "_Sidebar.md": "Side.",
  "_Footer.md": "Foot.",
  "Pay.md": crewOnly("quince"),
  ...Object.fromEntries(
    Array.from({ length: 80 }, (_, at) => [
      `many/${at}.md`,
      page("tags: [tag]", [...COMMON, ...RARE, noise()].join(" ")),
    ]),
  ),
};

let worker;
test.before(async () => {
  worker = await asDeployed(WIKI);
});
test.after(() => worker.stop());

test("the stand-in refuses the 51st subrequest, and its binding ignores Range and sends small chunks", async () => {
  const script = `export default { async fetch(request, { ASSETS }) {
    const ask = () => ASSETS.fetch("http://assets.invalid/a", { headers: { Range: "bytes=0-0" } });
    const { status, headers, body } = await ask();
    const { value } = await body.getReader({ mode: "byob" }).read(new Uint8Array(9000));
    let count = 1;
    while (await ask().catch(() => false)) count++;
    return Response.json([status, headers.get("Content-Length"), value.length, count]);
  } };`;
  const assets = writeFiles({ a: "a".repeat(9000) });
  const probe = await runWorker({ script, assets, date: "2026-04-26", objects: [], secrets: {} });
  assert.equal(JSON.parse((await probe.request("/").finally(probe.stop)).text), [200, null, 4096, 50]);
});

const COSTLIEST = [...COMMON.slice(0, 18), ...RARE.map((each) => `${each}x`).reverse(), "tag:tag"].join(" ");
for (const [name, ask] of Object.entries({
  "a search": async (cold) => (await cold.request(`/-/search?q=${encodeURIComponent(COSTLIEST)}`, { as: "ana" })).text,
  "an assistant's search": async (cold) =>
    JSON.stringify(await useTool(cold, await makeToken(cold, { as: "ana" }), "search", { query: COSTLIEST })),
})) {
  test(`${name} for many words, some of them mistyped, fits a request that finds every cache empty`, async () => {
    assert.ok(worker.manifest.catalogue.index.shards.length >= 64);
    const cold = await runBuild(worker.output);
    try {
      assert.match(await ask(cold), "/many/");
      const { subrequests, reads } = await cold.usage();
      assert.ok(subrequests > 35, `with ${subrequests} subrequests, this is far from the worst case`);
      assert.ok(reads <= subrequests * 4, `${reads} reads`);
    } finally {
      await cold.stop();
    }
  });
}

const RESTART = { retryable: true };
for (const [name, errors, status, calls] of [
  ["is repeated with a new stub if the object restarts", [RESTART, RESTART], 200, 3],
  ["is given up in the end, and the request refused", Array(9).fill(RESTART), 503, 4],
  ["is not repeated if the object is overloaded", [{ ...RESTART, overloaded: true }], 503, 1],
  ["is not repeated after any other error", [{ remote: true }], 503, 1],
]) {
  test(`the check of a session ${name}`, async () => {
    const cookie = await worker.signIn("ana");
    // Another instance of the worker, which knows nothing of the session yet.
    const other = await runBuild(worker.output);
    try {
      const headers = { "stand-in-faults": JSON.stringify({ standing: errors }) };
      assert.is(await other.status("/Pay", { cookie, headers }), status);
      assert.is((await other.usage()).calls.filter((call) => call === "standing").length, calls);
    } finally {
      await other.stop();
    }
  });
}

test("signing in and out outlast a restart, and what is not idempotent is not repeated", async () => {
  const restarting = (...methods) => ({
    "stand-in-faults": JSON.stringify(Object.fromEntries(methods.map((method) => [method, [RESTART]]))),
  });
  const form = { username: "ben", password: passwordOf("ben") };
  const { status, headers } = await worker.request("/-/login", { form, headers: restarting("checkPassword") });
  assert.is(status, 303);
  const [cookie] = headers["set-cookie"][0].split(";");
  assert.is(
    await worker.status("/-/account", { cookie, form: { name: "script" }, headers: restarting("addConnection") }),
    503,
  );
  assert.is(await worker.status("/-/logout", { cookie, form: {}, headers: restarting("signOut") }), 303);
});

test("the editor is asked again for a page and not for a form, which is read in large blocks", async () => {
  const settings = 'acl: {read: everyone, write: [crew]}\nediting: {host: github, repo: "http://127.0.0.1:9/a/b"}';
  // With no token, it calls no git host.
  const editing = await asDeployed({ ...CREW_WIKI, "Home.md": "Hello.", "gatefold.yml": settings });
  const usageOf = async (form) => {
    const headers = { "stand-in-faults": JSON.stringify({ fetch: [RESTART] }) };
    await editing.request("/-/edit/Home", { as: "ana", form, headers });
    const { calls, ...usage } = await editing.usage();
    return { ...usage, asked: calls.filter((call) => call === "fetch").length };
  };
  try {
    assert.is((await usageOf(undefined)).asked, 2);
    const { asked, reads, bytesRead } = await usageOf({ text: "a".repeat(3_000_000) });
    assert.is(asked, 1);
    assert.ok(bytesRead > 3_000_000 && reads < 20, `${reads} reads for ${bytesRead} bytes`);
  } finally {
    await editing.stop();
  }
});

test.run();
