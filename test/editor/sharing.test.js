// The Share page against `serve`, as a browser with no script would use it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { eventually } from "../support/cli.js";
import { visitor } from "../support/editor.js";
import { page } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";
import { outcomeAfter } from "../support/outcomes.js";
import { serve } from "../support/server.js";
import { asks, COMPANY, confirm, cookieOfLink, wordsOf } from "../support/sharing.js";

const NAMES = ["Trap", "Roles", "Group", "Inherited", "Open", "Draft", "Stale", "Guest", "Slip", "Frozen"];
const folder = repository({
  ...COMPANY,
  ...Object.fromEntries(NAMES.map((name) => [`eng/${name}.md`, `${name}.\n`])),
  "eng/Map.md": page("acl: {read: [inherit, {name: hana, until: 2999-03-01}]}", "![](diagram.png)"),
  "eng/Deck.md": "![](<art/a b.png>) ![[logo.png|80]] `art/a b.png`\r\n",
  "eng/Chart.md": page("acl: {read: [inherit, hana]}", "![](chart.png)"),
  "eng/Pair.md": page("acl: {read: [inherit, hana, sam]}", "![](pair.png)"),
  "eng/pair.png": "for neither Hana nor Sam",
  "eng/chart.png": "not for Hana",
  "eng/Linked.md": "![](linked.png)\n",
  "eng/linked.png": "beside a page with a link",
  "eng/Brand.md": "![](art/logo.png)\n",
  "eng/art/a b.png": "only here",
  "eng/art/logo.png": "shown twice",
  "eng/Joint.md": "![](joint.png)\n",
  "eng/Theirs.md": page("acl: {admin: [root]}", "![](joint.png)"),
  "eng/joint.png": "on a page that Emma does not manage",
  "eng/tour/Stop.md": "In a folder with a link.\n",
  "eng/tour/Start.md": "In a folder with a link.\n",
  "eng/solo/Only.md": "All that a link opens.\n",
  "eng/tour/Owned.md": page("owner: ravi\nacl: {read: [inherit, sam]}", "Its owner is no manager."),
  "team/old/_acl.yml": "read: [hr]\n",
  "team/old/First.md": "Closed with its folder.\n",
  "team/old/deep/Second.md": "Closed with its folder.\n",
  "team/old/deep/Third.md": "Closed with its folder.\n",
  "team/part/Open.md": "It follows the folder.\n",
  "team/part/Shut.md": page("acl: {read: [hr]}", "Its own rules."),
  "desk/_acl.yml": "read: [eng, hr]\nwrite: [eng, hr]\nhistory: [eng, sales]\nadmin: [eng, hr]\n",
  "desk/mine/Case.md": "For Hana alone.\n",
  "desk/lent/_acl.yml": "# For the audit.\nread: [inherit, sam]\n",
  "desk/lent/Case.md": "Sam may see it.\n",
  "desk/closed/Case.md": "Not for the engineers.\n",
  "desk/Hidden.md": page("acl: {read: [emma]}", "Its folder lets hr edit and share it."),
  "Mine.md": page("owner: sam", "Sam's page."),
  "team.md": "The team.\n",
  "team/Rota.md": "The rota.\n",
  "club/_acl.yml": "read: [signed-in, sales, hr]\nadmin: [hr]\n",
  "club/Dues.md": "The dues.\n",
  "club/Party.md": page("acl: {read: [signed-in]}", "For all."),
  "club/trips/_acl.yml": "read: [sales, hr]\n",
  "club/trips/Rome.md": "Rome.\n",
  "club/Secret.md": page("acl: {read: [sales]}", "Not for Hana."),
  "lab/_acl.yml": "read: [hr, sam]\nwrite: [hr, sam]\nadmin: [hr]\n",
  "lab/Plain.md": "It follows the folder.\n",
  "lab/Read.md": page("acl: {read: [inherit, {name: sam, until: 2999-05-01}]}", "Sam reads it."),
  "lab/Write.md": page("acl: {write: [inherit, sam]}", "Sam edits it."),
  "lab/Secret.md": page("acl: {read: [sam], write: [sam]}", "Not for Hana."),
  "eng/Rows.md": page(
    `acl:
  read: [inherit, dora, hana, {name: ravi, until: 2999-02-01}, {name: sam, until: 2020-01-01}]
  admin: [inherit, sales]
  deny: {read: [hana, root, {name: emma, from: 2999-06-01}]}`,
    "Rows.",
  ),
  "_users.yml": `${COMPANY["_users.yml"]}dora: {disabled: true}\n`,
  "club/rules-2.md": page("title: House rules\nacl: {read: [signed-in], admin: [root]}", "Hana does not manage it."),
  "eng/Party.md": "A namesake that Hana may not read.\n",
  "Poster.md": page("acl: public", "![](poster.png)"),
  "poster.png": "public with its page",
  "Front.md": "![](hr/chart.png)\n",
  "hr/chart.png": "kept in hr",
  "team/Own.md": page("acl: {read: [hr]}", "Its own rules."),
});
let [server, emma, ravi, sam, root] = [];
const stored = (path) => readFileSync(join(folder, path), "utf8");
const head = () => git(folder, ["rev-parse", "HEAD"]);
const readers = async (path) => {
  const statuses = await Promise.all(
    ["emma", "ravi", "sam", "hana", undefined].map((as) => server.status(path, { as })),
  );
  return ["emma", "ravi", "sam", "hana", "anyone"].filter((_, index) => statuses[index] === 200).join(" ");
};
const effects = (answer) => wordsOf(answer, "effects").join() || `${answer.status} ${answer.problem}`;
const waiting = async () => /action="([^"]*request=[^"]*)"/.exec((await emma.open("/-/requests")).text)?.[1];

async function share(person, name, fields) {
  const saved = await confirm(await person.post(`/-/rules/${name}`, fields));
  assert.is(saved.status, 303, saved.problem);
  return saved;
}

test.before(async () => {
  server = await serve(folder);
  [emma, ravi, sam, root] = ["emma", "ravi", "sam", "root"].map((name) => visitor(server, name));
});
test.after(() => server.stop());

test("it lists who has access, from where and until when", async () => {
  assert.equal(wordsOf(await emma.open("/-/rules/eng/Map"), "holder"), [
    "Emma Ito (emma) From the folder eng · Also through the group eng Can edit and share Change Remove",
    "Hana Berg (hana) Set on this page Can read until Mar 1, 2999 Change Remove",
    "eng Group: Emma Ito and Ravi Shah From the folder eng Can edit Change Remove",
    "Root Site admin Can edit and share",
    "Restricted Only the people and groups above have access.",
  ]);
  assert.match((await emma.open("/-/access/eng/Map")).text, /hana <span class="muted">until Mar 1, 2999/);
});

test("each name has one row, which says why it has less or more than its entry", async () => {
  const rows = wordsOf(await root.open("/-/rules/eng/Rows"), "holder").filter((row) => !/^(eng|Restricted)/.test(row));
  assert.equal(rows, [
    "dora Set on this page · Their account is disabled or has ended No access Remove",
    "Ravi Shah (ravi) Set on this page, until Feb 1, 2999 · Also through the group eng Can edit Change Remove",
    "Sam Núñez (sam) Set on this page, until Jan 1, 2020 No access Change Remove",
    "sales Group: Sam Núñez Set on this page · Their rights here do not include reading Can share, if they can read it Change Remove",
    "Root Site admin Can edit and share Let back in",
    "Emma Ito (emma) From the folder eng · Also through the group eng Can edit and share until May 31, 2999 Kept out from Jun 1, 2999 Let back in Change Remove",
    "Hana Berg (hana) Set on this page · Also named here, which counts again if they are let back in Kept out Let back in Remove",
  ]);
});

test("the button is for those who may use it, on pages and folders", async () => {
  const cases = [
    [emma, "/eng/Oncall", "/-/rules/eng/Oncall"],
    [emma, "/eng", "/-/rules/eng?folder"],
    [ravi, "/eng/Notes", "/-/rules/eng/Notes"],
    [root, "/-/pages/team", "/-/rules/team?folder"],
    [root, "/-/pages", "/-/rules/?folder"],
    [emma, "/-/pages"],
    [ravi, "/eng/Oncall"],
    [ravi, "/eng"],
    [emma, "/Home"],
  ];
  for (const [person, path, url] of cases)
    assert.is(/<a href="([^"]*)" dir="auto" class="button share"/.exec((await person.open(path)).text)?.[1], url, path);
  for (const [path, status] of Object.entries({
    eng: 403,
    "eng/Oncall": 403,
    hr: 404,
    "hr/Pay": 404,
    nowhere: 404,
    "": 404,
  })) {
    assert.is((await ravi.open(`/-/rules/${path}`)).status, status, path);
    assert.is((await ravi.post(`/-/rules/${path}`, { do: "add", names: "sam" })).status, status, path);
  }
});

