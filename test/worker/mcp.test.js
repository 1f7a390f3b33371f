// The protocol and its three tools. oauth.test.js has how tokens begin and end.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { targetOf } from "../../dist/deploy/target.js";
import { callTool, makeToken, register, rpc, statusWith, useTool } from "../support/assistant.js";
import { deployAndKeep } from "../support/cloudflare/worker.js";
import { docxOf, pdfOf } from "../support/documents.js";
import { CREW_WIKI, crewOnly, page } from "../support/files.js";
import { trailOf } from "../support/live.js";
import { assertConforms } from "../support/mcp-conformance.js";

const LONG = Array.from({ length: 40 }, (_, n) => `## Part ${n}\n\n${"Plain words. ".repeat(70)}mark${n}x\n`).join(
  "\n",
);
const ROWS = Array.from({ length: 300 }, (_, n) => `Café no. ${n}\t\t${n}`).join("\n");
const docxRow = (...cells) =>
  `<w:tr>${cells.map((text) => `<w:tc><w:p><w:r><w:t>${text}</w:t></w:r></w:p></w:tc>`).join("")}</w:tr>`;
const FILLER = "Plain words. ".repeat(1000);
/** Headings as people write them, by anchor. */
const HEADINGS = {
  install: "## Install",
  "install-1": "## Install",
  "-named": '## <a name="n"></a> Named',
  "see-the-guide": "## See [the guide](https://example.com/guide)",
  urlkey: "### &lt;URL&gt;&#58;key",
  arrayt: "## `Array<T>`",
  quoted: "> #### Quoted",
  brew: "## Tea {#brew}",
  underlined: "Underlined\n---",
};
const WIKI = {
  ...CREW_WIKI,
  "gatefold.yml": "mcp: true\nadmins: [root]\naudit: {reads: true}\n",
  "Home.md": "Fish & <chips> for all.\n\n::: only crew\nThe medlar code.\n:::\n",
  "crew/Pay.md": crewOnly("Paid in quinces."),
  "yard/Rain plan.md": page("aliases: [Wet]", "Stay in."),
  "yard/C# 100%.md": "Sharp.",
  "Moved.md": page("redirect: Rain plan"),
  "Long.md": LONG,
  "Odd.md": [FILLER, "```sh\n# Install\n```", ...Object.values(HEADINGS)].join("\n\n"),
  "yard/Files.md":
    "[a](report.pdf) [b](rows.csv) [c](dot.png) [e](data.json) [f](old.tsv) [g](rota.docx)\n\n::: only crew\n[d](/bonus.pdf)\n:::\n",
  "yard/report.pdf": pdfOf("The first sheet", "A damson on the second"),
  "yard/rows.csv": "a,b\n1,2\n",
  "yard/old.tsv": Buffer.from(ROWS.replaceAll("\n", "\r\n"), "latin1"),
  "yard/rota.docx": await docxOf(
    `Rota</w:t></w:r></w:p><w:tbl>${docxRow("Day", "Who")}${docxRow("", "Ben")}</w:tbl><w:p><w:r><w:t>Swap freely.`,
    "Or ask.",
  ),
  "yard/wc.md": page("title: Water closet"),
  "yard/one.md": page("title: Twin"),
  "yard/two.md": page("title: Twin"),
  "yard/loo.md": page("title: Water closet\nacl: [crew]"),
  "yard/dot.png": "\0",
  "yard/data.json": '{"a": 1}',
  "bonus.pdf": pdfOf("A bullace"),
  "Unbroken.md": `a${"😀".repeat(7000)}`,
  ...Object.fromEntries(Array.from({ length: 120 }, (_, n) => [`many/${n}.md`, "A walnut."])),
};

let server, ana, ben;
test.before(async () => {
  server = await deployAndKeep(WIKI);
  [ana, ben] = [await makeToken(server, { as: "ana" }), await makeToken(server, { as: "ben" })];
});
test.after(() => server.stop());

const fetchAs = (token, id, offset) => useTool(server, token, "fetch", { id, offset });

