// How well search finds things, through the served wiki. docs/search.md has the method and the peers' figures.
import { knownItemsOf } from "../test/support/known-items.js";
import { corpus } from "../test/support/needs.js";
import {
  BEST_PEERS,
  cranfieldWiki,
  hasSearchData,
  knownItemScores,
  ndcgOf,
  publicCopyOf,
  rowsOf,
  searchOn,
} from "../test/support/search-quality.js";
import { report } from "./measure.js";
import { withServer } from "./served.js";

/** These show whether the figures hold on other wikis. */
const OTHER_WIKIS = ["typescript-wiki", "obsidian-vault", "mdbook-rust-forge/src"];

export async function quality() {
  if (!hasSearchData) return report("Search quality", "not measured: ../shared/search is not here");
  await withServer(cranfieldWiki(), async (server) => {
    const find = searchOn(server);
    const ndcg = await ndcgOf(find);
    report("nDCG@10 on Cranfield", ndcg.toFixed(3), "at least 0.377", ndcg >= 0.377);

    await server.publish(publicCopyOf(corpus("oppia-wiki")));
    for (const [kind, { percent }] of Object.entries(await knownItemScores(find, rowsOf("known-items")))) {
      const target = BEST_PEERS[kind] - 1;
      report(
        `Known items in oppia-wiki: ${kind}`,
        `${percent.toFixed(1)}%`,
        `at least ${target.toFixed(1)}%`,
        percent >= target,
      );
    }

    for (const name of OTHER_WIKIS) {
      await server.publish(publicCopyOf(corpus(name)));
      const items = [];
      // Some files are no pages, such as a vault's templates.
      for (const item of knownItemsOf(corpus(name))) {
        if ((await server.status(encodeURI(`/${item.page.replaceAll(" ", "-")}.md`))) === 200) items.push(item);
      }
      const scores = Object.entries(await knownItemScores(find, items));
      report(
        `Known items in ${name}`,
        scores.map(([kind, { percent, count }]) => `${kind} ${percent.toFixed(1)}% of ${count}`).join(", "),
      );
    }
  });
}