test("adding someone takes nobody away, and is saved only once its effect is confirmed", async () => {
  const before = head();
  const question = await emma.post("/-/rules/eng/Oncall", {
    do: "add",
    names: "Sam <SAM@example.com>",
    until: "2999-01-31",
  });
  assert.is(effects(question), "Gains access Sam Núñez (sam) will be able to read Oncall, until Jan 31, 2999.");
  const back = await question.send({ "access-back": "1" });
  assert.equal(
    [back.status, back.fields.names, back.fields.until, head()],
    [200, "Sam <SAM@example.com>", "2999-01-31", before],
  );
  assert.is((await question.send()).location, "/-/rules/eng/Oncall");
  assert.is(await readers("/eng/Oncall"), "emma ravi sam");
  assert.match(stored("eng/Oncall.md"), "read: [inherit, {name: sam, until: 2999-01-31}]");
  assert.is(
    git(folder, ["log", "-1", "--format=%an: %s"]),
    "Emma Ito: Share eng/Oncall with sam as reader until 2999-01-31",
  );
  const after = head();
  assert.equal([(await question.send()).status, head()], [303, after], "sent twice");
});

test("a list that would lock the team out says so, and needs a tick", async () => {
  const form = await emma.open("/-/rules/eng/Trap");
  for (const button of [{ do: "lists" }, {}]) {
    const question = await form.send({ read: "sam", ...button });
    assert.match(
      effects(question),
      "The group eng (Emma Ito and Ravi Shah) will no longer be able to read and edit Trap.",
    );
    assert.match(question.text, "You will lose access yourself");
    assert.match((await question.send()).problem, "Tick the box");
  }
  for (const address of ["sam@example.com", "nobody@example.com"])
    assert.match((await form.send({ read: `eng, ${address}`, do: "lists" })).problem, `${address} is an email address`);
  const open = await form.send({ acl: "public", do: "lists" });
  assert.match(effects(open), /^Becomes public Everyone will be able to read Trap/);
  assert.is((await open.send()).status, 409);
  assert.is(await readers("/eng/Trap"), "emma ravi");
});

