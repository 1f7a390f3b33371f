import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { compareSync, getRounds, hashSync } from "bcryptjs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadWiki } from "../../dist/index.js";
import { eventually, GATEFOLD, gatefold } from "../support/cli.js";
import { CREW_WIKI, crewOnly, page, readFiles, writeFiles } from "../support/files.js";
import { inProcess } from "../support/in-process.js";
import { findProgram, needs } from "../support/needs.js";
import { withServer } from "../support/server.js";

const PASSWORD = "correct horse battery";
const HASH = /\$2b\$10\$[./A-Za-z0-9]{53}/;
const OLD = `"${hashSync("old", 4)}"`;

const user = (cwd, args, stdin = `${PASSWORD}\n`) => inProcess(["user", ...args], { cwd, stdin });
const read = (folder, file = "_users.yml") => readFileSync(join(folder, file), "utf8");
const hashIn = (folder) => HASH.exec(read(folder))[0];

// Each row: the file, the command, and the file afterwards, with NEW for the new hash.
const edits = [
  [
    "disable takes an address, and keeps all but the password",
    `ana:\n  emails: [a@example.com] # hers\n  password: ${OLD}\n`,
    ["disable", "A@example.com"],
    "ana:\n  emails: [a@example.com] # hers\n  disabled: true\n",
  ],
  ["add --no-password lists a name", "ana: {}\n", ["add", "bot", "--no-password"], "ana: {}\nbot: {}\n"],
  [
    "add --no-password follows block style",
    "ana:\n  name: A\n",
    ["add", "bot", "--no-password"],
    "ana:\n  name: A\nbot: {}\n",
  ],
  [
    "add follows block style and keeps comments",
    `# top\nana:   # first\n    password: ${OLD}\n    # emails: []\n\n# end\n`,
    ["add", "ben", "--name", "Ben: #1", "--email", "b@example.com", "--email", "c@example.com"],
    `# top\nana:   # first\n    password: ${OLD}\n    # emails: []\nben:\n  name: "Ben: #1"\n  emails: [b@example.com, c@example.com]\n  password: "NEW"\n\n# end\n`,
  ],
  ["add follows one-line entries", "ana: {} # a", ["add", "007"], 'ana: {} # a\n007: {password: "NEW"}'],
  ["add to a flow file", "{ ana: {}, } # a\n", ["add", "ben"], '{ ana: {}, ben: {password: "NEW"}, } # a\n'],
  ["add to an empty flow file", "{}\n", ["add", "null"], '{"null": {password: "NEW"}}\n'],
  ["add to a file of comments", "# none", ["add", "*x"], '# none\n"*x":\n  password: "NEW"\n'],
  ["add to an indented file", "---\n  ana: {}\n", ["add", "ben"], '---\n  ana: {}\n  ben: {password: "NEW"}\n'],
  ["add with lone CRs", "# a\rana: {}\r", ["add", "ben"], '# a\rana: {}\rben: {password: "NEW"}\r'],
  ["passwd in any letter case", `Ana: {Password:  ${OLD} } # a\n`, ["passwd", "ANA"], 'Ana: {Password:  "NEW" } # a\n'],
  ["passwd mends a bad hash", "ana:\n  password: hunter2 # a\n", ["passwd", "ana"], 'ana:\n  password: "NEW" # a\n'],
  ["passwd fills an empty key", "ana:\n  password: # a\n", ["passwd", "ana"], 'ana:\n  password: "NEW" # a\n'],
  ["passwd fills an empty entry", "ana:\nben: {}\n", ["passwd", "ana"], 'ana: {password: "NEW"}\nben: {}\n'],
  [
    "passwd adds the key",
    "ana:\n   name: A\nb: {}\n",
    ["passwd", "ana"],
    'ana:\n   name: A\n   password: "NEW"\nb: {}\n',
  ],
  [
    "remove keeps the comments around and inside an entry",
    `# top\nana:\n  # inside\n  password: ${OLD}\n\n# about ben\nben: {}\n`,
    ["remove", "ana"],
    "# top\n  # inside\n\n# about ben\nben: {}\n",
  ],
  ["remove the only user", `# top\nana: {password: ${OLD}}`, ["remove", "ana"], "# top\n"],
  ["remove from a flow file", "{ana: {}, ben: {}, cy: {}}\n", ["remove", "ben"], "{ana: {}, cy: {}}\n"],
  ["remove from JSON", '{\n  "ana": {},\n  "ben": {}\n}\n', ["remove", "ana"], '{\n  "ben": {}\n}\n'],
  ["remove an alias", `ana: &a {password: ${OLD}}\nben: *a\n`, ["remove", "ben"], `ana: &a {password: ${OLD}}\n`],
];
for (const [name, before, args, after] of edits) {
  test(name, async () => {
    const folder = writeFiles({ "_users.yml": before });
    const { status, stderr } = await user(folder, args);
    assert.is(status, 0, stderr);
    assert.is(read(folder).replace(HASH, "NEW"), after);
    assert.equal(Object.keys(readFiles(folder)), ["_users.yml"]);
    await loadWiki(folder);
  });
}

