import { randomBytes } from "node:crypto";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { deployAndKeep } from "../support/cloudflare/worker.js";
import { CREW_WIKI, crewOnly, page, readFiles, temporaryFolder } from "../support/files.js";
import { inProcess } from "../support/in-process.js";

const film = randomBytes(300_000);
let server;
test.before(async () => {
  server = await deployAndKeep({
    ...CREW_WIKI,
    "gatefold.yml": "admins: [root]\nacl: {read: [crew]}\npaths: {'*.key': [crew]}\n",
    "Open.md": page(
      "acl: public\ncover: '[[cover.jpg]]'\nattachments: [docs/terms.pdf]",
      `![](img/logo.png) [pay](hr/pay.xlsx) [film](film.mp4) [k](a.key) [d](denied/x.png) <img src="img/raw one.PNG">
[1](_users.yml) [2](gatefold.yml) [3](_groups/crew.yml) [4](.env) [5](hr/_acl.yml) [6](../outside.txt) [7](_users.yml.bak)
[h](up/page.html) [s](up/pic.svg) [j](up/code.js) [e](up/empty.txt) [c](board.canvas)
<!-- ![](img/commented.png) --> \`![](img/in-code.png)\``,
    ),
    "Vault.md": crewOnly("![](img/door.png) ![](img/logo.png)"),
    "hr/_acl.yml": "read: [crew]",
    "denied/_acl.yml": "deny: {read: [ben]}",
    "film.mp4": film,
    "up/empty.txt": "",
    "_users.yml.bak": "bytes of a backup",
    ...Object.fromEntries(
      `img/logo.png,img/door.png,img/spare.png,img/raw one.PNG,img/commented.png,img/in-code.png,hr/pay.xlsx,a.key,.env,denied/x.png,pics/cover.jpg,docs/terms.pdf,up/page.html,up/pic.svg,up/code.js,board.canvas`
        .split(",")
        .map((path) => [path, `bytes of ${path}`]),
    ),
  });
});
test.after(() => server.stop());

const access = [
  ["a public page publishes its picture, though the site's rule is narrower", "img/logo.png", "- ana ben root"],
  ["C1: a picture has the readers of its only page", "img/door.png", "ana root"],
  ["C1: a file that nothing refers to is not published", "img/spare.png", ""],
  ["raw HTML refers to files too", "img/raw one.PNG", "- ana ben root"],
  ["a comment does not", "img/commented.png", ""],
  ["code does not", "img/in-code.png", ""],
  ["`cover` does", "pics/cover.jpg", "- ana ben root"],
  ["`attachments` does", "docs/terms.pdf", "- ana ben root"],
  ["a public page cannot publish a file from a restricted folder", "hr/pay.xlsx", "ana root"],
  ["nor one that a glob restricts", "a.key", "ana root"],
  ["a deny binds files", "denied/x.png", "- ana root"],
  ...["_users.yml", "_users.yml.bak", "gatefold.yml", "_groups/crew.yml", ".env", "hr/_acl.yml", "board.canvas"].map(
    (path) => [`${path} is never an attachment`, path, ""],
  ),
];
for (const [name, path, expected] of access) {
  test(name, async () => {
    const admitted = [];
    for (const as of [undefined, "ana", "ben", "root"]) {
      const { status, text } = await server.request(encodeURI(`/${path}`), { as });
      if (status === 200 && text === `bytes of ${path}`) admitted.push(as ?? "-");
      else assert.is(status, 404);
    }
    assert.is(admitted.join(" "), expected);
  });
}

test("what is not published is not in the output folder", () => {
  const stored = Buffer.concat(Object.values(readFiles(server.output)));
  assert.ok(stored.includes("bytes of img/door.png"));
  for (const path of ["img/spare.png", ".env", "a backup"]) assert.not(stored.includes(`bytes of ${path}`), path);
});

test("C10: the build says which readers of a page are refused its file", async () => {
  assert.match(
    (await inProcess(["build", "--input", server.input, "--output", temporaryFolder(), "--state", server.state]))
      .stderr,
    'Open.md:6: warning: an anonymous visitor may read this page but not "hr/pay.xlsx"',
  );
});

const ranges = [
  ["bytes=0-9", 206, 0, 10],
  ["bytes=299990-", 206, 299_990, 300_000],
  ["bytes=-5", 206, 299_995, 300_000],
  ["bytes=100000-999999999", 206, 100_000, 300_000],
  ["bytes=-999999", 206, 0, 300_000],
  ["bytes=0-1,5-6", 200, 0, 300_000],
  ["bytes=9-2", 200, 0, 300_000],
];
for (const [range, status, start, end] of ranges) {
  test(`Range: ${range}`, async () => {
    const response = await server.request("/film.mp4", { headers: { range } });
    assert.equal([response.status, response.headers["content-length"]], [status, String(end - start)]);
    assert.is(response.headers["content-range"], status === 206 ? `bytes ${start}-${end - 1}/300000` : undefined);
    assert.ok(response.bytes.equals(film.subarray(start, end)));
  });
}

test("a range never reaches the next file in a pack", async () => {
  const whole = "bytes of img/logo.png";
  assert.is((await server.request("/img/logo.png", { headers: { range: "bytes=9-5000" } })).text, whole.slice(9));
  const past = await server.request("/img/logo.png", { headers: { range: `bytes=${whole.length}-` } });
  assert.equal([past.status, past.headers["content-range"], past.text], [416, `bytes */${whole.length}`, ""]);
});

test("ETag, If-Range and HEAD", async () => {
  const { headers, text } = await server.request("/film.mp4", { method: "HEAD" });
  assert.equal([headers["content-type"], headers["content-length"], text], ["video/mp4", "300000", ""]);
  assert.is(await server.status("/film.mp4", { headers: { "if-none-match": headers.etag } }), 304);
  assert.is(await server.status("/film.mp4", { headers: { range: "bytes=0-1", "if-range": headers.etag } }), 206);
  assert.is(await server.status("/film.mp4", { headers: { range: "bytes=0-1", "if-range": '"older"' } }), 200);
});

test("an empty file is served", async () => {
  const { status, text } = await server.request("/up/empty.txt");
  assert.equal([status, text], [200, ""]);
});

test("uploaded HTML, SVG and script get no right to run", async () => {
  const headersOf = async (path) => (await server.request(path)).headers;
  assert.match((await headersOf("/up/pic.svg"))["content-security-policy"], /^sandbox;/);
  assert.match((await headersOf("/up/page.html"))["content-security-policy"], /^sandbox;/);
  assert.is((await headersOf("/up/page.html"))["content-disposition"], "attachment");
  assert.is((await headersOf("/up/code.js"))["content-type"], "text/plain; charset=utf-8");
});

test.run();
