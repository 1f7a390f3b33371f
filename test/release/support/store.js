// Has a release make a wiki and a state folder, for later versions to open.
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { stringify } from "yaml";
import { page, passwordOf, temporaryFolder, writeFiles } from "../../support/files.js";
import { commit, git } from "../../support/git.js";
import { Session, titleOf } from "./session.js";

const WIKI = {
  "gatefold.yml": `title: Pinned
admins: [root]
acl: {read: signed-in, write: signed-in}
editing: true
properties: true
audit: {reads: true}
old_urls: [https://old.example/wiki]
providers:
  corp: {type: github, client_id: wiki, allow: [_users.yml]}
`,
  "_groups/crew.yml": "members: []\n",
  "_expect.yml": "- anonymous reads Home\n",
  "_Sidebar.md": page("acl: public", "The sidebar."),
  "_Footer.md": page("acl: public", "The footer."),
  "Home.md": page("acl: public", "Welcome to the [[Guide]].\n\n::: only crew\nThe door code.\n:::"),
  "docs/Guide.md": page("tags: [howto]\naliases: [Manual]\nstatus: agreed", "## First\n\nRead.\n\n## Second\n\nAsk."),
  "crew/_acl.yml": "read: [crew]\nwrite: [crew]\n",
  "crew/Plan.md": "The plan, and its [budget](budget.csv).\n",
  "crew/budget.csv": "item,cost\n",
};

/** Replaces every template and string, so that whatever the release's own theme uses has to stay. */
function ownTheme(checkout) {
  const read = (name) => readFileSync(join(checkout, "templates", name), "utf8");
  const templates = readdirSync(join(checkout, "templates")).filter((name) => name.endsWith(".liquid"));
  const marked = (name) =>
    read(name).replace(/<body.*>|{% block body %}(?=\n)|(?=<form class="account")/, `$&[own ${name}]`);
  const strings = Object.entries(JSON.parse(read("strings/en.json"))).map(([key, text]) => [key, `${text}°`]);
  return {
    ...Object.fromEntries(templates.map((name) => [`_theme/${name}`, marked(name)])),
    "_theme/strings.yml": stringify(Object.fromEntries(strings)),
    "_theme/custom.css": ".own-style { color: teal; }\n",
    "_theme/extra.js": "// An own script.\n",
  };
}

/** Runs in the release's Node process and in its worker. */
function shiftClock(milliseconds) {
  const Real = Date;
  const now = () => Real.now() + milliseconds;
  globalThis.Date = new Proxy(Real, {
    construct: (_, args) => (args.length > 0 ? new Real(...args) : new Real(now())),
    get: (_, name) => (name === "now" ? now : Real[name]),
  });
}

/**
 * A session with a copy of the release for which it is 2090. Cookies last a year at most, and shares and the trail ten,
 * so this is what keeps them from expiring under the tests. libfaketime would do, but workerd hangs with it.
 */
function sessionInFuture(checkout) {
  const copy = temporaryFolder();
  for (const name of ["bin", "dist", "templates", "package.json"])
    cpSync(join(checkout, name), join(copy, name), { recursive: true });
  symlinkSync(join(checkout, "node_modules"), join(copy, "node_modules"));
  const shift = `(${shiftClock})(${Date.parse("2090-01-01") - Date.now()});\n`;
  const worker = "dist/worker/local.js";
  writeFiles({ "clock.js": shift, [worker]: shift + readFileSync(join(copy, worker), "utf8") }, copy);
  return new Session(copy, { NODE_OPTIONS: `--import=${pathToFileURL(join(copy, "clock.js"))}` });
}

/** Writes an archive of `wiki/`, `state/` and `values.json`, which holds the secrets that open them. */
export async function store(checkout, archive) {
  const session = sessionInFuture(checkout);
  const { folder, wiki } = session;
  const perform = async (step, status = step.form ? 303 : step.path ? 200 : 0) => {
    const result = await session.perform({ ...step, gives: step.serve ? {} : { status } });
    if (result.problems.length > 0) throw new Error(`${titleOf(step)}: ${result.problems.join("\n")}`);
    return result;
  };
  const find = async (pattern, step, status) => pattern.exec((await perform(step, status)).text)[0];
  const COOKIE = /^\S+=\S+$/m;
  const signIn = (username) => find(COOKIE, { path: "/-/login", form: { username, password: passwordOf(username) } });

  git(wiki, ["init", "-q", "-b", "main", "--template="]);
  writeFiles({ ...WIKI, ...ownTheme(checkout) }, wiki);
  for (const user of ["root", "ana --group crew --name Ana --email ana@example.com", "ben", "cy"])
    await perform({ run: `gatefold user add ${user}`, stdin: passwordOf(user.split(" ")[0]) });
  const values = {
    invitation: await find(/\/-\/password\S+/, { run: "gatefold user invite dee" }),
    link: await find(/\/-\/share\/\S+/, { run: "gatefold share crew/Plan --note auditor" }),
    token: await find(/gatefold_\S+/, { run: "gatefold share --token root" }),
  };
  values.share = (await perform({ run: "gatefold share --list --format json" })).gives.json.shares[0].id;
  values.revision = commit(wiki, {}, { message: "Start", date: "2026-03-01T12:00:00Z" });

  await perform({ serve: "gatefold serve --port 0 --output ../out --state ../state" });
  const base = /<input type="hidden" name="base" value="([^"]*)"/.exec(
    (await perform({ path: "/-/edit/docs/Guide", as: "ana" })).text,
  )[1];
  await perform({
    path: "/-/edit/docs/Guide",
    as: "ana",
    form: { base, text: `${base}\nThen rest.\n`, summary: "Add rest" },
  });
  await perform({ path: "/-/comment/docs/Guide", as: "ben", form: { text: "A stored comment." } });
  [values.comment] = readdirSync(join(wiki, "_comments/docs/Guide"));

  for (const name of ["ana", "ben", "cy"]) values[`${name}Cookie`] = await signIn(name);
  values.signedOutCookie = await signIn("ben");
  values.linkCookie = await find(COOKIE, { path: values.link }, 302);
  await perform({ path: "/-/logout", form: {}, headers: { cookie: values.signedOutCookie } });
  const own = "a password of cy's own";
  const change = { current: passwordOf("cy"), password: own, again: own };
  await perform({ path: "/-/password", form: change, headers: { cookie: values.cyCookie } });
  await perform({ path: "/crew/Plan", headers: { cookie: values.anaCookie } });
  await perform({ path: "/crew/Plan", headers: { cookie: values.benCookie } }, 404);
  await perform({ path: "/-/login", form: { username: "ben", password: "wrong" } }, 401);
  await perform({ path: "/-/audit", headers: { authorization: `Bearer ${values.token}` } });
  await session.close();

  git(wiki, ["gc", "-q"]);
  // These tell of the machine that records: its processes, and its name in git's reflog.
  for (const path of ["state/run", "wiki/.git/logs"]) rmSync(join(folder, path), { recursive: true, force: true });
  writeFileSync(join(folder, "values.json"), JSON.stringify(values, null, 2));
  execFileSync("tar", ["--owner=0", "--group=0", "-czf", archive, "-C", folder, "wiki", "state", "values.json"]);
}