const encodings = {
  "UTF-8 with a BOM": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE with no BOM": (text) => Buffer.from(text, "utf16le").swap16(),
};
for (const [name, encode] of Object.entries(encodings)) {
  test(`${name}, CRLF, .yaml and the file's mode survive add and remove`, async () => {
    const before = "# é 😀\r\nana:\r\n  name: Zoë\r\n";
    const folder = writeFiles({ "_users.yaml": encode(before) });
    chmodSync(join(folder, "_users.yaml"), 0o660);
    await user(folder, ["add", "björn"]);
    const added = readFiles(folder)["_users.yaml"];
    const [hash] = HASH.exec(added.toString("latin1").replaceAll("\0", ""));
    assert.equal(added, encode(`${before}björn:\r\n  password: "${hash}"\r\n`));
    await user(folder, ["remove", "björn"]);
    assert.equal(readFiles(folder), { "_users.yaml": encode(before) });
    assert.is(statSync(join(folder, "_users.yaml")).mode & 0o777, 0o660);
  });
}

test("a symlinked users file stays one, and one that leaves the wiki is not written", async () => {
  const folder = writeFiles({ ".private/people": "" });
  symlinkSync(".private/people", join(folder, "_users.yml"));
  await user(folder, ["add", "ana"]);
  assert.ok(lstatSync(join(folder, "_users.yml")).isSymbolicLink());
  assert.match(read(folder, ".private/people"), "ana:");

  const other = writeFiles({});
  symlinkSync(join(folder, ".private/people"), join(other, "_users.yml"));
  assert.match((await user(other, ["add", "ben"])).stderr, "leaves the wiki");
  assert.not.match(read(folder), "ben:");
});

test("the first line is the password, in NFC and with its spaces; a short one only warns", async () => {
  const folder = writeFiles({});
  const { status, stdout, stderr } = await user(folder, ["add", "ana", "--password-stdin"], " e\u0301 \r\nmore\n");
  assert.is(status, 0);
  assert.ok(compareSync(" é ", hashIn(folder)));
  assert.is(getRounds(hashIn(folder)), 10);
  assert.match(stderr, "warning: a password under 12");
  assert.not.match(stdout + stderr, "$2b$");
});

const refusals = [
  ["an empty password", ["add", "cy"], "\n", "the password is empty"],
  ["73 bytes", ["add", "cy"], `${"é".repeat(36)}x`, "over 72 bytes"],
  ["bytes that are not UTF-8", ["add", "cy"], Buffer.from([0xe9, 0x41]), "not UTF-8"],
  ["a taken name", ["add", "ANA"], PASSWORD, '"ana" is already a user, at _users.yml:1'],
  ["a group's name", ["add", "Crew"], PASSWORD, "is the name of a group"],
  ["a word of the rules", ["add", "everyone"], PASSWORD, "its own meaning"],
  ["a name with a line break", ["add", "a\nb"], PASSWORD, '"a\\u000ab" holds'],
  ["a bad address", ["add", "cy", "--email", "a,b@example.com"], PASSWORD, "not an email address"],
  ["someone's address", ["add", "cy", "--email", "A@example.com"], PASSWORD, "is already ana's"],
  ["an unknown group", ["add", "cy", "--group", "crow"], PASSWORD, 'did you mean "crew"?'],
  ["an unknown user", ["passwd", "anna"], PASSWORD, 'did you mean "ana"?'],
  ["a password that an alias shares", ["passwd", "ben"], PASSWORD, "without changing something else"],
];
for (const [name, args, stdin, message] of refusals) {
  test(`refuses ${name}, and changes nothing`, async () => {
    const users = `ana: {emails: [a@example.com]}\nben: &b {password: ${OLD}}\nroot: *b\n`;
    const folder = writeFiles({ ...CREW_WIKI, "_users.yml": users });
    const before = readFiles(folder);
    const { status, stderr } = await user(folder, args, stdin);
    assert.is(status, 1);
    assert.match(stderr, message);
    assert.match(stderr, "fix: ");
    assert.equal(readFiles(folder), before);
  });
}