test("a confirmation holds only for what was shown", async () => {
  const question = await emma.post("/-/rules/eng/Stale", { do: "add", names: "sales" });
  assert.match((await question.send({ names: "hr" })).problem, "no longer what you were shown");
  commit(folder, { "_groups/sales.yml": "members: [sam, hana]\n" });
  const again = await question.send();
  assert.equal([again.status, await readers("/eng/Stale")], [409, "emma ravi"]);
  assert.match(effects(again), "sales (Hana Berg and Sam Núñez)");
  commit(folder, { "_groups/sales.yml": "members: [sam]\n" });
});

test("a role and its end can be raised and lowered, and removing leaves the file as it was", async () => {
  const row = async () =>
    wordsOf(await emma.open("/-/rules/eng/Roles"), "holder").find((text) => text.startsWith("Sam"));
  await share(emma, "eng/Roles", { do: "add", names: "sam núñez", role: "manager" });
  assert.match(await row(), "Can edit and share");
  assert.is((await emma.open("/-/rules/eng/Roles?who=user:sam")).fields.role, "manager");
  await share(emma, "eng/Roles", { do: "change user:sam", role: "commenter", until: "2999-05-01" });
  assert.match(await row(), "Can comment until May 1, 2999");
  assert.is((await sam.open("/-/edit/eng/Roles")).status, 403);
  await share(emma, "eng/Roles", { do: "remove user:sam" });
  assert.is(stored("eng/Roles.md"), "Roles.\n");
});

