// The label that says whom a page is for, and what a refusal tells its visitor to do.

import { test } from "uvu";
import * as assert from "uvu/assert";
import { ruleSet } from "../../dist/acl/guard.js";
import { timed } from "../../dist/acl/timed.js";
import { audiencesUnder } from "../../dist/site/audience.js";
import { deployAndKeep } from "../support/cloudflare/worker.js";
import { page, usersFile } from "../support/files.js";
import { observed } from "../support/server.js";

const PEOPLE = {
  "_users.yml": usersFile("ana", "ben", "cy", "root"),
  "_groups/hr.yml": "members: [ana]",
  "_groups/board.yml": "members: [ana, cy]",
  "_groups/staff.yml": "members: [hr, board, ben]",
  "_groups/all.yml": "members: [staff]",
  "_groups/ops.yml": "members: [root]",
};
const PRIVATE = { ...PEOPLE, "gatefold.yml": "admins: [ops]\nacl: [staff]\ntimezone: Pacific/Auckland\n" };
const wikiOf = (base, heads) => ({
  ...base,
  ...Object.fromEntries(heads.map((head, at) => [`P${at}.md`, page(head)])),
});

let server;
test.before(async () => {
  server = await deployAndKeep(PRIVATE);
});
test.after(() => server.stop());

async function labelOn(path, as) {
  const { status, text } = await server.request(path, { as: as === "anyone" ? undefined : as });
  assert.is(status, 200, `${path} as ${as}`);
  const [, label] = /<span class="audience">(.*)<\/span>/.exec(text);
  return label.replace(/<\/span>(?=<)/g, " + ").replace(/<[^>]+>/g, "");
}

async function assertLabels(base, cases) {
  await server.publish(wikiOf(base, Object.keys(cases)));
  for (const [at, [head, expected]] of Object.entries(cases).entries()) {
    const shown = {};
    for (const as of Object.keys(expected)) shown[as] = await labelOn(`/P${at}`, as);
    assert.equal(shown, expected, head);
  }
}

test("in a private wiki, a label names only the visitor's own groups, and dates only to the owner and admins", () =>
  assertLabels(PRIVATE, {
    "tags: [plain]": { ana: "", root: "" },
    "acl: [inherit, cy]": { ben: "" },
    "acl: internal": { ben: "" },
    "acl: [all]": { ben: "" },
    "acl: public": { anyone: "Public", ben: "Public" },
    "acl: [hr]": { ana: "For hr", root: "Restricted" },
    "acl: [hr, board, ben]": { ana: "For board, hr", cy: "For board", ben: "Restricted" },
    "acl: [ops, ben]": { root: "For ops", ben: "Restricted" },
    "acl: {read: [inherit], deny: [cy]}": { ben: "For staff" },
    "acl: {read: [ana, ben], deny: [board]}": { ben: "Restricted" },
    "acl: [ana, {name: hr, from: 2999-01-01}, {name: everyone, until: 2001-01-01}]": { ana: "Restricted" },
    "acl: [hr, {name: staff, until: 2999-01-01}]": { ana: "" },
    "acl: [{name: hr, until: 2999-01-01}, {name: staff, from: 2999-01-01}]": { ana: "For hr" },
    "owner: ben\ndraft: true": { ben: "Draft", root: "Draft" },
    "owner: ben\npublish_at: 2999-06-01": { ben: "From June 1, 2999", root: "From June 1, 2999" },
    "owner: ben\nacl: [hr, ben]\npublish_at: 2001-01-01\nunpublish_at: 2999-06-01": {
      ana: "For hr",
      ben: "Restricted + Until May 31, 2999",
    },
    "owner: ben\nunpublish_at: 2001-06-01": { ben: "Ended May 31, 2001" },
  }));

test("in a public wiki, only a page that is not public has a label", () =>
  assertLabels(
    { ...PEOPLE, "gatefold.yml": "acl: public" },
    {
      "tags: [plain]": { anyone: "", ana: "" },
      "acl: internal": { ana: "Restricted" },
      "acl: {read: everyone, deny: [cy]}": { anyone: "" },
      "owner: hr\npublish_at: 2999-06-01": { ana: "From June 1, 2999" },
    },
  ));

test("a page's other readers, its denies, its dates and other people's groups change no byte", async () => {
  const twins = [
    ["acl: [hr]", "acl: [hr, merger, ben, {name: cy, until: 2999-01-01}]"],
    ["acl: [ana]", "acl: {read: [merger, ana], deny: [ben]}"],
    ["acl: [hr]", "acl: [hr]\nowner: ben\npublish_at: 2001-01-01\nunpublish_at: 2999-01-01"],
    ["tags: [a]", "tags: [a]\nacl: [inherit, merger]"],
  ];
  const answers = [];
  for (const [side, members] of ["[root]", "[ben, cy]"].entries()) {
    const base = { ...PRIVATE, "_groups/merger.yml": `members: ${members}` };
    await server.publish(
      wikiOf(
        base,
        twins.map((pair) => pair[side]),
      ),
    );
    answers.push(await Promise.all(twins.map((_, at) => server.request(`/P${at}`, { as: "ana" }).then(observed))));
  }
  assert.equal(answers[1], answers[0]);
  assert.ok(answers[0].every(({ status }) => status === 200));
});