test("a password as an argument is a wrong call, and broken YAML is left alone", async () => {
  const folder = writeFiles({ "_users.yml": "ana: {\n" });
  assert.is((await user(folder, ["add", "ben", "hunter2"])).status, 2);
  assert.match((await user(folder, ["add", "ben"])).stderr, "_users.yml:1: error: the YAML does not parse");
  assert.is(read(folder), "ana: {\n");
});

test("commands that run at once lose nothing", async () => {
  const folder = writeFiles({});
  await Promise.all(
    ["a", "b", "c", "d"].map((name) => gatefold(["user", "add", name], { cwd: folder, stdin: `${PASSWORD}\n` })),
  );
  assert.equal(read(folder).match(/^\w:/gm).sort(), ["a:", "b:", "c:", "d:"]);
});

// Each row: a group's file, the same after ana is removed, and after she is added again with --group.
const groups = [
  ["members: [ana, ben] # c\n", "members: [ben] # c\n", "members: [ben, ana] # c\n"],
  ["members: [ben, ANA]\nowners: ana\n", "members: [ben]\nowners: []\n", "members: [ben, ana]\nowners: []\n"],
  ["members: ben, ana, root\n", 'members: "ben, root"\n', 'members: "ben, root, ana"\n'],
  ["members: # c\n- ana\nowners: [ben]\n", "members: [] # c\nowners: [ben]\n", "members: [ana] # c\nowners: [ben]\n"],
  ["members:\n  - ana\n  # c\n  - ben\n", "members:\n  # c\n  - ben\n", "members:\n  # c\n  - ben\n  - ana\n"],
  ["# c\n- ana\n", "# c\n[]\n", "# c\n[ana]\n"],
  ["owners: [\n  ana, # c\n  ben,\n]\n", "owners: [\n  ben,\n]\n", "owners: [\n  ben,\n]\nmembers: [ana]\n"],
];
test("remove takes a user out of groups of every form, and add puts them in", async () => {
  const files = (column) => Object.fromEntries(groups.map((row, at) => [`_groups/g${at}.yml`, row[column]]));
  const folder = writeFiles({ ...CREW_WIKI, ...files(0) });
  const now = () => Object.fromEntries(Object.keys(files(0)).map((file) => [file, read(folder, file)]));
  assert.match((await user(folder, ["remove", "ana"])).stdout, "Removed ana.");
  assert.equal(now(), files(1));
  assert.not.match(read(folder), "ana:");
  await loadWiki(folder);
  await user(folder, ["add", "ana", ...groups.flatMap((_, at) => ["--group", `g${at}`])]);
  assert.equal(now(), files(2));
  await loadWiki(folder);
});

test("a user whom rules still name is disabled, and the rules are listed and left alone", async () => {
  const rules = {
    "gatefold.yml": "acl: {read: everyone}\nadmins: [ana]\n",
    "_groups/others.yml": "members: [ben]\nexcept: [ana]\n",
    "_groups/twins.yml": "members: &both [ana]\nexcept: *both\n",
    "Diary.md": page("owner: ana\nacl: [ana]"),
    "hr/_acl.yml": "deny: [ana]\n",
  };
  const users = `ana:\n  password: ${OLD}\n  emails: [a@example.com]\nben: {}\n`;
  const folder = writeFiles({ ...CREW_WIKI, ...rules, "_users.yml": users });
  const { status, stdout } = await user(folder, ["remove", "ana"]);
  assert.is(status, 0);
  assert.equal(stdout.match(/(?<=^ {2})\S+$/gm), [
    ...["Diary.md:2", "Diary.md:3", "_groups/others.yml:2", "_groups/twins.yml:1", "gatefold.yml:2", "hr/_acl.yml:1"],
  ]);
  assert.is(read(folder), "ana:\n  emails: [a@example.com]\n  disabled: true\nben: {}\n");
  assert.is(read(folder, "_groups/crew.yml"), "members: []\n");
  for (const [file, text] of Object.entries(rules)) assert.is(read(folder, file), text);
  const wiki = await loadWiki(folder);
  for (const visitor of [null, { name: "ana" }, { name: "ben" }]) assert.equal(wiki.rights("Diary", visitor), []);
});