test("removing someone who is also in a group says so, and can keep them out", async () => {
  await share(emma, "eng/Group", { do: "add", names: "ravi", role: "manager" });
  const question = await emma.post("/-/rules/eng/Group", { do: "remove user:ravi" });
  assert.equal(wordsOf(question, "holder"), ["Ravi Shah (ravi) Through the group eng Can edit"]);
  assert.match(wordsOf(question, "offer").join(), "will still have access");
  const out = await question.send({ "access-amend": "none" });
  assert.is(out.status, 200);
  await confirm(out);
  assert.is(await readers("/eng/Group"), "emma");
  assert.match(
    (await emma.post("/-/rules/eng/Group", { do: "add", names: "ravi" })).problem,
    "Another rule keeps “ravi” out",
  );
  await ravi.post("/-/requests", { page: "eng/Group", reason: "" });
  const request = await eventually(waiting);
  assert.not.match((await emma.open("/-/requests")).text, "gives them the role");
  await emma.post(request, { do: "dismiss" });
  await share(emma, "eng/Group", { do: "let-in user:ravi" });
  assert.is(stored("eng/Group.md"), "Group.\n");
});

test("removing an inherited group leaves the folder alone, and those with a row of their own", async () => {
  const question = await emma.post("/-/rules/eng/Inherited", { do: "remove group:eng" });
  assert.match(question.text, "its own copy of the rules");
  await confirm(question);
  assert.equal([await readers("/eng/Inherited"), stored("eng/_acl.yml")], ["emma", COMPANY["eng/_acl.yml"]]);
  assert.is((await emma.open("/-/edit/eng/Inherited")).status, 200);
});

test("a group that is removed keeps no right that would come back when a member is let read", async () => {
  await share(root, "desk/closed?folder", { do: "remove group:eng" });
  assert.is(stored("desk/closed/_acl.yml"), "read: [hr]\nwrite: [hr]\nhistory: [sales]\nadmin: [hr]\n");
  await share(root, "desk/closed/Case", { do: "add", names: "ravi" });
  assert.equal(
    [await readers("/desk/closed/Case"), (await ravi.open("/-/edit/desk/closed/Case")).status],
    ["ravi hana", 403],
  );
});

test("a manager adds herself although her group has the same, and stays when the groups are removed", async () => {
  const hana = visitor(server, "hana");
  await share(hana, "desk/mine?folder", { do: "add", names: "hana", role: "manager" });
  for (const group of ["eng", "hr"]) await share(hana, "desk/mine?folder", { do: `remove group:${group}` });
  assert.equal(
    [await readers("/desk/mine/Case"), (await hana.open("/-/rules/desk/mine?folder")).status],
    ["hana", 200],
  );
});

test("the last name can be taken off a folder's rules that have a comment", async () => {
  await share(root, "desk/lent?folder", { do: "remove user:sam" });
  assert.is(stored("desk/lent/_acl.yml"), "# For the audit.\nread: [inherit]\n");
});

test("an inherited role can be lowered", async () => {
  await share(root, "eng/Frozen", { do: "change group:eng", role: "reader" });
  const edits = async (name) => (await ravi.open(`/-/edit/${name}`)).status;
  assert.equal(
    [await readers("/eng/Frozen"), await edits("eng/Frozen"), await edits("eng/Plan")],
    ["emma ravi", 403, 200],
  );
});

test("a request says so if approving it gives more than reading", async () => {
  await visitor(server, "hana").post("/-/requests", { page: "desk/Hidden", reason: "" });
  const action = await eventually(waiting);
  const role = "gives them the role “Can edit and share”";
  assert.match((await emma.open("/-/requests")).text, role);
  const approved = await visitor(server, "emma", { isBrowser: true }).post(action, { do: "approve" });
  assert.match((await outcomeAfter(server, "emma", approved)).said, role);
});

test("general access goes from restricted to public and back", async () => {
  for (const [audience, expected] of [
    ["everyone", "emma ravi sam hana anyone"],
    ["signed-in", "emma ravi sam hana"],
    ["restricted", "emma ravi"],
  ]) {
    const question = await emma.post("/-/rules/eng/Open", { do: "audience", audience });
    assert.is(question.text.includes('name="access-sure"'), audience === "everyone");
    await confirm(question);
    assert.is(await readers("/eng/Open"), expected);
  }
});

