// Share and requests as they are deployed, under a base path, in a time zone that is only an offset.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { asDeployed } from "../support/cloudflare/worker.js";
import { visitor } from "../support/editor.js";
import { page } from "../support/files.js";
import { commit, git, repository } from "../support/git.js";
import { startGithub } from "../support/github-repository.js";
import { serve } from "../support/server.js";
import { COMPANY, confirm } from "../support/sharing.js";

const SETTINGS = 'admins: [root]\nacl: {read: signed-in}\nurl: https://wiki.example/team\ntimezone: "+05:30"\n';
const FILES = { ...COMPANY, "Soon.md": page("publish_at: 2999-01-01") };

const HOSTS = {
  serve: (folder) => {
    commit(folder, { "gatefold.yml": `${SETTINGS}editing: true\n` });
    return serve(folder);
  },
  "the deployed bundle": (folder, host) => {
    commit(folder, { "gatefold.yml": `${SETTINGS}editing: {host: github, repo: "${host.url}"}\n` });
    return asDeployed(folder, { GATEFOLD_EDITING_SECRET: "a token" });
  },
};

for (const [name, launch] of Object.entries(HOSTS)) {
  test(`${name}: a page is shared with its picture, a link is made, and a request is approved`, async () => {
    const folder = repository(FILES);
    const host = await startGithub(folder, "a token");
    let server;
    const lastCommit = () => git(folder, ["log", "-1", "--format=%an: %s"]);
    const checked = (answer) => {
      assert.ok(answer.status < 400, `${answer.status} ${answer.problem}`);
      assert.not.match(answer.text, /(href|action|src|data-suggest)="\/(?!team\b)/);
      assert.match(answer.location ?? "/team/", /^\/team\//);
      return answer;
    };
    try {
      server = await launch(folder, host);
      const [emma, root, hana] = ["emma", "root", "hana"].map((each) => visitor(server, each));
      for (const path of ["rules/eng/Plan", "rules/eng?folder", "rules/eng/Plan?who=user:emma"])
        checked(await emma.open(`/team/-/${path}`));
      const question = await emma.post("/team/-/rules/eng/Plan", { do: "add", names: "sam", until: "2999-01-31" });
      assert.match(checked(question).text, "until Jan 31, 2999");
      checked(await confirm(question));
      assert.is(lastCommit(), "Emma Ito: Share eng/Plan with sam as reader until 2999-01-31");
      assert.match(git(folder, ["ls-tree", "-r", "--name-only", "HEAD"]), "eng/Plan/diagram.png");

      const link = checked(await root.post("/team/-/rules/eng/Oncall", { do: "link", expires: "2999-01-31" }));
      assert.match(link.text, /value="https:..wiki.example.team.-.s/);
      assert.is(link.text.split("is being published").length, name === "serve" ? 1 : 2);

      checked(await hana.post("/team/-/requests", { page: "eng/Oncall" }));
      const [, action] = /action="([^"]*\?request=\w+)"/.exec(checked(await emma.open("/team/-/requests")).text);
      checked(await emma.post(action, { do: "approve" }));
      assert.is(lastCommit(), "Emma Ito: Let hana read eng/Oncall, as they asked");
      for (const path of ["people", "people?user=emma", "review", "review?view=trail"])
        checked(await root.open(`/team/-/${path}`));
    } finally {
      await server?.stop();
      await host.stop();
    }
  });
}

test.run();
