import { test } from "uvu";
import * as assert from "uvu/assert";
import { RateLimiter } from "../../dist/editor/rate-limiter.js";

const { now } = Date;
test.after(() => {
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

test.run();
