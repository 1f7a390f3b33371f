// Time takes effect at the request: on workerd, with no build, cookies that are already held and caches that are warm.
import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { withDeployed } from "../support/cloudflare/worker.js";
import { EDITED_WIKI, pastOf, visitor } from "../support/editor.js";
import { page, passwordOf, usersFile } from "../support/files.js";
import { commit, repository } from "../support/git.js";
import { startGithub } from "../support/github-repository.js";
import { basic, observed } from "../support/server.js";

const hashOf = (secret) => createHash("sha256").update(secret).digest("hex");
const USERS = usersFile("ana", "ben", "root");

/** Deploys a repository with its editor, which reads it through a stand-in for GitHub. */
async function withEditor(folder, work) {
  const host = await startGithub(folder, "a token");
  const editing = `editing: {host: github, repo: "${host.url}"}\nurl: https://wiki.example`;
  commit(folder, { "gatefold.yml": EDITED_WIKI["gatefold.yml"].replace("editing: true", editing) });
  await withDeployed(folder, work, { GATEFOLD_EDITING_SECRET: "a token" }).finally(host.stop);
}

/** At the moment, ben leaves the crew, cy leaves and dee comes, `News` appears, `Offer` goes and a link expires. */
function wikiWithMoment(moment) {
  const when = new Date(moment).toISOString();
  return {
    "_users.yml":
      USERS + usersFile("cy").replace("}", `, until: ${when}}`) + usersFile("dee").replace("}", `, from: ${when}}`),
    "_groups/crew.yml": `members: [ana, cy, {name: ben, until: ${when}}]`,
    "_shares.yml": [
      `token: {user: cy, expires: 2999-01-01, hash: ${hashOf("gatefold_cy")}}`,
      `brief: {page: Plan, expires: ${when}, hash: ${hashOf("brief")}}`,
      `early: {page: News, expires: 2999-01-01, hash: ${hashOf("early")}}`,
    ].join("\n"),
    "Home.md": "[[News]] [[Plan]]\n\n![[News]]\n\n::: only crew\nThe rota.\n:::\n",
    "Plan.md": page("acl: [crew]", "Quince. ![](map.png)"),
    "map.png": "A map.",
    "News.md": page(`publish_at: ${when}\ntags: [fruit]`, "Medlar."),
    "Offer.md": page(`unpublish_at: ${when}`, "Damson."),
  };
}

/** Whether each of the things that the moment changes is there. */
async function survey(server, cookies) {
  const [ben, cy] = [{ cookie: cookies.ben }, { cookie: cookies.cy }];
  const gets = async (path, options) => (await server.status(path, options)) === 200;
  const shows = async (path, text, options) => (await server.request(path, options)).text.includes(text);
  const signsIn = async (username) =>
    (await server.status("/-/login", { form: { username, password: passwordOf(username) } })) === 303;
  const ends = {
    "ben's page": await gets("/Plan", ben),
    "ben's file": await gets("/map.png", ben),
    "ben's section": await shows("/", "The rota", ben),
    "ben's search": await shows("/-/search?q=quince", "/Plan", ben),
    "ben's list": await shows("/-/pages", "/Plan", ben),
    "ben's editor": await shows("/-/edit/Plan", "Quince", ben),
    "cy's session": await gets("/Plan", cy),
    "cy's password": await gets("/Plan", { headers: { authorization: basic("cy") } }),
    "cy's token": await gets("/Plan", { headers: { authorization: "Bearer gatefold_cy" } }),
    "cy's sign-in": await signsIn("cy"),
    "the link": await gets("/Plan", { cookie: "__Host-gatefold-shares=brief" }),
    "the link on the access page": await shows("/-/access/Plan", "share link brief", { as: "root" }),
    "the offer": await gets("/Offer"),
  };
  const starts = {
    "the page": await gets("/News"),
    "its include": await shows("/", "Medlar"),
    "its search": await shows("/-/search?q=medlar", "/News"),
    "its tag": await shows("/-/tags", "fruit"),
    "its feed": await shows("/feed.xml", "/News"),
    "its place in the sitemap": await shows("/sitemap.xml", "/News"),
    "its link": (await server.status("/-/share/early")) !== 404,
    "its lack of a date": !(await shows("/News", "badge-scheduled", { as: "root" })),
    "dee's sign-in": await signsIn("dee"),
  };
  return { ends, starts };
}

const those = (things, wanted) => Object.keys(things).filter((name) => things[name] === wanted);

