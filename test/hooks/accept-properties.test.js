// Random histories of pushes and runs, held to what docs/ci.md promises. ACCEPT_SEEDS=0-500 makes a longer search.
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { Github, Gitlab, SOURCE } from "../support/ci-hosts.js";
import { cacheGit, withoutShell } from "../support/ci-in-process.js";
import { chooser } from "../support/random-changes.js";

/** Each of these fails if one of the guard's checks is left out. */
const SEEDS = [19, 30, 38];
const STEPS = 14;
/** For a step that is not a push. Any other repeats a run. */
const ODDS = { byHand: 0.4, late: 0.4 };
/** Root and Eve are site admins, and Eve is the one who gets dismissed. */
const IDS = { root: 1, eve: 2, ana: 3, ben: 4 };

// The model sees a wiki as facts, several to a file, so that a push can change one and carry another along.
const START = { home: 0, homeTypo: false, benReads: true, note: 0, isDismissed: false, name: 0, usersTypo: false };
const FACTS = {
  "Home.md": ["home", "homeTypo"],
  "hr/_acl.yml": ["benReads", "note"],
  "_users.yml": ["isDismissed", "name", "usersTypo"],
};
const fileOf = (fact) => Object.keys(FACTS).find((file) => FACTS[file].includes(fact));
const differing = (a, b, facts = Object.keys(START)) => facts.filter((fact) => a[fact] !== b[fact]);
const agree = (a, b, facts) => differing(a, b, facts).length === 0;
const only = (wiki, facts) => Object.fromEntries(facts.map((fact) => [fact, wiki[fact]]));
const isAdmin = (who, wiki) => who === "root" || (who === "eve" && !wiki.isDismissed);

function filesOf(wiki) {
  const more = { eve: `disabled: ${wiki.isDismissed}`, ana: `name: Ana ${wiki.name}` };
  if (wiki.usersTypo) more.ben = "disabeld: true";
  return {
    "gatefold.yml": "admins: [root, eve]\nacl: {read: everyone, write: signed-in}\n",
    "Home.md": `${wiki.homeTypo ? "---\nacl: {read: evryone}\n---\n" : ""}Edit ${wiki.home}.`,
    "hr/_acl.yml": `read: [ana${wiki.benReads ? ", ben" : ""}]\n# ${wiki.note}\n`,
    "hr/Pay.md": "Pay.",
    "_users.yml": Object.entries(IDS)
      .map(([who, id]) => `${who}: {logins: {github: ${id}, gitlab: ${id}}, ${more[who] ?? ""}}\n`)
      .join(""),
  };
}

/**
 * Replays the pushes after `from`. `lawful` is the wiki with only the changes that their pushers might make. `isPlain`
 * says that a file with a refused change was changed again only to put it back, and its pusher pushed nothing else.
 */
function replay(commits, from, to) {
  const lawful = { ...commits[from].wiki };
  const refusals = new Map();
  // A dismissal in a file that has a refused change counts for the other files only once that is mended.
  let [isPlain, counted] = [true, commits[from].wiki];
  for (let at = from + 1; at <= to; at++) {
    const [{ who, wiki }, before] = [commits[at], commits[at - 1].wiki];
    const changed = differing(before, wiki);
    const file = fileOf(changed[0]);
    const may = {
      "Home.md": who !== "eve" || !counted.isDismissed,
      "hr/_acl.yml": isAdmin(who, counted),
      "_users.yml": isAdmin(who, lawful),
    };
    // Someone who has since got the right answers, with their next push, for what they pushed without it.
    const own = [...refusals].flatMap(([each, refusal]) => (refusal.who === who ? FACTS[each] : []));
    for (const fact of [...changed, ...own]) if (may[fileOf(fact)] && !fact.endsWith("Typo")) lawful[fact] = wiki[fact];

    if (!refusals.has(file)) refusals.set(file, { who, before });
    else isPlain &&= agree(wiki, refusals.get(file).before, FACTS[file]);
    for (const each of refusals.keys()) if (agree(lawful, wiki, FACTS[each])) refusals.delete(each);
    if (!refusals.has("_users.yml")) counted = wiki;
    if (own.some((fact) => fileOf(fact) !== file)) isPlain = false;
  }
  return { lawful, isPlain, isClean: agree(lawful, commits[to].wiki) };
}

/** One of an edit, a change of rules, a dismissal, a typo or its mend, and a revert. It may well be refused. */
function randomPush({ pick, chance }, commits, files) {
  const { wiki } = commits.at(-1);
  const anyone = () => pick(Object.keys(IDS));
  const toggle = (who, fact) => ({ who, change: { [fact]: !wiki[fact] } });
  const edit = (who, fact) => ({ who, change: { [fact]: commits.length } });
  const revert = () => {
    const at = Math.max(1, commits.length - pick([1, 1, 2, 2, 3]));
    if (!commits[at]) return edit(anyone(), "home");
    const facts = differing(commits[at - 1].wiki, commits[at].wiki);
    // As `git revert` does it, or by putting the whole file back.
    return {
      who: pick([commits[at].who, anyone()]),
      change: only(commits[at - 1].wiki, pick([facts, FACTS[fileOf(facts[0])]])),
    };
  };
  const typo = (fact, who) => toggle(wiki[fact] ? commits.findLast(({ change }) => change?.[fact]).who : who, fact);
  const pushes = {
    "Home.md": [() => edit(anyone(), "home"), () => typo("homeTypo", "root")],
    "hr/_acl.yml": [() => edit(anyone(), "note"), () => toggle(anyone(), "benReads")],
    "_users.yml": [
      () => edit(pick(["ana", "ben"]), "name"),
      () => toggle(wiki.isDismissed ? "eve" : "root", "isDismissed"),
      () => toggle(pick(["root", "ana"]), "isDismissed"),
      () => typo("usersTypo", "root"),
    ],
  };
  return chance(0.35) ? revert() : pick(pushes[pick(files)])();
}

