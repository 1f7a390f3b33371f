// No run of the forms of /-/people gives anybody what the guard would refuse as a push.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { visitor } from "../support/editor.js";
import { page } from "../support/files.js";
import { git, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";
import { COMPANY, confirmed, rowsOf } from "../support/people.js";
import { withServer } from "../support/server.js";
import { dice } from "../support/twin-wikis.js";

const DATES = ["", "", "2098-01-01", "2099-01-01", "2001-01-01"];
const ACTIONS = [
  "add",
  "add",
  "add",
  "add",
  "remove",
  "remove",
  "owners",
  "owners",
  "owners",
  "create",
  "invite",
  "import",
  "enable",
  "end",
  "details",
];

const OWNED_GROUPS = {
  "_groups/crew.yml": "members: [ana, {name: cy, until: 2097-01-01}]\nowners: [cy]\n",
  "_groups/hr.yml": "members: [di]\nowners: [{name: di, until: 2097-01-01}]\n",
};
const OWNERS_FILES = { cy: /^_groups\/crew.yml$/, di: /^_groups\/hr.yml$/ };
const ANY_GROUP = /^_groups\/\w+.yml$/;
const GROUP_PAGES = ["CrewGroup", "HrGroup", "BossGroup"];

const wikiIn = (dialect, settings, files) => ({
  "gatefold.yml": `dialect: ${dialect}\nediting: true\n${settings}\n`,
  "_users.yml": COMPANY["_users.yml"],
  ...files,
});

/**
 * `groups` are cy's, di's and one that has power. `mayChange` has the files that each person's forms may change, and
 * nobody else's may change any. Where groups are pages, cy may edit hers, but People is for site admins alone.
 */
const CASES = {
  native: { wiki: { ...COMPANY, ...OWNED_GROUPS }, runs: 40, mayChange: OWNERS_FILES },
  wacko: {
    wiki: wikiIn("wacko", "admins: [root]", {
      ...OWNED_GROUPS,
      "_groups/Admins.yml": "members: [ben]\n",
      "Plan.md": page("acl: {read: crew}"),
    }),
    groups: ["crew", "hr", "Admins"],
    mayChange: { ...OWNERS_FILES, ben: ANY_GROUP },
  },
  yakibiki: {
    wiki: wikiIn(
      "yakibiki",
      'admins: [admins]\nyakibiki: {roles: {ben: [group]}, acls: {Crew: {policy: positive, entries: [{who: "group:crew", level: edit}]}}}',
      { ...OWNED_GROUPS, "_groups/admins.yml": "members: [root]\n", "Plan.md": page("acl: Crew") },
    ),
    mayChange: { ...OWNERS_FILES, ben: ANY_GROUP },
  },
  moin: {
    wiki: wikiIn("moin", "admins: [root]", {
      "CrewGroup.md": "#acl cy:read,write\n * ana\n * cy\n",
      "HrGroup.md": "#acl All:\n * di\n",
      "BossGroup.md": "#acl All:\n * ed\n",
      "Plan.md": "#acl CrewGroup:read\nThe plan.\n",
    }),
    groups: GROUP_PAGES,
    mayChange: { root: /./ },
  },
  twiki: {
    wiki: wikiIn("twiki", "admins: [root]", {
      "Main/CrewGroup.md": "   * Set GROUP = ana, cy\n   * Set ALLOWTOPICCHANGE = cy\n",
      "Main/HrGroup.md": "   * Set GROUP = di\n   * Set ALLOWTOPICCHANGE = root\n",
      "Main/BossGroup.md": "   * Set GROUP = ed\n   * Set ALLOWTOPICCHANGE = root\n",
      "Main/Plan.md": "   * Set ALLOWTOPICVIEW = CrewGroup\n",
    }),
    groups: GROUP_PAGES,
    mayChange: { root: /./ },
  },
};

async function sendRandomForms(server, { runs = 15, groups = ["crew", "hr", "admins"], mayChange }) {
  const { pick } = dice(Number(process.env.FUZZ_SEED ?? 1));
  const at = (...args) => git(server.input, args);
  const [crew, hr, admins] = groups;
  const typed = ["ana", "ben", "cy", "di", "root", ...groups, "everyone", `cy, ${admins}`, "owners: [ben]"];
  const counts = { saved: 0, refusedByReview: 0 };
  const send = async (who, query, fields) => {
    const before = at("rev-parse", "HEAD");
    const { status, problem } = await confirmed(visitor(server, who), query, fields);
    const sent = `${who} ${JSON.stringify(fields)}`;
    assert.ok(status < 500, `${sent}: ${problem}`);
    if (/own access last longer/.test(problem)) counts.refusedByReview++;
    if (at("rev-parse", "HEAD") === before) return;
    counts.saved++;
    const guard = await inProcess(["guard", "--input", server.input, before, "HEAD", "--as", who]);
    assert.is(guard.status, 0, sent + guard.stdout + guard.stderr);
    assert.match(at("diff", "--name-only", before), mayChange[who] ?? /^$/, sent);
    assert.not.match(at("diff", "-U0", before), /^[+-]owners/m, sent);
  };
  // Whatever the seed: cy lengthens her own membership and adds a member, and ben adds to groups that he does not own.
  for (const names of ["cy", "zoe"]) await send("cy", `?group=${crew}`, { do: "add", group: crew, names });
  for (const group of [hr, admins]) await send("ben", `?group=${group}`, { do: "add", group, names: "zoe" });
  for (let run = 0; run < Number(process.env.FUZZ_RUNS ?? runs); run++) {
    const who = pick(mayChange.root ? ["root", "root", "cy"] : ["cy", "cy", "di", "di", "ben"]);
    const own = who === "cy" ? crew : hr;
    const group = pick([own, own, crew, admins]);
    const [names, name] = [pick([who, pick(typed)]), `New${run}`];
    const fields = {
      do: ACTIONS[run % ACTIONS.length],
      group,
      names,
      member: names,
      owners: `${who}, ${pick(["ana", "ben"])}`,
      until: pick(DATES),
      name,
      list: `name,groups\n${name},${admins}`,
    };
    await send(who, pick([`?group=${group}`, `?group=${group}`, `?user=${who}`]), fields);
  }
  return counts;
}

async function makeAndFillGroup(server, group) {
  const root = visitor(server, "root");
  const send = async (fields) => {
    const { status, problem } = await confirmed(root, `?group=${group}`, { group, ...fields });
    assert.is(status, 303, problem);
    return rowsOf(await root.open(`/-/people?q=zoe&in=${group}`)).length;
  };
  return [
    await send({ do: "create", name: group }),
    await send({ do: "add", names: "ZOE" }),
    await send({ do: "remove", member: "zoe" }),
  ];
}

for (const [dialect, each] of Object.entries(CASES)) {
  test(`in ${dialect}, an admin keeps a group, and each commit passes the guard as its author's push`, () =>
    withServer(repository(each.wiki), async (server) => {
      assert.equal(await makeAndFillGroup(server, "SalesGroup"), [0, 1, 0]);
      const counts = await sendRandomForms(server, each);
      // Unless the review refuses some of an owner's, this would pass without it.
      assert.ok(counts.saved >= 3 && (counts.refusedByReview > 0 || !each.mayChange.cy), JSON.stringify(counts));
    }));
}

test.run();