test("in a wiki that does not build, remove disables and says that access has not ended yet", async () => {
  const folder = writeFiles({ ...CREW_WIKI, "Broken.md": page("acl: [ana") });
  const { status, stderr } = await user(folder, ["remove", "ana"]);
  assert.is(status, 1);
  assert.match(stderr, "ana keeps their access until it builds again");
  assert.match(read(folder), /^ana: \{disabled: true\}$/m);
});

test("where there are providers, remove keeps the entry that keeps someone out", async () => {
  const folder = writeFiles({
    "gatefold.yml": 'providers: {corp: {type: oidc, issuer: "http://127.0.0.1:9", client_id: wiki, allow: everyone}}',
    "_users.yml": "ana: {emails: [a@example.com]}\nben: {}\n",
  });
  assert.match((await user(folder, ["remove", "ana"])).stdout, "so that no provider lets them in");
  assert.match((await user(folder, ["disable", "ben"])).stderr, "disable their address too");
  assert.is(read(folder), "ana: {emails: [a@example.com], disabled: true}\nben: {disabled: true}\n");
});

test("list shows users and their groups, and no hash", async () => {
  const folder = writeFiles({
    "_users.yml": `ana: {password: ${OLD}, name: "Ana\\e[2J"}\nben: {emails: [b@example.com]}\ncy: {disabled: true}\n`,
    "_groups/crew.yml": "members: [ana, cy]\n",
    "_groups/all-hands.yml": 'members: [crew]\nemails: ["*@example.com"]\n',
  });
  assert.is(
    (await user(folder, ["list"])).stdout,
    `USER  NAME          SIGN-IN      GROUPS           EMAILS
ana   Ana\\u001b[2J  password     all-hands, crew  -
ben   ben           no password  all-hands        b@example.com
cy    cy            disabled     -                -
`,
  );
  assert.equal(JSON.parse((await user(folder, ["list", "--format", "json"])).stdout).users[0], {
    name: "ana",
    displayName: "Ana\x1b[2J",
    emails: [],
    groups: ["all-hands", "crew"],
    hasPassword: true,
    invited: false,
    disabled: false,
    dates: "",
  });
});

test("the worker lets in a user who was added, and not one who was removed", () =>
  withServer({ ...CREW_WIKI, "Plan.md": crewOnly("Plan.") }, async (server) => {
    await user(server.input, ["add", "cy", "--group", "crew"], "cafe\u0301 au lait\n");
    await server.rebuild();
    const cookie = await server.signIn("cy", "café au lait");
    assert.is(await server.status("/Plan", { cookie }), 200);
    await user(server.input, ["remove", "cy"]);
    await server.rebuild();
    assert.is(await server.status("/Plan", { cookie }), 404);
  }));

const onTerminal = needs(test, process.platform === "linux" && findProgram("script"), "util-linux's script is missing");

/** Runs `user add ana` on a pty and answers each prompt. The screen ends with its status and the terminal's modes. */
async function typeAtPrompts(cwd, answers) {
  const line = '"$NODE" "$CLI" user add ana; echo "status $?"; stty -a';
  const env = { ...process.env, SHELL: "/bin/sh", NODE: GATEFOLD[0], CLI: GATEFOLD[1] };
  const child = spawn("script", ["-qec", line, "/dev/null"], { cwd, env, timeout: 60_000 });
  const closed = once(child, "close");
  let screen = "";
  child.stdout.on("data", (text) => {
    screen += text;
  });
  for (const [at, answer] of answers.entries()) {
    await eventually(() => screen.includes(["New password for ana: ", "Type it again: "][at]));
    child.stdin.write(answer);
  }
  await closed;
  assert.match(screen, /\sicanon .*\secho /s, "the terminal was not restored");
  assert.not.match(screen, "horse");
  return screen;
}

onTerminal("a terminal asks twice, shows nothing, and honours backspace", async () => {
  const folder = writeFiles({});
  assert.match(await typeAtPrompts(folder, [`${PASSWORD}x\x7f\r`, `${PASSWORD}\r`]), "status 0");
  assert.ok(compareSync(PASSWORD, hashIn(folder)));
});

