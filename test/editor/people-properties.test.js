// No run of the forms of /-/people gives anybody what the guard would refuse as a push.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { visitor } from "../support/editor.js";
import { usersFile } from "../support/files.js";
import { git, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";
import { COMPANY, confirmed } from "../support/people.js";
import { withServer } from "../support/server.js";
import { dice } from "../support/twin-wikis.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? 40);
const NAMES = ["ana", "ben", "cy", "di", "root", "crew", "hr", "admins", "everyone", "cy, admins", "owners: [ben]"];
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

test("each commit passes the guard as its author's push, and an owner changes only their own group's members", () => {
  const { pick } = dice(Number(process.env.FUZZ_SEED ?? 1));
  const wiki = {
    ...COMPANY,
    "_groups/crew.yml": "members: [ana, {name: cy, until: 2097-01-01}]\nowners: [cy]\n",
    "_groups/hr.yml": "members: [di]\nowners: [{name: di, until: 2097-01-01}]\n",
  };
  return withServer(repository(wiki), async (server) => {
    const at = (...args) => git(server.input, args);
    const saved = [];
    let refusedByReview = 0;
    for (let run = 0; run < RUNS; run++) {
      const [who, before] = [pick(["cy", "cy", "di", "di", "ben"]), at("rev-parse", "HEAD")];
      const group = pick([who === "cy" ? "crew" : "hr", who === "cy" ? "crew" : "hr", "crew", "admins"]);
      const [names, name] = [pick([who, pick(NAMES)]), `new${run}`];
      const fields = {
        do: ACTIONS[run % ACTIONS.length],
        group,
        names,
        member: names,
        owners: `${who}, ${pick(["ana", "ben"])}`,
        until: pick(DATES),
        name,
        list: `name,groups\n${name},admins`,
      };
      const query = pick([`?group=${group}`, `?group=${group}`, `?user=${who}`]);
      if (/lengthening/i.test((await confirmed(visitor(server, who), query, fields)).problem)) refusedByReview++;
      if (at("rev-parse", "HEAD") === before) continue;
      saved.push(who);
      const guard = await inProcess(["guard", "--input", server.input, before, "HEAD", "--as", who]);
      assert.is(guard.status, 0, JSON.stringify(fields) + guard.stdout + guard.stderr);
      assert.is(at("diff", "--name-only", before), `_groups/${{ cy: "crew", di: "hr" }[who]}.yml`);
      assert.not.match(at("diff", "-U0", before), /^[+-]owners/m);
    }
    // Unless the review refuses some, this would pass without it.
    assert.ok(
      saved.length >= 3 && refusedByReview > 0,
      `${saved.length} saved, ${refusedByReview} refused by the review`,
    );
  });
});

for (const [dialect, group] of [
  ["moin", "CrewGroup"],
  ["twiki", "CrewGroup"],
  ["wacko", "crew"],
]) {
  test(`in ${dialect}, an admin makes a group, and changes its members`, () => {
    const wiki = {
      "gatefold.yml": `dialect: ${dialect}\nadmins: [root]\nediting: true\n`,
      "_users.yml": usersFile("root", "Ana"),
      "Home.md": "Home.",
    };
    return withServer(repository(wiki), async (server) => {
      const root = visitor(server, "root");
      const send = async (fields) => {
        const { status, problem } = await confirmed(root, `?group=${group}`, { group, ...fields });
        assert.is(status, 303, problem);
        return (await root.open("/-/people?q=ana")).text.includes(`group=${group}`);
      };
      const states = [
        await send({ do: "create", name: group }),
        await send({ do: "add", names: "ana" }),
        await send({ do: "remove", member: "Ana" }),
      ];
      assert.equal(states, [false, true, false]);
    });
  });
}

test.run();
