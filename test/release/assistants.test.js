// A state folder from before there were assistants gains their tables, and loses nothing.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { connect, makeToken, useTool } from "../support/assistant.js";
import { ROOT } from "../support/files.js";
import { FOLDER, RELEASES } from "./support/releases.js";
import { Session } from "./support/session.js";

for (const release of RELEASES) {
  test(`${release}: with mcp turned on, its cookies and tokens let assistants in, and its sign-outs hold`, async () => {
    const session = new Session(ROOT).unpack(join(FOLDER, release, "stored.tar.gz"));
    const write = { "gatefold.yml": `${readFileSync(join(session.wiki, "gatefold.yml"), "utf8")}mcp: true\n` };
    try {
      await session.perform({ serve: "gatefold serve --port 0 --output ../out --state ../state", write });
      const { server, values } = session;
      const ana = { cookie: values.anaCookie };
      const [{ access_token }, own] = [await connect(server, ana), await makeToken(server, ana)];
      for (const token of [access_token, own, values.token]) {
        assert.match((await useTool(server, token, "fetch", { id: "crew/Plan" })).text, "The plan");
      }
      for (const cookie of [values.signedOutCookie, values.cyCookie]) {
        assert.is(await makeToken(server, { cookie }), undefined);
      }
      const { text } = await server.request("/-/account", ana);
      assert.is(text.match(/name="revoke"/g).length, 2, "both are listed, under the release's own theme");
    } finally {
      await session.close();
    }
  });
}

test.run();