test("a page that was made public by mistake follows its folder again once it is restricted", async () => {
  await share(root, "eng/Slip", { do: "audience", audience: "everyone" });
  await share(root, "eng/Slip", { do: "audience", audience: "restricted" });
  assert.equal([stored("eng/Slip.md"), await readers("/eng/Slip")], ["Slip.\n", "emma ravi"]);
});

test("a loss does not read as if it ended, and what becomes public is said once", async () => {
  assert.match(
    effects(await root.post("/-/rules/eng/Map", { do: "remove user:hana" })),
    "will no longer be able to read Map. That access was to last until Mar 1, 2999.",
  );
  const question = await root.post("/-/rules/eng/Map", { do: "audience", audience: "everyone" });
  assert.not.match(effects(question), "Gains access");
});

test("a new link names the files that it does not open, and gets them with the page's readers", async () => {
  const made = await root.post("/-/rules/eng/Chart", { do: "link", expires: "2999-01-01" });
  const cookie = await cookieOfLink(server, made);
  assert.is(await server.status("/eng/chart.png", { cookie }), 404);
  assert.match(wordsOf(made, "offer").join(), "does not open eng/chart.png");
  const question = await root.post("/-/rules/eng/Chart", { do: "files user:hana" });
  assert.match(effects(question), /has the link \w+ will be able to read the file eng\/chart.png/);
  await confirm(question);
  assert.is(await server.status("/eng/chart.png", { cookie }), 200);
});

test("readers who lack the same files share a notice, with a button each", async () => {
  const [notice, ...more] = wordsOf(await root.open("/-/rules/eng/Pair"), "offer");
  assert.match(notice, /^Hana .* and Sam .* may read .*Give Hana .*Give Sam .* the files$/);
  assert.equal(more, []);
});

test("a share link does not stop a manager from sharing the page, and keeps its picture", async () => {
  const made = await root.post("/-/rules/eng/Linked", { do: "link", expires: "2999-01-01" });
  const cookie = await cookieOfLink(server, made);
  await share(emma, "eng/Linked", { do: "add", names: "sam" });
  const picture = "/eng/Linked/linked.png";
  assert.equal([await readers(picture), await server.status(picture, { cookie })], ["emma ravi sam", 200]);
});

test("a link to a folder does not stop a manager from adding and removing a reader of one page", async () => {
  const cookie = await cookieOfLink(
    server,
    await root.post("/-/rules/eng/tour", { do: "link", expires: "2999-01-01" }),
  );
  const access = async () => [await readers("/eng/tour/Stop"), await server.status("/eng/tour/Stop", { cookie })];
  await sam.post("/-/requests", { page: "eng/tour/Stop", reason: "" });
  const action = await eventually(waiting);
  assert.match((await emma.post(action, { do: "approve" })).problem, "what a share link opens");
  await emma.post(action, { do: "dismiss" });

  const adding = await emma.post("/-/rules/eng/tour/Stop", { do: "add", names: "sam" });
  assert.match(effects(adding), /has the link \w+ will no longer be able to read Stop/);
  await confirm(adding);
  assert.equal(await access(), ["emma ravi sam", 404]);
  const removing = await emma.post("/-/rules/eng/tour/Stop", { do: "remove user:sam" });
  assert.match(effects(removing), /has the link \w+ will be able to read Stop/);
  await confirm(removing);
  assert.equal(await access(), ["emma ravi", 200]);
});

test("an owner cannot give a page to a folder's link", async () => {
  const before = head();
  const refused = await ravi.post("/-/rules/eng/tour/Owned", { do: "remove user:sam" });
  assert.equal([refused.status, head()], [403, before], refused.problem);
});

test("a link that has lost its last page does not stop a manager from removing that reader again", async () => {
  const link = await root.post("/-/rules/eng/solo", { do: "link", expires: "2999-01-01" });
  const cookie = await cookieOfLink(server, link);
  await share(emma, "eng/solo/Only", { do: "add", names: "sam" });
  assert.is(await server.status("/eng/solo/Only", { cookie }), 404);
  const removing = await emma.post("/-/rules/eng/solo/Only", { do: "remove user:sam" });
  assert.match(effects(removing), /has the link \w+ will be able to read Only/);
  await confirm(removing);
  assert.equal(
    [await readers("/eng/solo/Only"), await server.status("/eng/solo/Only", { cookie })],
    ["emma ravi", 200],
  );
});

