import { test } from "uvu";
import * as assert from "uvu/assert";
import { RateLimiter } from "../../dist/editor/rate-limiter.js";
import { EDITED_WIKI, visitor } from "../support/editor.js";
import { repository } from "../support/git.js";
import { withServer } from "../support/server.js";

const { now } = Date;
test.after.each(() => {
  Date.now = now;
});

for (const [kind, caller, limit] of [
  ["saves", { name: "ana" }, 60],
  ["saves", null, 10],
  ["requests", { name: "ana" }, 600],
  ["requests", null, 120],
]) {
  test(`${caller ? "a user" : "a stranger"} gets ${limit} ${kind} a minute, whatever others do`, () => {
    const limiter = new RateLimiter();
    const allowedAt = (time, actor) => {
      Date.now = () => time;
      return Array.from({ length: limit + 1 }).filter(() => limiter.allows(kind, { actor, caller })).length;
    };
    assert.equal(
      [allowedAt(0, "one"), allowedAt(59_999, "one"), allowedAt(59_999, "other"), allowedAt(60_000, "one")],
      [limit, 0, limit, limit],
    );
  });
}

test("a save over the limit is refused, and its text comes back", () =>
  withServer(
    repository({ ...EDITED_WIKI, "gatefold.yml": "acl: {read: everyone, write: everyone}\nediting: true\n" }),
    async (server) => {
      const form = await visitor(server).open("/-/edit/Home");
      let answer;
      // Twice a stranger's limit and one, as the minute may turn.
      for (let count = 0; count <= 20 && answer?.status !== 429; count++) answer = await form.send({ text: "Quince." });
      assert.is(answer.status, 429);
      assert.match(answer.problem, "Wait a minute");
      assert.match(answer.text, "Quince.");
    },
    { likeCloudflare: false },
  ));

test.run();
