// Requests under other engines' rules, in a site for another tool, with a released template, and as deployed.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { asDeployed } from "../support/cloudflare/worker.js";
import { visitor } from "../support/editor.js";
import { page } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { startGithub } from "../support/github-repository.js";
import { usersWithMail } from "../support/mailed-wiki.js";
import { mailSettings, needsMailpit, startMailpit } from "../support/mailpit.js";
import { withServer } from "../support/server.js";

const USERS = { "_users.yml": usersWithMail(["root", "Ana", "Sam"]) };

/** Sam asks with the form of the refusal, and root approves with that of the list. */
async function askAndApprove(server, name) {
  const [sam, root] = [visitor(server, "Sam"), visitor(server, "root")];
  const { fields } = await sam.open(`/${name}`);
  assert.is((await sam.post("/-/requests", fields)).status, 200);
  const list = await root.open("/-/requests");
  const answer = await root.post(/action="(\/-\/requests\?.*?)"/.exec(list.text)[1], { do: "approve" });
  return { list, answer };
}

for (const [what, settings, files, hasDates] of [
  ["MoinMoin's rules", "dialect: moin", { "Plan.md": page('acl: "Ana:read,write"') }, false],
  ["TWiki's rules", "dialect: twiki", { "Plan.md": "Text.\n\n   * Set ALLOWTOPICVIEW = Ana\n" }, false],
  ["WackoWiki's rules", "dialect: wacko", { "Plan.md": page("acl: {read: [Ana]}") }, false],
  ["MkDocs", "written_for: mkdocs", { "mkdocs.yml": "site_name: A\n", "docs/Plan.md": page("acl: [Ana]") }, true],
  [
    "`refuse: explain` and a message.liquid of its own",
    "refuse: explain",
    { "Plan.md": page("acl: [Ana]"), "_theme/message.liquid": "<main>{{ slot.content }}</main>" },
    true,
  ],
]) {
  test(`a request is approved in a wiki with ${what}`, () =>
    withServer(
      repository({ "gatefold.yml": `admins: [root]\nediting: true\n${settings}\n`, ...USERS, ...files }),
      async (server) => {
        const { list, answer } = await askAndApprove(server, "Plan");
        assert.equal(["until" in list.fields, answer.status, answer.problem], [hasDates, 303, ""]);
        for (const as of ["Sam", "Ana"]) assert.is(await server.status("/Plan", { as }), 200);
      },
    ));
}

needsMailpit(test)(
  "as deployed, a request is mailed in the site's language, and its approval is being published",
  async () => {
    const folder = repository({ ...USERS, "Plan.md": page("acl: [Ana]") });
    const [mailpit, host] = await Promise.all([startMailpit(), startGithub(folder, "a token")]);
    const editing = `editing: {host: github, repo: "${host.url}"}`;
    commit(folder, { "gatefold.yml": `admins: [root]\nlanguage: ja\n${editing}\n${mailSettings(mailpit.port)}` });
    const server = await asDeployed(folder, { GATEFOLD_EDITING_SECRET: "a token" });
    try {
      assert.is((await askAndApprove(server, "Plan")).answer.status, 202);
      assert.is(git(folder, ["log", "-1", "--format=%an: %s"]), "root: Let Sam read Plan, as they asked");
      assert.is((await mailpit.next("root@example.com")).subject, "Sam さんが「Plan」へのアクセスを申請しました");
      assert.not.match((await visitor(server, "root").open("/-/requests")).text, "?request=");
      assert.equal(await mailpit.unread(), [], "the asker is not told before they can read it");
    } finally {
      await Promise.all([server.stop(), mailpit.stop(), host.stop()]);
    }
  },
);

test.run();
