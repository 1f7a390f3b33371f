import { allOf, not } from "../acl/guard.js";
import { quote, type Report } from "../base/diagnostic.js";
import { fromNowOn } from "../base/time-window.js";
import type { PreparedSite } from "./prepare.js";

/** An upgrade gives nobody a new reader in silence: names each file that someone gets only through a newly read form. */
export function warnOfNewlyPublished({ wiki, linker: { attachments } }: PreparedSite, report: Report): void {
  // The first release read no site for another tool.
  if (wiki.writtenFor) return;
  for (const [path, mentions] of attachments.mentions) {
    const newlyRead = mentions.filter((mention) => mention.newlyRead !== undefined);
    if (newlyRead.length === 0) continue;
    const hadNone = not(attachments.guardOf(mentions.filter((mention) => mention.newlyRead === undefined)));
    for (const { at, readers, place, newlyRead: form } of newlyRead) {
      const who = wiki.rules.directory.findVisitor(allOf([readers, place, hadNone]), fromNowOn())?.description;
      if (who === undefined) continue;
      const cause = `${who} may fetch ${quote(path)} only because of ${form}, which Gatefold's first release did not read`;
      const fix = "if that is meant, list the file under `attachments` in the page's front matter; if not, remove this";
      report.warn(at, "newly-published", cause, fix);
      break;
    }
  }
}
