import { allOf, anyoneOf, type Guard, not } from "../acl/guard.js";
import { type Place, quote, type Report } from "../base/diagnostic.js";
import { liesBelow, pageNameOf } from "../base/paths.js";
import { fromNowOn } from "../base/time-window.js";
import { textsUnder } from "../model/properties.js";
import type { Mention } from "./attachments.js";
import type { PreparedSite } from "./prepare.js";

const FIX = "if that is meant, list the file under `attachments` in the page's front matter; if not, remove this";

/**
 * An upgrade gives nobody a new reader in silence: names each file that someone gets only through a newly read form, or
 * only because it follows the page in whose folder it lies. That page's owner is left out, or every draft would be named.
 */
export function warnOfNewlyPublished({ wiki, linker: { attachments } }: PreparedSite, report: Report): void {
  // The first release read no site for another tool.
  if (wiki.writtenFor) return;
  const listedAt = new Set(wiki.pages.flatMap((page) => textsUnder(page, "attachments")).map(({ at }) => keyOf(at)));
  const owners = new Map(wiki.pages.map((page) => [page.file, wiki.rules.ownerOf(page)]));
  for (const [path, mentions] of attachments.mentions) {
    // Listing a file accepts its readers. A list that alone refers to it may be older than the upgrade.
    const isAccepted = ({ at }: Mention): boolean =>
      listedAt.has(keyOf(at)) && mentions.some((other) => other.at.file === at.file && other.at.line !== at.line);
    const formerPlace = (mention: Mention): Guard =>
      isAccepted(mention) ? mention.place : attachments.placeGuard(path, mention.readers);
    const mayBeNew = mentions.filter(
      ({ newlyRead, at }) => newlyRead !== undefined || liesBelow(path, pageNameOf(at.file)),
    );
    if (mayBeNew.length === 0) continue;
    const former = mentions.filter(({ newlyRead }) => newlyRead === undefined);
    const hadNone = not(attachments.guardOf(former.map((mention) => ({ ...mention, place: formerPlace(mention) }))));
    for (const { at, readers, place, newlyRead: form } of mayBeNew) {
      const owner = form === undefined ? owners.get(at.file) : null;
      const gaining = allOf([readers, place, hadNone, not(anyoneOf(owner ? [owner] : []))]);
      const who = wiki.rules.directory.findVisitor(gaining, fromNowOn())?.description;
      if (who === undefined) continue;
      const reason =
        form === undefined
          ? "it follows this page, in whose folder it lies, as it did not in Gatefold's first release"
          : `of ${form}, which Gatefold's first release did not read`;
      report.warn(at, "newly-published", `${who} may fetch ${quote(path)} only because ${reason}`, FIX);
      break;
    }
  }
}

function keyOf({ file, line }: Place): string {
  return `${line} ${file}`;
}