test("clients of each version are served, and told that the tools only read", async () => {
  for (const protocolVersion of ["2025-03-26", "2025-06-18", "2025-11-25"]) {
    const hello = { protocolVersion, capabilities: {}, clientInfo: { name: "test", version: "1" } };
    assert.is((await rpc(server, ben, "initialize", hello)).message.result.protocolVersion, protocolVersion);
  }
  const { message, headers } = await rpc(server, ben, "tools/list");
  assert.equal(
    message.result.tools.map(({ annotations }) => annotations.readOnlyHint),
    [true, true, true],
  );
  assert.is(headers["cache-control"], "private, no-store");
});

test("a subscription is acknowledged and closed, so that nothing holds a connection open", async () => {
  const _meta = {
    "io.modelcontextprotocol/protocolVersion": "2026-07-28",
    "io.modelcontextprotocol/clientCapabilities": {},
  };
  const headers = { "mcp-protocol-version": "2026-07-28", "mcp-method": "subscriptions/listen" };
  const { message } = await rpc(
    server,
    ben,
    "subscriptions/listen",
    { _meta, notifications: { toolsListChanged: true } },
    headers,
  );
  assert.equal([message.method, message.params.notifications], ["notifications/subscriptions/acknowledged", {}]);
});

test("another origin, a huge request and wrong arguments are refused", async () => {
  assert.is((await rpc(server, ben, "tools/list", {}, { origin: "https://other.example" })).status, 403);
  assert.is(await useTool(server, ben, "search", { query: "x".repeat(70_000) }), 413);
  for (const input of [{}, { id: 1 }, { id: "Home", offset: -1 }]) {
    assert.match(await useTool(server, ben, "fetch", input), /id|offset/);
  }
});

test("a number may come in quotes, and null leaves an argument out", async () => {
  assert.is((await useTool(server, ben, "search", { query: "walnut", page: "2" })).next_page, 3);
  assert.is((await useTool(server, ben, "list", { folder: null, offset: null })).next_offset, 100);
  assert.match(await fetchAs(ben, "Home", "top"), "offset");
  const [search, , list] = (await rpc(server, ben, "tools/list")).message.result.tools.map((tool) => tool.inputSchema);
  assert.equal(
    [search.required, search.properties.page.type, list.properties.folder.type],
    [["query"], "integer", "string"],
  );
});

test("a token that is sent to another route is told where it works", async () => {
  const { status, text } = await server.request("/mcp", { headers: { authorization: `Bearer ${ben}` } });
  assert.is(status, 401);
  assert.match(text, `works only at ${server.url}-/mcp`);
});

test("neither a double click nor a reload makes a second token", async () => {
  const account = (form) => server.request("/-/account", { as: "root", form });
  const formIn = ({ text }) => ({ name: "laptop", after: /name="after" value="(\d+)"/.exec(text)[1] });
  const count = ({ text }) => text.split("<bdi>laptop</bdi>").length - 1;
  const form = formIn(await account());
  await account(form);
  const shown = await account(form);
  assert.is(count(shown), 1);
  await setTimeout(1100);
  assert.is((await account(form)).status, 409);
  assert.is((await fetchAs(/gatefold_[\w.]+/.exec(shown.text)[0], "Home")).id, "/Home");
  assert.is(count(await account(formIn(shown))), 2, "a fresh form may use the name again");
});

test("an assistant sees what its user sees, and a hidden page as a missing one", async () => {
  assert.is((await fetchAs(ben, "Home")).text, (await server.request("/Home.md", { as: "ben" })).text);
  assert.not.match((await fetchAs(ben, "Home")).text, "medlar");
  assert.match((await fetchAs(ana, "Home")).text, "medlar");
  assert.match((await fetchAs(ana, "crew/Pay")).text, "quinces");
  assert.equal(
    await callTool(server, ben, "fetch", { id: "crew/Pay" }),
    await callTool(server, ben, "fetch", { id: "crew/Nil" }),
  );
  assert.equal(
    await callTool(server, ben, "list", { folder: "crew" }),
    await callTool(server, ben, "list", { folder: "nil" }),
  );
  const totals = [ana, ben].map(async (token) => (await useTool(server, token, "search", { query: "quinces" })).total);
  assert.equal(await Promise.all(totals), [1, 0]);
});

