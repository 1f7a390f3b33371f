import { allOf, anyOf, type Guard, not } from "../acl/guard.js";
import { GuardTable } from "../acl/guard-table.js";
import { mebibytes } from "../base/bytes.js";
import { memoize } from "../base/collections.js";
import { type Place, quote, type Report, startOf } from "../base/diagnostic.js";
import { type FilePath, foldPath, liesBelow, type PageName } from "../base/paths.js";
import { fromNowOn } from "../base/time-window.js";
import { isGeneratedFile } from "../format/routes.js";
import { LIMITS } from "../model/limits.js";
import { claimAddress } from "../wiki/addresses.js";
import { placeFrom } from "../wiki/share-rules.js";
import { reportRestrictedCopies } from "../wiki/strays/attachments.js";
import type { WikiModel } from "../wiki/wiki.js";

/** A reference to a file. It lets a visitor fetch the file if both of its guards admit them. */
export type Mention = {
  readonly at: Place;
  /** Those who are shown the reference. */
  readonly readers: Guard;
  /** From the rules of the place where the file lies: its folder, and the globs that match it. */
  readonly place: Guard;
  /** The form in which it is written, if the first release did not read that. */
  readonly newlyRead?: string;
};

const UNRENDERED_FORMAT = /\.(mediawiki|wiki|rst|rest|textile|rdoc|org|creole|asciidoc|adoc|pod|mdx)$/i;

/** Collects the references to each file, which decide who may fetch it. */
export class Attachments {
  readonly mentions = new Map<FilePath, Mention[]>();
  readonly #filePlace = memoize((path: FilePath) => this.wiki.rules.filePlace(path));
  readonly #guards = new GuardTable();
  /** By the number of a guard, the description of some visitor whom it admits. Finding one is slow. */
  readonly #examples = new Map<number, string | undefined>();

  constructor(
    private readonly wiki: WikiModel,
    private readonly report: Report,
  ) {}

  /** The `place` of a mention in a passage with these readers. Without its `page`, as for a file in another's folder. */
  placeGuard(path: FilePath, readers: Guard, page?: PageName): Guard {
    const mayBeOwn = page !== undefined && liesBelow(path, page);
    return placeFrom(readers, mayBeOwn ? this.wiki.rules.filePlaceFrom(path, page) : this.#filePlace(path));
  }

  mention(path: FilePath, mention: Mention): void {
    const { at, readers, place } = mention;
    const mentions = this.mentions.get(path) ?? [];
    mentions.push(mention);
    this.mentions.set(path, mentions);

    const refused = allOf([readers, not(place)]);
    const number = this.#guards.add(refused);
    if (!this.#examples.has(number))
      this.#examples.set(number, this.wiki.rules.directory.findVisitor(refused, fromNowOn())?.description);
    const who = this.#examples.get(number);
    if (who === undefined) return;
    const cause = `${who} may read this page but not ${quote(path)}, which the rules of its place restrict`;
    const fix = "to share the file, move it to a folder that these readers may read, or name it under `paths`";
    this.report.warn(at, "refused-attachment", cause, fix);
  }

  /** Each file that something refers to, and who may fetch it. */
  guards(): Map<FilePath, Guard> {
    return new Map(Array.from(this.mentions, ([path, mentions]) => [path, this.guardOf(mentions)]));
  }

  /** Groups the mentions by `place`, which differs between them only where share links apply. */
  guardOf(mentions: readonly Mention[]): Guard {
    const byPlace = new Map<number, { place: Guard; readers: Guard[] }>();
    for (const { place, readers } of mentions) {
      const number = this.#guards.add(place);
      const group = byPlace.get(number) ?? { place, readers: [] };
      group.readers.push(readers);
      byPlace.set(number, group);
    }
    return anyOf(Array.from(byPlace.values(), ({ place, readers }) => allOf([anyOf(readers), place])));
  }
}

/** Reports files that cannot be served. `published` are those that something refers to. */
export function checkFiles(wiki: WikiModel, published: ReadonlyMap<FilePath, Guard>, report: Report): void {
  const { pages, source, listing } = wiki;
  const addresses = new Map(pages.map(({ name, file }) => [foldPath(name), file]));
  reportRestrictedCopies(wiki, published, report);
  for (const file of published.keys()) {
    claimAddress(addresses, file, file, report);
    const size = source.size(file);
    if (size <= LIMITS.attachmentBytes) continue;
    const cause = `the file is ${mebibytes(size)}, and the limit is ${mebibytes(LIMITS.attachmentBytes)}`;
    report.error(startOf(file), "too-large", cause, "keep it elsewhere, and link to it there");
  }
  for (const file of listing.attachment.filter((path) => isGeneratedFile(foldPath(path)))) {
    const cause = `Gatefold answers /${file} itself, so this file is never served`;
    const fix = "move it into a folder, or list it under `ignore` in gatefold.yml";
    report.warn(startOf(file), "reserved-name", cause, fix);
  }
  for (const file of listing.attachment.filter((path) => UNRENDERED_FORMAT.test(path))) {
    const fix = "convert it to Markdown (pandoc can), or list it under `ignore` in gatefold.yml";
    report.warn(startOf(file), "other-format", "this looks like a page, but only Markdown is rendered", fix);
  }
}
