// Random runs of the forms that change access, by all kinds of people. Each commit is then judged as that person's push.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadWiki } from "../../dist/index.js";
import { visitor } from "../support/editor.js";
import { page, usersFile } from "../support/files.js";
import { git, repository } from "../support/git.js";
import { inProcess } from "../support/in-process.js";
import { outcomeAfter } from "../support/outcomes.js";
import { withServer } from "../support/server.js";
import { asks, COMPANY, confirm } from "../support/sharing.js";
import { dice } from "../support/twin-wikis.js";

const [SEED, STEPS] = [Number(process.env.FUZZ_SEED ?? 1), Number(process.env.FUZZ_RUNS ?? 90)];
const USERS = ["emma", "ravi", "sam", "hana"];
const GROUPS = ["eng", "sales", "hr"];
/** They ask for pages, and start with none but the site's. */
const ASKERS = ["kim", "lee", "max", "noa"];
const DATES = ["", "", "2990-01-01", "2999-01-01"];

/** Each user may do some things and not others: Ravi manages one page for a time, Sam owns one, and Hana owns a group. */
const WIKI = {
  ...COMPANY,
  "_users.yml": COMPANY["_users.yml"] + usersFile(...ASKERS),
  "_groups/hr.yml": "members: [{name: hana, until: 2995-01-01}]\nowners: [hana]\n",
  "eng/Loan.md": page("acl: {admin: [inherit, {name: ravi, until: 2995-01-01}]}"),
  "eng/Loan/Terms.md": page("acl: {admin: [emma]}"),
  "eng/Chart.md": "![](/hr/chart.png) ![](diagram.png)\n",
  "hr/chart.png": "A chart.",
  "hr/Pay.md": "![](chart.png)\n",
  "Mine.md": page("owner: sam\nacl: {read: [sam, eng], deny: [ravi]}"),
};
const PAGES = ["Home", "Mine", "eng/Plan", "eng/Notes", "eng/Loan", "eng/Loan/Terms", "eng/Chart", "hr/Pay"];
/** What each mostly tries, so that many forms get as far as the review. */
const NEAR = {
  emma: ["eng", "eng/Plan", "eng/Chart", "eng/Loan"],
  ravi: ["eng/Loan", "eng/Notes"],
  sam: ["Mine"],
  hana: ["hr/Pay", "hr"],
  root: ["Home", "hr/Pay", "eng"],
};

function formsOf({ pick, below }, name) {
  const rules = () => `/-/rules/${pick(below(6) ? NEAR[name] : PAGES)}`;
  const anyone = () => pick([name, ...USERS, ...GROUPS]);
  const principal = () => ((each) => `${GROUPS.includes(each) ? "group" : "user"}:${each}`)(anyone());
  const terms = () => ({ role: pick(["reader", "commenter", "editor", "manager"]), until: pick(DATES) });
  const list = () => pick([anyone(), `inherit, ${anyone()}`, `${name}, ${anyone()}`, "everyone"]);
  const group = () => (name === "hana" && below(4) ? "hr" : pick(GROUPS));
  const user = () => `/-/people?user=${pick(USERS)}`;
  const sharing = [
    () => [rules(), { do: "add", names: anyone(), ...terms() }],
    () => [rules(), { do: "add", names: anyone(), ...terms() }],
    () => [rules(), { do: "add", names: pick(USERS.filter((each) => each !== name)), role: "none" }],
    () => [rules(), { do: `${pick(["change", "remove", "let-in", "files"])} ${principal()}`, ...terms() }],
    () => [rules(), { do: "audience", audience: pick(["restricted", "signed-in", "everyone"]) }],
    () => [rules(), { do: pick(["publish", "link"]), expires: "2999-01-01" }],
    () => [rules(), { [pick(["read", "write", "admin"])]: list(), ...(below(2) && { do: "lists" }) }],
    () => [rules(), { [pick(["read", "write", "admin", "owner"])]: name }],
  ];
  const join = () => ["/-/people", { do: "add", group: group(), names: pick(USERS), until: pick(DATES) }];
  const people = [
    join,
    join,
    join,
    () => ["/-/people", { do: "add", group: group(), names: name, until: pick(DATES) }],
    () => ["/-/people", { do: "remove", group: group(), member: pick(["sam", "ravi", "sales"]) }],
    () => ["/-/people", { do: "owners", group: group(), owners: `hana, ${anyone()}` }],
    () => ["/-/people", { do: "invite", name: `guest${below(1000)}`, group: group() }],
    () => [user(), { do: pick(name === "root" ? ["end"] : ["end", "enable", "disable", "reset"]), until: pick(DATES) }],
  ];
  return pick(below(4) < { hana: 3, root: 2 }[name] || below(8) === 0 ? people : sharing)();
}