test("no link is offered to the whole wiki", async () => {
  assert.match((await root.open("/-/rules/eng")).text, "Make a link");
  assert.not.match((await root.open("/-/rules")).text, "Make a link");
});

test("approving a request is refused if it would change a link's files, and Share then shows that", async () => {
  const cookie = await cookieOfLink(
    server,
    await root.post("/-/rules/eng/Joint", { do: "link", expires: "2999-01-01" }),
  );
  await sam.post("/-/requests", { page: "eng/Joint", reason: "" });
  const [action, before] = [await eventually(waiting), head()];
  const refused = await emma.post(action, { do: "approve" });
  assert.match(refused.problem, "what a share link opens, so nothing was saved. Open Joint");
  assert.equal(
    [refused.status, head(), await waiting(), await server.status("/eng/joint.png", { cookie })],
    [409, before, action, 200],
  );
  const question = await emma.post("/-/rules/eng/Joint", { do: "add", names: "sam" });
  assert.match(effects(question), /has the link \w+ will no longer be able to read the file eng\/joint.png/);
});

test("a draft is closed, cannot be shared, and is published again", async () => {
  assert.is((await share(emma, "eng/Draft", { do: "draft" })).location, "/");
  assert.is(await readers("/eng/Draft"), "");
  assert.match((await root.post("/-/rules/eng/Draft", { do: "add", names: "sam" })).problem, "is a draft");
  await share(root, "eng/Draft", { do: "publish" });
  assert.is(await readers("/eng/Draft"), "emma ravi");
});

test("an owner only narrows", async () => {
  await share(sam, "Mine", { do: "audience", audience: "restricted", keep: "hr, ravi" });
  assert.is(await readers("/Mine"), "ravi sam hana");
  await share(sam, "Mine", { do: "add", names: "ravi", role: "none" });
  const widenings = [
    { do: "add", names: "emma" },
    { do: "audience", audience: "signed-in" },
    { do: "let-in user:ravi" },
    { do: "change group:hr", role: "manager" },
    { do: "link", expires: "2999-01-01" },
  ];
  for (const fields of widenings) assert.is((await sam.post("/-/rules/Mine", fields)).status, 403, fields.do);
  assert.is(await readers("/Mine"), "sam hana");
  assert.not.match((await sam.open("/-/rules/Mine")).text, "Group: Hana");
  for (const query of ["", "?suggest=e"]) assert.not.match((await sam.open(`/-/rules/Mine${query}`)).text, "Emma");
});

test("a folder is shared apart from the page of its name, and names the pages that keep their own rules", async () => {
  await share(root, "team?folder", { do: "audience", audience: "restricted" });
  const question = await root.post("/-/rules/team?folder", { do: "add", names: "sales", role: "editor" });
  assert.match(wordsOf(question, "offer").join(), "still keep them from the folder team/old, Own, and Shut.");
  assert.match(question.text, 'href="/-/rules/team/old?folder"');
  await confirm(question);
  assert.equal([await readers("/team"), await readers("/team/Rota")], ["emma ravi sam hana", "sam"]);
});

test("closing a folder to someone names the pages in it that stay open to them, but no hidden one", async () => {
  const hana = visitor(server, "hana");
  for (const [fields, open] of [
    [{ do: "audience", audience: "restricted" }, "Party and House rules"],
    [{ do: "remove group:sales" }, "Party, House rules, and Rome"],
  ]) {
    const question = await hana.post("/-/rules/club?folder", fields);
    assert.match(wordsOf(question, "offer").join(), `They can still read ${open}, where`);
    const links = Array.from(question.text.matchAll(/href="([^"]*)" target="_blank"/g), ([, url]) => url);
    assert.equal(links, ["/-/rules/club/Party", ...(open.includes("Rome") ? ["/-/rules/club/trips/Rome"] : [])]);
    for (const url of links) assert.is((await hana.open(url)).status, 200);
    await confirm(question);
  }
  assert.equal([await readers("/club/Dues"), await readers("/club/trips/Rome")], ["hana", "sam hana"]);
});

test("pages of one title are told apart by their paths, for someone who may read both", async () => {
  const question = await root.post("/-/rules/eng/Party", { do: "add", names: "sam" });
  assert.match(effects(question), "will be able to read Party (eng/Party).");
});