test("a grant ends, a page appears and a user is shut out at their moment", () =>
  withEditor(repository(wikiWithMoment(Date.parse("2999-01-01"))), async (server) => {
    const cookies = { ben: await server.signIn("ben"), cy: await server.signIn("cy") };
    let [moment, before, home, link] = [0];
    // A busy machine may not warm the caches in time, and then tries again with longer to go.
    for (let lead = 4000; Date.now() >= moment; lead *= 2) {
      if (moment > 0) await server.redeploy(wikiWithMoment(Date.parse("2999-01-01")));
      cookies.cy = await server.signIn("cy");
      moment = Date.now() + lead;
      commit(server.input, wikiWithMoment(moment));
      await server.redeploy();
      before = await survey(server, cookies);
      [home, link] = [await server.request("/", { cookie: cookies.ben }), await server.request("/-/share/brief")];
    }
    assert.equal([those(before.ends, false), those(before.starts, true)], [[], []]);
    assert.match(link.headers["set-cookie"][0], "Max-Age=34560000;", "the cookie tells of no moment");

    await sleep(moment - Date.now() + 5);
    const revalidated = await server.request("/", {
      cookie: cookies.ben,
      headers: { "if-none-match": home.headers.etag },
    });
    assert.is(revalidated.status, 200);
    const after = await survey(server, cookies);
    assert.equal([those(after.ends, true), those(after.starts, false)], [[], []]);
    const [hidden, missing] = [
      await server.request("/Plan", { cookie: cookies.ben }),
      await server.request("/Plam", { cookie: cookies.ben }),
    ];
    assert.equal(observed(hidden), observed({ ...missing, text: missing.text.replaceAll("Plam", "Plan") }));

    commit(server.input, wikiWithMoment(Date.parse("2999-01-01")));
    await server.redeploy();
    assert.is.not(
      await server.status("/Plan", { cookie: cookies.cy }),
      200,
      "a later `until` brings no old session back",
    );
  }));

test("a revision that was replaced before its publish_at is a draft's, and the editor keeps dates", () => {
  const news = (text) => ({ "News.md": page("owner: ana\npublish_at: 2020-06-01", text) });
  const plan = page("acl: {read: [ana, {name: ben, until: 2999-01-31}], admin: [ana]}");
  const folder = repository({ ...EDITED_WIKI, ...news("Quince."), "Plan.md": plan }, { date: "2020-05-01T12:00:00Z" });
  commit(folder, news("Medlar."), { date: "2020-05-31T23:59:00Z" });
  commit(folder, news("Damson."), { date: "2020-06-01T00:01:00Z" });
  return withEditor(folder, async (server) => {
    const [ana, ben] = [visitor(server, "ana"), visitor(server, "ben")];
    assert.equal([...new Set((await pastOf(ben, "News")).match(/Quince|Medlar|Damson/g))].sort(), ["Damson", "Medlar"]);
    assert.match(await pastOf(ana, "News"), "Quince");

    assert.not.match((await ben.open("/-/edit/News")).fields.text, "publish_at");
    assert.is((await ben.edit("News", (text) => `---\nunpublish_at: 2999-01-01\n---\n${text}`)).status, 403);
    const form = await ana.open("/-/rules/Plan");
    assert.is((await form.send({ read: `${form.fields.read}, cy` })).status, 202);
    assert.match((await ana.open("/-/edit/Plan")).fields.text, "[ana, {name: ben, until: 2999-01-31}, cy]");
  });
});

test("the feed dates a page by its publish_at once that has come, until it is edited again", () => {
  const scheduled = (day, text) => page(`owner: ana\npublish_at: ${day}`, text);
  const pages = { "News.md": scheduled("2020-06-01"), "Soon.md": scheduled("2999-01-01") };
  const folder = repository(
    { ...EDITED_WIKI, ...pages, "Mended.md": scheduled("2020-05-10") },
    { date: "2020-05-01T12:00:00Z" },
  );
  commit(folder, { "Mended.md": scheduled("2020-05-10", "Mended.") }, { date: "2020-05-20T12:00:00Z" });
  return withDeployed(folder, async (server) => {
    const { text } = await server.request("/feed.xml", { as: "ana" });
    const entries = text.matchAll(/<entry><title>(News|Soon|Mended)<.*?<updated>(.{10})/g);
    assert.equal(
      Array.from(entries, ([, title, day]) => `${title} ${day}`),
      ["News 2020-06-01", "Mended 2020-05-20", "Soon 2020-05-01"],
    );
  });
});

test.run();