async function tryHistory(host, isGitlab, seed) {
  const chosen = chooser(seed);
  const { pick, chance } = chosen;
  // The faults lie where pushes meet in one file, so most histories keep to one.
  const files = pick([["_users.yml"], ["_users.yml"], ["hr/_acl.yml"], Object.keys(FACTS)]);
  host.reset();
  const commits = [{ id: host.first, wiki: START }];
  const [story, waiting, finished] = [[], [], []];
  const indexOf = (id) => commits.findIndex((commit) => commit.id === id);
  const check = (holds, promise) => assert.ok(holds, `${promise}. Seed ${seed}:\n${story.join("\n")}`);
  let accepted = 0;

  async function run(event, { again, jobs, fails } = {}) {
    const [tip, own, wasLive] = [commits.length - 1, indexOf(event.after), indexOf(host.live)];
    const { log } = await host.run(event, { again: IDS[again], jobs, env: { UPLOAD_FAILS: fails } });
    const live = indexOf(host.live);
    const kind = `${event.who}'s ${event.inputs ? "run by hand" : "run"} of ${own}`;
    story.push(`${kind} ${JSON.stringify({ again, jobs, fails })}: ${live} is live. ${log}`);

    const [plain, ofOwn] = [replay(commits, accepted, tip), commits[own].wiki];
    const isAdminsOwn =
      event.inputs && (again ?? event.who) === event.who && isAdmin(event.who, commits[accepted].wiki);
    // GitLab's first job judges the pipeline's own commit, and knows of no later push.
    const known = isGitlab && !jobs && own > accepted ? replay(commits, accepted, own) : plain;
    const vouches =
      isAdminsOwn && own > accepted && isAdmin(event.who, known.lawful) && !ofOwn.homeTypo && !ofOwn.usersTypo;
    const isLawful = (at) => replay(commits, accepted, at).isClean || (vouches && replay(commits, own, at).isClean);
    const recorded = indexOf(host.deployments.find(({ status = "success" }) => status === "success").sha);
    check(live >= wasLive && recorded >= accepted, "Nothing goes backwards");
    check(live === wasLive || live === tip, "Only the tip is deployed");
    check(isLawful(recorded), "Nothing refused is accepted, and no dismissal is undone");
    if (live !== wasLive)
      check(
        isLawful(live) || replay(commits, recorded, live).isClean,
        "Nothing refused is deployed, and no dismissal is undone",
      );
    // GitLab leaves the tip to its own pipeline.
    const isDue = !fails && (!isGitlab || own === tip);
    const isFree = (plain.isClean && plain.isPlain) || (vouches && own === tip && event.who === "root");
    if (isDue && isFree) check(live === tip, "With no refused push standing, the tip is deployed");
    accepted = recorded;
    if (!again) finished.push(event);
  }

  async function start(event, who) {
    event.who = who;
    // A pipeline gets its number when it is made, however late it runs.
    if (isGitlab) await host.run(event, { jobs: [] });
    if (chance(event.inputs ? 0.8 : 0.5)) await run(event, { fails: chance(0.15) });
    else if (chance(0.6)) waiting.push(event);
  }

  await run(Object.assign(host.byHand(IDS.root), { who: "root" }));
  for (let step = 0; step < STEPS; step++) {
    if (chance(host.live === host.tip ? 0.9 : 0.45)) {
      const { who, change } = randomPush(chosen, commits, files);
      const wiki = { ...commits.at(-1).wiki, ...change };
      const changed = differing(wiki, commits.at(-1).wiki);
      const resigns = who === "eve" && wiki.isDismissed && changed.includes("isDismissed");
      if (changed.length === 0 || resigns) continue;
      const event = host.push(IDS[who], filesOf(wiki));
      commits.push({ id: event.after, who, wiki, change });
      story.push(`${commits.length - 1}: ${who} pushes ${JSON.stringify(change)}`);
      await start(event, who);
    } else if (chance(ODDS.byHand)) {
      const who = pick(["root", "root", "eve", "eve", "ana"]);
      await start(host.byHand(IDS[who]), who);
    } else if (waiting.length > 0 && chance(ODDS.late)) {
      await run(waiting.splice(waiting.indexOf(pick(waiting)), 1)[0]);
    } else {
      const event = pick(chance(0.3) ? finished : finished.filter(({ inputs }) => inputs));
      const jobs = isGitlab && chance(0.6) ? ["gatefold-deploy"] : undefined;
      await run(event, { again: chance(0.75) ? event.who : pick(Object.keys(IDS)), jobs });
    }
  }
}

const [from, to] = process.env.ACCEPT_SEEDS?.split("-").map(Number) ?? [];
for (const [name, Host] of Object.entries({ github: Github, gitlab: Gitlab })) {
  const test = suite(name);
  let host, endCache;
  test.before(async () => {
    host = await new (withoutShell(Host))().start(filesOf(START), ["--input", ".", `--${name}`, SOURCE]);
    endCache = cacheGit();
  });
  test.after(() => endCache());
  for (const seed of to ? Array.from({ length: to - from }, (_, at) => from + at) : SEEDS)
    test(`history ${seed}`, () => tryHistory(host, name === "gitlab", seed));
  test.run();
}