/** Someone asks for a page, and `name` tries to approve that, whether or not it is listed for them. */
async function approval(server, { pick }, name) {
  await visitor(server, pick(ASKERS)).post("/-/requests", { page: pick([...NEAR[name], pick(PAGES)]), reason: "" });
  const listed = (await visitor(server, "root").open("/-/requests")).text.matchAll(
    /action="(\/-\/requests\?request=[^"]+)"/g,
  );
  return [[...listed].at(-1)?.[1] ?? "/-/requests", { do: "approve", until: pick(DATES) }];
}

test("no run of the forms gives anybody a right that the guard would refuse to that person as a push", () =>
  withServer(repository(WIKI), async (server) => {
    const [folder, roll] = [server.input, dice(SEED * 7919)];
    const made = new Set();
    let [head, refusedByReview] = [git(folder, ["rev-parse", "HEAD"]), 0];
    const judge = async (name, what) => {
      const commits = git(folder, ["rev-list", `${head}..HEAD`])
        .split("\n")
        .filter(Boolean);
      if (commits.length === 0) return;
      assert.is(commits.length, 1, what);
      assert.is(git(folder, ["log", "-1", "--format=%ae"]), `${name}@example.com`, what);
      const { status, stdout, stderr } = await inProcess(["guard", head, "HEAD", "--as", name, "--input", folder]);
      assert.is(status, 0, `${what}\n${stdout}${stderr}${git(folder, ["show"])}`);
      [head] = commits;
      if (name !== "root") made.add(/\/-\/(\w+)/.exec(what)[1]);
    };

    for (let step = 0; step < STEPS; step++) {
      const name = roll.below(8) ? roll.pick(USERS) : "root";
      const [path, fields] = step % 6 ? formsOf(roll, name) : await approval(server, roll, name);
      const person = visitor(server, name, { isBrowser: true });
      let answer = await person.post(path, fields);
      // Someone who has locked themselves out could try nothing more.
      if (asks(answer) && !/You will (lose access|no longer be able to change)/.test(answer.text))
        answer = await confirm(answer);
      if (/more than you are allowed|more than you may manage/.test(answer.problem)) refusedByReview++;
      await judge(name, `step ${step}: ${name} ${path} ${JSON.stringify(fields)}`);
      const undo = answer.status === 303 && roll.below(4) === 0 && (await outcomeAfter(server, name, answer)).undo;
      if (!undo) continue;
      const undone = await person.post(undo, {});
      if (asks(undone)) await confirm(undone);
      await judge(name, `step ${step}: ${name} /-/undo`);
    }
    assert.ok(
      ["rules", "people", "requests"].every((form) => made.has(form)) && refusedByReview > 3,
      `${[...made]} ${refusedByReview}`,
    );

    // Nothing but the commits has given anyone anything.
    assert.is(git(folder, ["status", "--porcelain"]), "");
    const wiki = await loadWiki(folder);
    for (const name of [...USERS, ...ASKERS, undefined]) {
      for (const each of PAGES) {
        const isServed = (await server.status(`/${each}.md`, { as: name })) === 200;
        assert.is(isServed, wiki.rights(each, name ? { name } : null).includes("read"), `${name} ${each}`);
      }
    }
  }));

test.run();
