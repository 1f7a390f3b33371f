// The benchmark takes too long for the suite, so a renamed module could break it unseen.
import { test } from "uvu";
import * as assert from "uvu/assert";

test("each part of the benchmark loads, with the worker's modules that it bundles", async () => {
  for (const part of ["builds", "requests", "scale", "time", "strain", "searches", "quality"])
    await import(`../../bench/${part}.js`);
  const { workerSite } = await import("../../bench/decisions.js");
  assert.equal(Object.keys(await import(await workerSite())), ["Build", "CACHE_BYTES", "VisibleWiki", "listedPerson"]);
});

test.run();
