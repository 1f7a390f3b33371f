import { groupBy } from "../base/collections.js";
import type { Report } from "../base/diagnostic.js";
import { baseName, foldPath } from "../base/paths.js";
import { count } from "../base/plain-text.js";
import { bareUrl } from "../markdown/address.js";
import { clonedWikiUrl } from "../wiki/cloned-wiki.js";
import { allPassages } from "./passages.js";
import type { PreparedSite } from "./prepare.js";

/** Proposes `old_urls` for a GitHub wiki whose linked pages are mostly here: a copy of it has no remote that says so. */
export function proposeOldUrls({ wiki, pages }: PreparedSite, report: Report): void {
  if (wiki.writtenFor) return;
  const links = pages.flatMap(({ page, passage }) =>
    allPassages(passage).flatMap(({ rendered }) =>
      rendered.pieces.flatMap((piece) => {
        if (typeof piece === "string" || piece.kind !== "reference" || !piece.reference.onGithub) return [];
        const { onGithub, target, line } = piece.reference;
        return { address: onGithub.wiki, name: foldPath(baseName(target)), file: page.file, line };
      }),
    ),
  );
  if (links.length === 0) return;
  const here = new Set(pages.map(({ page }) => foldPath(baseName(page.name))));
  const clonedFrom = bareUrl(clonedWikiUrl(wiki.source) ?? "").toLowerCase();
  for (const [address, own] of groupBy(links, (link) => link.address)) {
    // Every wiki has a Home.
    const names = [...new Set(own.map(({ name }) => name))].filter((name) => name !== "" && name !== "home");
    const [first] = own;
    if (!first || address === clonedFrom || names.filter((name) => here.has(name)).length * 2 <= names.length) continue;
    const cause = `https://${address} looks like this wiki's old address, and ${count(own.length, "link")} to it will take readers there`;
    report.warn(
      first,
      "old-address",
      cause,
      `to keep them here, add \`old_urls: [https://${address}]\` to gatefold.yml`,
    );
  }
}