test("an earlier date or a weaker role on a folder names the pages on which they keep more, but no hidden one", async () => {
  for (const [fields, kept] of [
    [{ role: "editor", until: "2999-01-31" }, "Read"],
    [{ role: "editor", until: "2999-05-01" }, undefined],
    [{ role: "reader" }, "Write"],
  ]) {
    const question = await visitor(server, "hana").post("/-/rules/lab?folder", { do: "change user:sam", ...fields });
    assert.ok(asks(question), question.problem);
    assert.is(/stronger role on (.*?), where/.exec(wordsOf(question, "offer").join())?.[1], kept);
  }
});

test("a new reader gets the page's files, unless they are left out, and then the page says who lacks them", async () => {
  const question = await root.post("/-/rules/eng/Plan", { do: "add", names: "sam" });
  assert.match(effects(question), "read Plan and the file eng/diagram.png");
  const without = await question.send({ "access-amend": "no" });
  assert.match(wordsOf(without, "offer").join(), "They will not get eng/diagram.png");
  await confirm(without);
  assert.is(await readers("/eng/diagram.png"), "emma ravi");
  assert.match(wordsOf(await root.open("/-/rules/eng/Plan"), "offer").join(), /^Sam.*will not get eng\/diagram.png/);
  await share(root, "eng/Plan", { do: "files user:sam" });
  assert.is(await readers("/eng/diagram.png"), "emma ravi sam");
  assert.equal(wordsOf(await root.open("/-/rules/eng/Plan"), "offer"), []);
  // The file's rule follows only a site admin's date.
  await share(root, "eng/Plan", { do: "change user:sam", role: "reader", until: "2999-01-01" });
  const longer = await emma.post("/-/rules/eng/Plan", { do: "change user:sam", role: "reader", until: "" });
  assert.match(wordsOf(longer, "offer").join(), /^They will not get eng\/diagram.png \(from Jan 2, 2999\)/);
  assert.not.match(longer.text, "still lets them have");
  await confirm(longer);
  assert.match(wordsOf(await root.open("/-/rules/eng/Plan"), "offer").join(), "eng/diagram.png (from Jan 2, 2999)");
});

test("someone who is no site admin gives the files by moving or copying them into the page's folder", async () => {
  const question = await emma.post("/-/rules/eng/Deck", { do: "add", names: "sam" });
  assert.not.match(effects(question), "no longer");
  assert.match(wordsOf(question, "offer").join(), /eng\/art\/a b.png and eng\/art\/logo.png.*Each file moves/);
  await confirm(question);
  assert.match(stored("eng/Deck.md"), "![](<Deck/a%20b.png>) ![[eng/Deck/logo.png|80]] `art/a b.png`\r\n");
  const paths = ["/eng/Deck/a%20b.png", "/eng/Deck/logo.png", "/eng/art/a%20b.png", "/eng/art/logo.png"];
  assert.equal(await Promise.all(paths.map(readers)), ["emma ravi sam", "emma ravi sam", "", "emma ravi"]);

  const refused = await emma.post("/-/rules/eng/Joint", { do: "add", names: "sam" });
  assert.match(wordsOf(refused, "offer").join(), /will not get eng\/joint.png.*Ask a site admin/);
});

test("a site admin makes a link, which is shown once, and revokes it", async () => {
  assert.not.match((await emma.open("/-/rules/eng/Guest")).text, "Make a link");
  const made = await root.post("/-/rules/eng/Guest", { do: "link", expires: "2999-01-01", note: "For <Acme>" });
  const link = new URL(/name="link" value="([^"]+)"/.exec(made.text)[1]);
  assert.is(link.origin, server.origin);
  const cookie = (await server.request(link.pathname)).headers["set-cookie"][0].split(";")[0];
  assert.equal(
    [await server.status("/eng/Guest", { cookie }), await server.status("/-/rules/eng/Guest", { cookie })],
    [200, 404],
  );
  const listed = await root.open("/-/rules/eng/Guest");
  const [, id] = /^For <Acme> (\w+) · made by root Can read until Jan 1, 2999/.exec(wordsOf(listed, "holder-share")[0]);
  assert.not.ok(listed.text.includes(link.pathname));
  assert.is((await emma.post("/-/rules/eng/Guest", { do: `revoke ${id}` })).status, 403);
  await share(root, "eng/Guest", { do: `revoke ${id}` });
  assert.is(await server.status("/eng/Guest", { cookie }), 404);
});