for (const [name, answers, expected] of [
  ["two different answers", [`${PASSWORD}\r`, "horse\r"], /the two passwords differ.*status 1\s/s],
  ["Ctrl-C", ["horse\x03"], /ana: \s+status 130/],
  ["Ctrl-D", ["\x04"], /the password is empty.*status 1\s/s],
]) {
  onTerminal(`after ${name}, nothing is written`, async () => {
    const folder = writeFiles({});
    assert.match(await typeAtPrompts(folder, answers), expected);
    assert.equal(readFiles(folder), {});
  });
}

test("where a dialect tells Ana from ana, a command changes only the one that it names", async () => {
  const token = (id, name, digit) => `${id}: {user: ${name}, hash: "${digit.repeat(64)}", expires: 2099-01-01}\n`;
  const folder = writeFiles({
    "gatefold.yml": 'dialect: moin\nmoin: {acl_rights_default: "Known:read"}\n',
    "_users.yml": "Ana: {}\nana: {}\n",
    "_shares.yml": token("big", "Ana", "a") + token("small", "ana", "b"),
    "Home.md": "Hello.\n",
  });
  await user(folder, ["disable", "ana"]);
  assert.is(read(folder), "Ana: {}\nana: {disabled: true}\n");
  assert.is(read(folder, "_shares.yml"), token("big", "Ana", "a"));
  assert.match((await user(folder, ["list"])).stdout, /^Ana .* no password.*\nana .* disabled/m);
  assert.match((await user(folder, ["disable", "ANA"])).stderr, '"ANA" could be "Ana" or "ana"');
  assert.is(read(folder), "Ana: {}\nana: {disabled: true}\n");
});

for (const [style, users, kept] of [
  ["a new file", undefined, /^ana:\n {2}invite: \{.*\}\n$/],
  ["one line", "ana: {invite: {expires: 2020-01-01, hash: a}} # hers\n", /^ana: \{invite: \{.*\}\} # hers\n$/],
  [
    "several lines",
    "ana:\n  invite:\n    hash: a # old\n    expires: b\n",
    /^ana:\n {2}invite:\n {4}hash: \w{64} # old\n {4}expires: .*\n$/,
  ],
  ["a password alone", `ana:\n  password: ${OLD}\nben: {}\n`, /^ana:\n {2}invite:\n( {4}.*\n){2}ben: \{\}\n$/],
]) {
  test(`someone can be invited again and again: ${style}`, async () => {
    const folder = writeFiles(users ? { "_users.yml": users } : {});
    const links = new Set();
    for (let round = 0; round < 3; round++) links.add((await user(folder, ["invite", "ana"])).stdout);
    assert.is([...links].filter((link) => link.includes("?invite=")).length, 3);
    assert.match(read(folder), kept);
  });
}

test("a url without https:// gives no link, and adds nobody", async () => {
  const folder = writeFiles({ "gatefold.yml": "url: wiki.example.com\n", "_users.yml": "ana: {}\n" });
  for (const who of ["ana", "ben", "--all"]) {
    const { status, stdout, stderr } = await user(folder, ["invite", who]);
    assert.equal([status, stdout, read(folder)], [1, "", "ana: {}\n"]);
    assert.match(stderr, /`url` in gatefold.yml is "wiki.example.com".*\n {2}fix: start it with https:/);
  }
});

test("an address means the user who has it, and makes no second account", async () => {
  const folder = writeFiles({ "_users.yml": "ana: {emails: [ana@example.com]}\nben@example.com: {}\n" });
  assert.match((await user(folder, ["invite", "Ana@example.com"])).stderr, "Any password that ana had");
  assert.match((await user(folder, ["passwd", "ana@example.com"])).stdout, "password of ana.");
  assert.match((await user(folder, ["add", "ana@example.com"])).stderr, "is already ana's");
  assert.match(
    (await user(folder, ["add", "cy", "--email", "ben@example.com"])).stderr,
    "is already ben@example.com's",
  );
  await user(folder, ["remove", "ana@example.com"]);
  assert.is(read(folder), "ben@example.com: {}\n");
});

test("an address that two users share disables neither", async () => {
  const users = "ana: {emails: [a@example.com]}\nbo: {emails: [a@example.com]}\n";
  const folder = writeFiles({ "gatefold.yml": "acl: {read: signed-in}\n", "_users.yml": users });
  assert.match((await user(folder, ["disable", "a@example.com"])).stderr, 'could be "ana" or "bo"');
  assert.is(read(folder), users);
});

test.run();
