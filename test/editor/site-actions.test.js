// Who gets into the editor's routes that are about no page.
import { createHash } from "node:crypto";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { EDITED_WIKI, visitor } from "../support/editor.js";
import { repository } from "../support/git.js";
import { serve } from "../support/server.js";

const hashOf = (secret) => createHash("sha256").update(secret).digest("hex");
let server;

test.before(async () => {
  const shares = `bot: {user: root, expires: 2999-01-01, hash: ${hashOf("gatefold_bot")}}
lent: {page: Home, expires: 2999-01-01, hash: ${hashOf("lent")}}`;
  const groups = { "_groups/crew.yml": "members: [ana]\nowners: [cy]" };
  server = await serve(repository({ ...EDITED_WIKI, ...groups, "_shares.yml": shares }));
});
test.after(() => server.stop());

test("the account menu links to People for site admins and groups' owners alone", async () => {
  const isOffered = async (name) => (await visitor(server, name).open("/Home")).text.includes('href="/-/people"');
  assert.equal(await Promise.all(["root", "cy", "ana", undefined].map(isOffered)), [true, true, false, false]);
});

for (const [who, headers, status] of [
  ["an admin's bearer token", { authorization: "Bearer gatefold_bot" }, 403],
  ["a share link", { cookie: "gatefold-shares=lent" }, 404],
  ["a browser that is signed out", { accept: "text/html" }, 303],
]) {
  test(`${who} gets ${status}`, async () => {
    for (const method of ["GET", "POST"])
      assert.is((await fetch(`${server.origin}/-/people`, { method, headers, redirect: "manual" })).status, status);
  });
}

test("for any other user the route does not exist", async () => {
  assert.is((await visitor(server, "ana").open("/-/people")).status, 404);
  assert.is((await visitor(server, "ana").post("/-/people", { user: "root" })).status, 404);
});

test.run();