test("a bearer token cannot share, even a site admin's", async () => {
  const { stdout } = await inProcess(["share", "--token", "root", "--as", "root", "--input", folder]);
  commit(folder, {});
  await server.rebuild();
  const headers = { authorization: `Bearer ${/gatefold_\w+/.exec(stdout)[0]}` };
  assert.not.match((await server.request("/Home", { headers })).text, "button share");
  for (const form of [undefined, { read: "sam" }, { do: "add", names: "sam" }])
    assert.is(await server.status("/-/rules/hr/Pay", { headers, form }), 403);

  const asked = await root.post("/-/rules/eng/Guest", { do: "audience", audience: "signed-in" });
  assert.is((await asked.send()).status, 303, asked.problem);
  assert.is(
    await server.status("/-/rules/eng/Guest", { headers, form: asked.fields }),
    403,
    "nor repeat its user's form",
  );
  assert.is(await server.status("/-/undo", { headers, form: {} }), 403);
});

test("what cannot be done is said plainly, and what was typed is kept", async () => {
  const before = head();
  const cases = [
    [{ names: "" }, "Name a person or a group first."],
    [{ names: "sam, Emm" }, "No one person or group here is called “Emm”. Did you mean emma?"],
    [{ names: "Sam Núñes" }, "Did you mean sam?"],
    [{ names: "<script>" }, "is called “script”"],
    [{ names: "nobody" }, "is called “nobody”"],
    [{ names: "kim@example.com" }, "Nobody here has the address kim@example.com."],
    [{ names: "sam,".repeat(101) }, "more than 100 names"],
    [{ names: "sam", until: "2020-01-01" }, "has passed"],
    [{ names: "sam", until: "01/02/2999" }, "can be read in two ways"],
    [{ names: "sam", role: "king" }, "cannot say that"],
    [{ names: "everyone", role: "none" }, "cannot say that"],
    [{ names: "eng" }, "have that access already"],
    [{ names: "x", do: "remove user:hana" }, "has changed"],
    [{ names: "x", do: "constructor" }, "send it again"],
  ];
  for (const [fields, problem] of cases) {
    const answer = await emma.post("/-/rules/eng/Stale", { do: "add", ...fields });
    assert.match(answer.problem, problem);
    assert.equal([asks(answer), answer.fields.names, head()], [false, fields.names, before]);
  }
});

test("suggestions go by any word of a name, and by address only for a site admin", async () => {
  const suggested = async (person, typed) =>
    Array.from(
      (await person.open(`/-/rules/eng?suggest=${typed}`)).text.matchAll(/<option value="(.*?)"/g),
      ([, name]) => name,
    );
  assert.equal(await suggested(emma, "sa"), ["sales", "sam"]);
  assert.equal(await suggested(emma, "nunez"), ["sam"]);
  assert.equal([await suggested(emma, "hana@ex"), await suggested(root, "hana@ex")], [[], ["hana"]]);
  assert.not.match((await emma.open("/-/rules/eng")).text, "@example.com");
});

test("a site admin shares the whole wiki in its settings, and public pages keep their pictures", async () => {
  assert.match((await root.open("/-/rules/Home")).text, 'You can also share <a href="/-/rules/?folder">');
  await share(root, "?folder", { do: "audience", audience: "restricted" });
  const restricted = stored("gatefold.yml");
  const state = () => Promise.all(["/Home", "/hr/Pay", "/hr/chart.png", "/poster.png"].map(readers));
  const closed = ["", "hana", "", "emma ravi sam hana anyone"];
  assert.equal(await state(), closed);
  await share(root, "?folder", { do: "add", names: "sales" });
  assert.equal(await state(), ["sam", "hana", "sam", closed[3]]);
  assert.match(stored("gatefold.yml"), "acl: {read: [sales],");
  assert.match(wordsOf(await root.open("/-/rules"), "holder").join(), "Sam Núñez Set for the whole wiki Can edit");
  await share(root, "?folder", { do: "remove group:sales" });
  assert.equal([await state(), stored("gatefold.yml")], [closed, restricted]);
});

test.run();
