// A floor under what `npm run bench -- quality` measures.

import { test } from "uvu";
import * as assert from "uvu/assert";
import { withDeployed } from "../support/cloudflare/worker.js";
import { corpus, needs } from "../support/needs.js";
import {
  BEST_PEERS,
  cranfieldWiki,
  hasSearchData,
  knownItemScores,
  ndcgOf,
  publicCopyOf,
  rowsOf,
  searchOn,
} from "../support/search-quality.js";

needs(
  test,
  hasSearchData,
  "../shared/search is not here",
)("questions and known items are answered about as well as by the best peer", () =>
  withDeployed(cranfieldWiki(), async (server) => {
    const ndcg = await ndcgOf(searchOn(server));
    assert.ok(ndcg >= 0.377, `nDCG@10 is ${ndcg}`);

    await server.publish(publicCopyOf(corpus("oppia-wiki")));
    const scores = await knownItemScores(
      searchOn(server),
      rowsOf("known-items").filter((_, row) => row % 3 === 0),
    );
    for (const [kind, { percent, missed }] of Object.entries(scores)) {
      assert.ok(percent >= BEST_PEERS[kind] - 1, `${kind} misses:\n${missed.join("\n")}`);
    }
  }),
);

test.run();
