import { readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { deployAndKeep } from "../support/cloudflare/worker.js";
import { CREW_WIKI, crewOnly, page } from "../support/files.js";
import { observed } from "../support/server.js";

const visible = {
  ...CREW_WIKI,
  "Home.md": "See [[Vault]], [plan](merger/deep/Plan.md#costs), [[Notes]], [pay](merger/pay.csv) and [[Rain Plan]].",
  "Rain Plan.md": "Umbrellas.",
  "z/Notes.md": "Open notes.",
  "docs/README.md": "About the docs.",
  "_Sidebar.md": "Top sidebar: [[Vault]]",
  "yard/Map.md": page("acl: public", "A map."),
};
const hidden = {
  "Vault.md": crewOnly("quince ![](img/door.png)"),
  "img/door.png": "quince",
  "a/Notes.md": crewOnly("quince"),
  "merger/_acl.yml": "read: [crew]",
  "merger/index.md": "quince",
  "merger/deep/Plan.md": "quince",
  "merger/pay.csv": "quince",
  "docs/Home.md": crewOnly("quince"),
  "docs/_Sidebar.md": crewOnly("quince"),
  "yard.md": page("title: Quince\nacl: [crew]"),
};

let full;
let bare;
test.before(async () => {
  [full, bare] = await Promise.all([deployAndKeep({ ...visible, ...hidden }), deployAndKeep(visible)]);
});
test.after(() => Promise.all([full.stop(), bare.stop()]));

async function assertSame(path, options) {
  const [first, second] = await Promise.all([full.request(path, options), bare.request(path, options)]);
  assert.equal(observed(first), observed(second), `${JSON.stringify(options)} ${path}`);
}

test("a member reads what others may not", async () => {
  for (const path of ["/Vault", "/img/door.png", "/merger/deep/Plan", "/merger/pay.csv", "/docs/README"]) {
    assert.match((await full.request(path, { as: "ana" })).text, "quince", path);
  }
});

test("what is hidden has no effect on any status, header or byte", async () => {
  const paths = `/ /Home /Vault /vault /Vault/ /Vault.html /Vault.md /img/door.png /merger /merger/ /merger/index.html
    /merger/deep/Plan /merger/pay.csv /docs /docs/README /yard /yard/Map /a/Notes /-/pages /-/login /-/health`.split(
    /\s+/,
  );
  const variants = [
    {},
    { method: "HEAD" },
    { method: "POST" },
    { headers: { range: "bytes=0-1", "if-none-match": "*" } },
  ];
  for (const path of paths) {
    for (const as of [undefined, "ben"]) for (const variant of variants) await assertSame(path, { as, ...variant });
  }
});

test("no spelling of a URL gets round the gate", async () => {
  const noise = fc.constantFrom(
    "",
    "",
    "",
    "/",
    "//",
    "/./",
    "/x/../",
    "\\",
    "%2f",
    "%5c",
    "%2e%2e/",
    "%252e",
    "%00",
    ";",
    "%",
    "%20",
  );
  const spelling = fc
    .tuple(
      noise,
      fc.constantFrom(
        "Vault",
        "VAULT",
        "%56ault",
        "merger/deep/Plan",
        "merger%2Fdeep%2FPlan",
        "img/door.png",
        "Home/../Vault",
        "merger",
      ),
      fc.constantFrom("", "", ".html", "/index.html", ".md", ".", "?x=1"),
      noise,
    )
    .map((parts) => `/${parts.join("")}`);
  await fc.assert(
    fc.asyncProperty(spelling, (path) => assertSame(path, { as: "ben" })),
    { seed: 1, numRuns: 250 },
  );
});

test("nothing in the output folder has a URL, even for a member", async () => {
  const keys = readdirSync(join(full.output, "assets"));
  assert.ok(keys.length > 0 && keys.every((key) => /^[0-9a-f]{32}$/.test(key)));
  for (const name of [...keys, "manifest.json", "worker.js", ""]) {
    for (const path of [`/assets/${name}`, `/-/${name}`, `/../${name}`, `/-/theme/${name}`]) {
      if (path !== "/../") assert.is(await full.status(path, { as: "ana" }), 404, path);
    }
  }
});

const redirects = [
  ["/vault", "/Vault"],
  ["/Vault/", "/Vault"],
  ["//Vault", "/Vault"],
  ["/Vault.html?a=b", "/Vault?a=b"],
  ["/Vault/index.html", "/Vault"],
  ["/index.html", "/"],
  ["/Rain%20Plan", "/Rain-Plan"],
  ["/merger%2Fdeep%2FPlan", "/merger/deep/Plan"],
  ["/merger/", "/merger/index"],
  ["/IMG/Door.PNG", "/img/door.png"],
];
for (const [path, location] of redirects) {
  test(`${path} redirects a reader to ${location}`, async () => {
    const { status, headers } = await full.request(path, { as: "ana" });
    assert.equal([status, headers.location, headers["cache-control"]], [302, location, "private, no-store"]);
  });
}

test("a link goes to the first candidate that the visitor may read", async () => {
  assert.match((await full.request("/", { as: "ana" })).text, '<a href="/a/Notes">Notes</a>');
  const { text } = await full.request("/", { as: "ben" });
  assert.match(text, '<a href="/z/Notes">Notes</a>');
  assert.match(text, '<a href="/Vault" class="missing">Vault</a>');
});

test("304 comes only after the check", async () => {
  const { etag } = (await full.request("/Vault", { as: "ana" })).headers;
  const headers = { "if-none-match": `"other", W/${etag}` };
  assert.is(await full.status("/Vault", { as: "ana", headers }), 304);
  assert.is(await full.status("/Vault", { as: "ben", headers }), 404);
});

test("HEAD has the headers of GET", async () => {
  const [get, head] = [await full.request("/Home"), await full.request("/Home", { method: "HEAD" })];
  assert.equal([head.headers, head.text], [get.headers, ""]);
});

test("every answer is private and carries the security headers", async () => {
  for (const path of ["/", "/nothing", "/home", "/-/login", "/-/pages"]) {
    const { headers } = await full.request(path);
    assert.match(headers["cache-control"], /^private/);
    assert.match(headers["content-security-policy"], /^default-src 'none'; script-src 'self'; style-src 'self';/);
    assert.equal([headers["x-content-type-options"], headers["x-frame-options"]], ["nosniff", "DENY"]);
  }
});

test("a 404 offers to sign in and come back, and the path stays text", async () => {
  const { status, text } = await full.request('/"%3E%3Cb%3E?q=a%26b');
  assert.is(status, 404);
  assert.match(text, 'href="/-/login?next=%2F%2522%253E%253Cb%253E%3Fq%3Da%2526b"');
});

/** The tests from here on compare nothing, so each gives one of the servers a wiki of its own. */
const withWiki = (wiki, work) => bare.publish(wiki).then(() => work(bare));

test("C9: without a readable Home, / lists what the visitor may read; with nothing to read, a browser signs in", () =>
  withWiki(
    { ...CREW_WIKI, "gatefold.yml": "acl: [crew]", "Home.md": "quince", "yard/_acl.yml": "[ben]", "yard/Map.md": "" },
    async (server) => {
      const { status, text } = await server.request("/", { as: "ben" });
      assert.equal([status, text.includes('href="/yard/Map"'), text.includes("/Home")], [200, true, false]);
      for (const path of ["/", "/Home", "/nothing"]) {
        const { headers } = await server.request(path, { headers: { accept: "text/html" } });
        assert.is(headers.location, `/-/login?next=${encodeURIComponent(path)}`);
        assert.is(await server.status(path), 404);
      }
      for (const path of ["/-/search?q=quince", "/-/pages", "/-/recent", "/-/tags"]) {
        const { status, text } = await server.request(path, { headers: { accept: "text/html" } });
        assert.is(status, 200);
        assert.match(text, `<a class="button primary" data-sign-in href="/-/login?next=${encodeURIComponent(path)}">`);
      }
    },
  ));

test("refuse: explain names the page and whom to ask", () =>
  withWiki(
    {
      ...CREW_WIKI,
      "gatefold.yml": "refuse: explain\nadmins: root\nacl: public",
      "Home.md": "",
      "Vault.md": crewOnly("quince"),
      "Own.md": page("owner: ana\ndraft: true"),
    },
    async (server) => {
      const anonymous = await server.request("/Vault");
      assert.equal(
        [anonymous.status, anonymous.headers["www-authenticate"]],
        [401, 'Basic realm="wiki", charset="UTF-8"'],
      );
      const ben = await server.request("/Vault", { as: "ben" });
      assert.equal([ben.status, ben.text.includes("quince")], [403, false]);
      assert.match(ben.text, "Your account may not read Vault. Ask root for access.");
      assert.match((await server.request("/Own", { as: "ben" })).text, "Ask ana for access.");
      assert.is(await server.status("/nothing", { as: "ben" }), 404);
    },
  ));

test.run();
