import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { newEnforcer, newModelFromString, StringAdapter } from "casbin";
import { build } from "esbuild";
import { foldPath } from "../dist/base/paths.js";
import { ROOT, temporaryFolder } from "../test/support/files.js";
import { inTurns, report, times } from "./measure.js";
import { groupOfPage, membersOf, PEOPLE } from "./wiki.js";

const groups = Array.from({ length: PEOPLE.groups }, (_, group) => group);
const groupsOf = (user) => [
  ...(user < 100 ? ["auditors"] : []),
  ...groups.filter((group) => membersOf(group).includes(`user${user}`)).map((group) => `group${group}`),
];
/** The peers are told for nothing which rule covers a page, and so need only 101 of them. */
const kindOf = (page) => (groupOfPage(page) === null ? "open" : `kind${groupOfPage(page)}`);

/** The worker's own modules, which the package holds only inside its bundles. */
export async function workerSite() {
  const outfile = join(temporaryFolder(), "site.mjs");
  const contents = `export { Build } from "./site.js";
    export { VisibleWiki } from "./visible/wiki.js";
    export { listedPerson } from "./auth/signed-in-user.js";
    export { CACHE_BYTES } from "./cache.js";`;
  await build({ stdin: { contents, resolveDir: join(ROOT, "worker") }, bundle: true, format: "esm", outfile });
  return pathToFileURL(outfile).href;
}

async function gatefoldDecider({ pages, scratch }) {
  const { Build, VisibleWiki, listedPerson } = await import(await workerSite());
  const site = new Build(JSON.parse(readFileSync(join(scratch, "out/manifest.json"), "utf8"))).at(Date.now());
  const people = Array.from({ length: PEOPLE.users }, (_, user) => listedPerson(site.user(`user${user}`), "password"));
  const keys = pages.map(({ file }) => foldPath(file.slice(0, -".md".length)));
  return (user, page) => new VisibleWiki({ site }, site.viewer(people[user])).page(keys[page]) !== undefined;
}

async function casbinDecider() {
  const model =
    newModelFromString(`[request_definition]\nr = sub, obj\n[policy_definition]\np = sub, obj\n[role_definition]\ng = _, _
[policy_effect]\ne = some(where (p.eft == allow))\n[matchers]\nm = r.obj == p.obj && (p.sub == "signed-in" || g(r.sub, p.sub))`);
  const lines = [
    "p, signed-in, open",
    ...groups.flatMap((group) => [`p, group${group}, kind${group}`, `g, auditors, group${group}`]),
    ...Array.from({ length: PEOPLE.users }, (_, user) =>
      groupsOf(user).map((group) => `g, user${user}, ${group}`),
    ).flat(),
  ];
  const enforcer = await newEnforcer(model, new StringAdapter(lines.join("\n")));
  return (user, page) => enforcer.enforceSync(`user${user}`, kindOf(page));
}

function cedarDecider() {
  const cedar = createRequire(import.meta.url)("@cedar-policy/cedar-wasm/nodejs");
  const policies = groups.map(
    (group) => `permit(principal in Group::"group${group}", action, resource == Kind::"kind${group}");`,
  );
  cedar.preparsePolicySet("wiki", {
    staticPolicies: ['permit(principal, action, resource == Kind::"open");', ...policies].join("\n"),
  });
  const entities = Array.from({ length: PEOPLE.users }, (_, user) => {
    const all = user < 100 ? groups.map((group) => `group${group}`) : groupsOf(user);
    return [{ uid: { type: "User", id: `user${user}` }, attrs: {}, parents: all.map((id) => ({ type: "Group", id })) }];
  });
  return (user, page) =>
    cedar.statefulIsAuthorized({
      principal: entities[user][0].uid,
      action: { type: "Action", id: "read" },
      resource: { type: "Kind", id: kindOf(page) },
      context: {},
      preparsedPolicySetId: "wiki",
      entities: entities[user],
    }).response.decision === "allow";
}

export async function decisions(wiki) {
  const deciders = { gatefold: await gatefoldDecider(wiki), casbin: await casbinDecider(), cedar: cedarDecider() };
  // user999 is left out: the rebuilds move them in and out of a group.
  const questions = Array.from({ length: 5000 }, (_, at) => [(at * 31) % 999, (at * 7919) % wiki.pages.length]);
  const answersOf = (decide) => questions.map(([user, page]) => Number(decide(user, page))).join("");
  const answers = new Set(Object.values(deciders).map(answersOf));
  if (answers.size !== 1 || !/01/.test([...answers][0])) throw new Error("the three do not agree");

  const microseconds = (decide, repeats) => () => {
    let allowed = 0;
    const started = performance.now();
    for (let repeat = 0; repeat < repeats; repeat++)
      for (const [user, page] of questions) allowed += Number(decide(user, page));
    return allowed && ((performance.now() - started) * 1000) / repeats / questions.length;
  };
  const { gatefold, casbin, cedar } = await inTurns(3, {
    gatefold: microseconds(deciders.gatefold, 100),
    casbin: microseconds(deciders.casbin, 1),
    cedar: microseconds(deciders.cedar, 1),
  });
  const ratio = Math.min(casbin, cedar) / gatefold;
  const figures = `${times(ratio)} faster (${gatefold.toFixed(2)} µs; Casbin ${casbin.toFixed(0)} µs, Cedar ${cedar.toFixed(0)} µs)`;
  report("One decision, beside the faster of Casbin and Cedar", figures, "at least 100 ×", ratio >= 100);
}

export function manifest({ scratch }) {
  const text = readFileSync(join(scratch, "out/manifest.json"));
  const { pages, users, groups: listed, principals } = JSON.parse(text);
  const paths = pages.reduce((sum, [name]) => sum + Buffer.byteLength(name), 0);
  const each = (text.length - paths) / pages.length;
  const people = JSON.stringify([users, listed, principals]).length / pages.length;
  report(
    "Manifest, for each page beyond its path",
    `${each.toFixed(1)} bytes, of which ${people.toFixed(1)} are users and groups`,
    "at most 64 bytes",
    each <= 64,
  );
}