test("fetch takes a title that only one of the user's pages has", async () => {
  assert.is((await fetchAs(ben, "water closet")).id, "/yard/wc");
  assert.match(await fetchAs(ana, "water closet"), "no such page");
  assert.match(await fetchAs(ben, "Twin"), "no such page");
});

test("fetch takes a name or an address in any spelling that a browser could use", async () => {
  const spellings = {
    "/yard/Rain-plan": [
      "yard/Rain plan",
      "YARD/rain-plan.md",
      "/yard/Rain%20plan?x=1",
      `${server.url}yard/Rain-plan#top`,
      "Rain plan",
      "Wet",
      "[[Rain plan]]",
      "![[Rain plan#Top]]",
      "Moved",
    ],
    "/yard/C%23-100%25": ["yard/C# 100%", "/yard/C%23-100%25"],
    "/Home": ["", "/", server.url],
  };
  for (const [path, ids] of Object.entries(spellings)) {
    for (const id of ids) assert.is((await fetchAs(ben, id)).id, path, id);
  }
  for (const id of ["https://other.example/Home", "-/account", "_users.yml", "http://", "\ud800"]) {
    assert.match(await fetchAs(ben, id), "no such page", id);
  }
});

test("search gives plain text and whole addresses, ten at a time; list gives a hundred", async () => {
  const [hit] = (await useTool(server, ben, "search", { query: "fish" })).results;
  assert.equal([hit.url, hit.text.slice(0, 6)], [`${server.url}Home`, "Fish &"]);
  const last = await useTool(server, ben, "search", { query: "walnut", page: 12 });
  assert.equal([last.results.length, last.total, last.next_page], [10, 120, undefined]);
  const first = await useTool(server, ben, "list", { folder: "many/" });
  const second = await useTool(server, ben, "list", { folder: "many", offset: first.next_offset });
  assert.equal(
    [new Set([...first.pages, ...second.pages].map(({ id }) => id)).size, second.next_offset],
    [120, undefined],
  );
  assert.is((await useTool(server, ben, "list", {})).total, 131);
});

