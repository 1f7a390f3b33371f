import { test } from "uvu";
import * as assert from "uvu/assert";
import { EDITED_WIKI, visitor } from "../support/editor.js";
import { page } from "../support/files.js";
import { repository } from "../support/git.js";
import { withServer } from "../support/server.js";

test("a site admin is told in plain words that an assertion forbids a change", () => {
  const files = { "Pay.md": page("acl: {read: [crew]}"), "_expect.yml": "- nobody outside crew reads Pay\n" };
  return withServer(repository({ ...EDITED_WIKI, ...files }), async (server) => {
    const { status, problem } = await visitor(server, "root").edit("Pay", (text) => text.replace("crew", "crew, ben"));
    assert.is(status, 422);
    assert.match(problem, /^Nothing was saved.*_expect.yml, that forbids the change.*ben may read/s);
  });
});

test.run();
