// The command, and what the wiki that it makes then serves.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { hashSync } from "bcryptjs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { importWiki } from "../../dist/import/import.js";
import { withDeployed } from "../support/cloudflare/worker.js";
import { passwordOf, readFiles, temporaryFolder, writeFiles } from "../support/files.js";
import { inProcess } from "../support/in-process.js";
import { imported, moinFiles, moinUserId, PLAIN_TWIKI, twikiFiles } from "../support/old-wikis.js";
import { diagnose } from "../support/wiki.js";

const ANA = hashSync(passwordOf("Ana"), 4);
const BYTES = Buffer.from([0, 255, 13, 10, 13]);

/** Where a request ends for Ana, and its status for a visitor who is signed out. */
async function fate(server, path) {
  let [at, response] = [path, await server.request(path, { as: "Ana" })];
  while (response.headers.location) {
    at = response.headers.location;
    response = await server.request(at, { as: "Ana" });
  }
  return `${response.status} ${at.split("?")[0]} ${await server.status(path)}`;
}

test("a MoinMoin wiki moves in with one command, and its old addresses lead on", async () => {
  const source = writeFiles({
    ...moinFiles({
      FrontPage: "#acl Ana:read\nHello.",
      "Pay day": "#acl Ana:read\nOne.\n\n<<Tides>>",
      Open: "[[attachment:Pay day/pay.bin]]",
    }),
    [`user/${moinUserId(0)}`]: `name=Ana\nenc_password={PASSLIB}${ANA}\n`,
    "pages/Pay(20)day/attachments/pay.bin": BYTES,
    "pages/Pay(20)day/attachments/notes.md": "quince",
  });
  const before = readFiles(source);
  const cwd = temporaryFolder();
  const { status, stdout } = await inProcess(
    ["import", "moin", source, "--output", "new", "--old-url", "https://example.com/moin.cgi"],
    { cwd },
  );
  assert.is(status, 0);
  assert.is(
    stdout,
    `Imported 3 pages, 2 attachments and 2 users, in 7 commits.
1 page can be read without signing in.
Read new/.import-report.md, which is not published.
  notes on access: 1
  macros and other markup left as source: 1
  people who need an invitation (\`gatefold user invite --all\`): 1
`,
  );
  assert.equal(readFiles(source), before);
  const output = join(cwd, "new");
  const line = /^- Pay day.md:(\d+): `<<Tides>>`$/m.exec(readFileSync(join(output, ".import-report.md"), "utf8"))[1];
  assert.is(readFileSync(join(output, "Pay day.md"), "utf8").split("\n")[line - 1], "`<<Tides>>`");

  const inviteAll = () => inProcess(["user", "invite", "--all", "--input", output]);
  const [, invitation] = /^http:\/\/[^/]+(\S+)\tBen\t\n$/.exec((await inviteAll()).stdout);
  assert.is((await inviteAll()).stderr, "Nobody needs an invitation.\n");
  assert.is((await inProcess(["user", "invite", "--input", output])).status, 2);

  await withDeployed(output, async (server) => {
    assert.match((await server.request(invitation)).text, "Ben");
    const expected = {
      "/": "200 /FrontPage 200",
      "/moin.cgi/Pay%20day": "200 /Pay-day 404",
      "/moin.cgi/Pay_day": "200 /Pay-day 404",
      "/moin.cgi/Pay%20day?action=AttachFile&do=get&target=pay.bin": "200 /Pay%20day/pay.bin 404",
      "/Pay%20day/notes.md.txt": "200 /Pay%20day/notes.md.txt 404",
      "/.import-report.md": "404 /.import-report.md 404",
    };
    for (const [path, result] of Object.entries(expected)) assert.is(await fate(server, path), result, path);
    assert.ok((await server.request("/Pay%20day/pay.bin", { as: "Ana" })).bytes.equals(BYTES));
  });
});

test("a TWiki's old addresses lead on, for those who may read what they name", async () => {
  const { output } = await imported("twiki", {
    ...twikiFiles({
      "Web/Pay":
        '%META:TOPICMOVED{from="Old.Wages" to="Web.Pay"}%\n%META:FILEATTACHMENT{name="a.bin" attr="h"}%\n   * Set ALLOWTOPICVIEW = Ana',
    }),
    "lib/LocalSite.cfg": `$TWiki::cfg{ScriptUrlPath} = '/cgi-bin';\n$TWiki::cfg{PubUrlPath} = '/files';\n${PLAIN_TWIKI}`,
    "data/.htpasswd": `Ana:${ANA}:\n`,
    "pub/Web/Pay/a.bin": BYTES,
  });
  await withDeployed(output, async (server) => {
    for (const path of ["/cgi-bin/view/Web/Pay", "/cgi-bin/viewauth/Old/Wages"])
      assert.is(await fate(server, path), "200 /Web/Pay 404", path);
    for (const path of ["/files/Web/Pay/a.bin", "/cgi-bin/viewfile/Web/Pay?filename=a.bin"])
      assert.is(await fate(server, path), "200 /Web/Pay/a.bin 404", path);
  });
});

test("wrong folders are refused, and nothing is written", async () => {
  const source = writeFiles(moinFiles({ Page: "Text." }));
  const [full, fresh] = [writeFiles({ "keep.txt": "mine" }), join(temporaryFolder(), "a/new")];
  const cases = [
    [{ output: full }, "is not empty"],
    [{ output: join(source, "pages/new") }, "is inside the old wiki"],
    [{ source: join(source, "none") }, "is not a folder"],
    [{ engine: "twiki" }, "holds no data/ folder"],
    [{ config: join(source, "none.py") }, "is not a file"],
    [{ progress: (stage) => stage === "Committing" && assert.unreachable("stopped") }, "stopped"],
  ];
  for (const [options, message] of cases) {
    const refusal = await importWiki({ engine: "moin", source, output: fresh, ...options }).catch((error) => error);
    assert.match(refusal.message, message);
  }
  assert.equal(
    [readdirSync(full), readdirSync(join(source, "pages")), existsSync(join(fresh, ".."))],
    [["keep.txt"], ["Page"], false],
  );
  assert.is((await inProcess(["import", "moin", source, "--output", full])).status, 1);
  assert.is((await inProcess(["import", "doku", source, "--output", fresh])).status, 2);
});

test("a page that is too large for the build is attached to itself", async () => {
  const text = `#acl Ana:read\n${"word ".repeat(900_000)}`;
  const { read, holders } = await imported("moin", moinFiles({ Big: text }), { history: false });
  assert.equal([holders("Big"), read("Big/source.txt") === text], ["Ana", true]);
});

test("admins_only is no setting of a native wiki", async () => {
  const [{ code }] = await diagnose({ "gatefold.yml": "admins_only: true\n" });
  assert.is(code, "foreign-rule");
});

test.run();