test("long text comes in pieces that join up, from the section that is asked for", async () => {
  for (const id of ["Long", "Unbroken"]) {
    const pieces = [];
    for (let offset = 0; offset !== undefined; ) {
      const piece = await fetchAs(ben, id, offset);
      assert.ok(piece.text.length <= 12_000 && piece.text.isWellFormed());
      pieces.push(piece.text);
      offset = piece.next_offset;
    }
    assert.ok(pieces.length > 1);
    assert.is(pieces.join(""), (await server.request(`/${id}.md`, { as: "ben" })).text);
  }
  const [hit] = (await useTool(server, ben, "search", { query: "mark33x" })).results;
  assert.equal([hit.section, hit.url], ["Part 33", `${server.url}Long#part-33`]);
  assert.match((await fetchAs(ben, hit.id)).text, /^## Part 33\n/);
});

test("a section is found whatever markup its heading has, and never in code", async () => {
  const { text: shown } = await server.request("/Odd", { as: "ben" });
  let last = FILLER.length + "\n\n```sh\n# Install".length;
  for (const [anchor, heading] of Object.entries(HEADINGS)) {
    assert.match(shown, `id="${anchor}"`);
    const { text, metadata } = await fetchAs(ben, `Odd#${anchor}`);
    assert.ok(text.startsWith(heading) && metadata.offset > last, anchor);
    last = metadata.offset;
  }
});

test("attachments are found and read under their own guards, and search says what became of the words", async () => {
  const { results, corrected, left_out } = await useTool(server, ben, "search", { query: "damsun bullace" });
  assert.equal(
    [results[0].id, corrected, left_out],
    ["/yard/report.pdf#page=2", [{ typed: "damsun", word: "damson" }], ["bullace"]],
  );
  const { text, url } = await fetchAs(ben, results[0].id);
  assert.match(text, "sheet\n\n## p. 2 {#page=2}\n\nA damson on the second");
  assert.is(url, results[0].url);
  assert.is((await fetchAs(ben, "yard/old.tsv")).text, ROWS);
  assert.is((await fetchAs(ben, "yard/rota.docx")).text, "Rota\nDay\tWho\n\tBen\nSwap freely.\nOr ask.");
  assert.equal(
    [(await fetchAs(ben, "yard/rows.csv")).text, (await fetchAs(ben, "yard/data.json")).text],
    ["a,b\n1,2\n", '{"a": 1}'],
  );
  assert.match(
    await fetchAs(ben, "yard/dot.png"),
    `has no text that can be read here. Your user can open it at ${server.url}yard/dot.png`,
  );
  assert.is((await fetchAs(ana, "bonus.pdf")).text, "A bullace");
  assert.equal(await fetchAs(ben, "bonus.pdf"), await fetchAs(ben, "nil.pdf"));
});

test("reads and refusals are in the audit trail, with the token", async () => {
  const events = await trailOf(server, "page=crew/Pay", (all) => all.length === 2);
  assert.equal(
    events.map(({ event, user, way, token }) => [event, user, way, (user === "ana" ? ana : ben).includes(token)]),
    [
      ["read", "ana", "assistant", true],
      ["refused", "ben", "assistant", true],
    ],
  );
});

// Its other scenarios need prompts, resources, logging, or tools with the suite's own names. DNS rebinding concerns only `serve`.
test("the official conformance suite passes for what is offered", () =>
  assertConforms(server, ben, ["server-initialize", "ping", "tools-list"]));

test("with a url, the metadata names it; on plain http there is no OAuth, and tokens still work", async () => {
  await server.redeploy({ "gatefold.yml": "mcp: true\nurl: https://wiki.example/team\n" });
  const { resource, authorization_servers } = JSON.parse(
    (await server.request("/.well-known/oauth-protected-resource/team/-/mcp")).text,
  );
  assert.equal([resource, authorization_servers], ["https://wiki.example/team/-/mcp", ["https://wiki.example/team"]]);
  const { token_endpoint } = JSON.parse((await server.request("/.well-known/oauth-authorization-server/team")).text);
  assert.is(token_endpoint, "https://wiki.example/team/-/oauth/token");
  assert.equal(targetOf(JSON.parse(readFileSync(join(server.output, "manifest.json")))).routes.slice(2), [
    "wiki.example/.well-known/oauth-protected-resource/team/-/mcp",
    "wiki.example/.well-known/oauth-authorization-server/team",
  ]);

  await server.redeploy({ "gatefold.yml": "mcp: true\nurl: http://wiki.example\n" });
  assert.match((await register(server)).error_description, "OAuth needs https");
  assert.is(await statusWith(server, ben), 200);
});

test("a wiki's own sign-out template does not keep anyone from revoking", async () => {
  await server.redeploy({
    "_theme/logout.liquid": '{% layout "layout" %}{% block body %}{{ slot.content }}{% endblock %}',
  });
  assert.match((await server.request("/-/account", { as: "ben" })).text, 'name="revoke"');
});

test("the account page names no group whose page is hidden", async () => {
  await server.publish({
    "gatefold.yml": "dialect: moin\n",
    "_users.yml": CREW_WIKI["_users.yml"],
    "OpenGroup.md": " * ben\n",
    "MergerGroup.md": page('acl: "ana:read All:"', " * ana\n * ben"),
  });
  const groupsOf = async (as) => (await server.request("/-/account", { as })).text.match(/\w+Group/g);
  assert.equal([await groupsOf("ana"), await groupsOf("ben")], [["MergerGroup"], ["OpenGroup"]]);
  assert.not.match(
    readFileSync(join(server.output, "worker.js"), "utf8"),
    "modelcontextprotocol",
    "only wikis with mcp carry it",
  );
});

test.run();