test("a group that is a page is named only to those who may read that page", async () => {
  await server.publish({
    "gatefold.yml": "dialect: moin\n",
    "_users.yml": PEOPLE["_users.yml"],
    "OpenGroup.md": " * ben\n",
    "MergerGroup.md": "#acl root:read\n * ana\n",
    "Plan.md": "#acl OpenGroup,MergerGroup:read\nText.",
  });
  assert.equal([await labelOn("/Plan", "ben"), await labelOn("/Plan", "ana")], ["For OpenGroup", "Restricted"]);
});

test("each dialect's rules give labels", async () => {
  const { "_users.yml": users } = PEOPLE;
  const positive = (who) => `{policy: positive, entries: [{who: "${who}", level: read}]}`;
  const wikis = [
    [
      {
        "gatefold.yml": "dialect: moin\nmoin: {acl_rights_default: 'Known:read'}",
        "P0.md": "#acl -cy:read Default\n",
        "P1.md": "#acl Default cy:\n",
        "P2.md": "#acl All:read\n",
      },
      ["Restricted", "", "Public"],
    ],
    [
      {
        "gatefold.yml": "dialect: twiki",
        "Main/HrGroup.md": "   * Set GROUP = ana\n",
        "P0.md": "   * Set ALLOWTOPICVIEW = HrGroup\n",
        "P1.md": "   * Set DENYTOPICVIEW = cy\n",
      },
      ["For HrGroup", ""],
    ],
    [wikiOf({ ...PEOPLE, "gatefold.yml": "dialect: wacko" }, ["acl: {read: [hr, '!cy']}"]), ["For hr"]],
    [
      wikiOf({ ...PEOPLE, "gatefold.yml": `dialect: yakibiki\nyakibiki: {acls: {Hr: ${positive("group:hr")}}}` }, [
        "acl: Hr",
      ]),
      ["For hr"],
    ],
  ];
  for (const [files, expected] of wikis) {
    await server.publish({ "_users.yml": users, ...files });
    assert.equal(
      await Promise.all(expected.map((_, at) => labelOn(`/P${at}`, "ana"))),
      expected,
      files["gatefold.yml"],
    );
  }
});

test("the work for a label grows linearly with the names and dated denies in the rules", () => {
  const readsFor = (count) => {
    let reads = 0;
    const rulesOf = (allow, nameOf) =>
      Array.from({ length: count }, (_, at) => ({
        allow,
        get who() {
          reads++;
          return nameOf(at);
        },
      }));
    const allows = rulesOf(true, (at) => `group:g${at}`);
    const denies = rulesOf(false, (at) => timed(`user:u${at}`, { from: at, until: at + 1 }));
    const { isNarrower } = audiencesUnder(ruleSet(allows), [], [])(ruleSet([...denies, ...allows]));
    assert.equal(isNarrower, [{ from: 0, until: count }]);
    return reads;
  };
  assert.ok(readsFor(200) <= 2.1 * readsFor(100));
});

test("under `refuse: explain` a refusal names people who can answer, and a picture raises no password box", async () => {
  await server.publish({
    ...wikiOf(PRIVATE, ["acl: [owner]\nowner: cy", "acl: [owner]\nowner: ana", "acl: [hr]"]),
    "gatefold.yml": "admins: [ops]\nacl: public\nrefuse: explain",
    "_users.yml": PEOPLE["_users.yml"]
      .replace("cy: {", "cy: {disabled: true, ")
      .replace("root: {", "root: {name: Ro Ot, "),
    "hr/_acl.yml": "read: [hr]",
    "hr/Pay.md": "![](a.png)",
    "hr/a.png": "A picture.",
  });
  const asked = async (path) => /Ask (.*) for access/.exec((await server.request(path, { as: "ben" })).text)[1];
  assert.equal(await Promise.all(["/P0", "/P1", "/P2"].map(asked)), ["Ro Ot", "ana", "Ro Ot"]);
  const challenge = async (headers) => (await server.request("/hr/a.png", { headers })).headers["www-authenticate"];
  assert.match(await challenge({}), /^Basic/);
  for (const headers of [{ "sec-fetch-dest": "image" }, { referer: server.url }])
    assert.match(await challenge(headers), /^Form/);
});

test.run();
