// Writes a move into `_moved.yml`, which keeps its old addresses working.

import { foldPath, inFolder, pageNameOf, TOP } from "../../base/paths.js";
import { bareAddress } from "../../base/url.js";
import { MOVES_FILE } from "../../model/file-roles.js";
import { mountOf } from "../../model/mount.js";
import type { Overlay } from "../../model/overlay.js";
import { inline, lineEndOf } from "../../model/yaml-splice.js";
import type { Snapshot } from "../../policy/snapshot.js";
import { addressKey } from "../../site/old-addresses.js";
import { rewrite, textToEdit } from "../text-file.js";
import type { Relocation } from "./relocation.js";

type Entry = readonly [from: string, to: string];

const HEADING = "# What has been moved, oldest first. An old address redirects those who may read what was there.";

/** A move that leaves no redirect is recorded too, so that a review can tell it from a deletion. */
export function recordOfMove(base: Snapshot, head: Snapshot, relocation: Relocation, redirects: boolean): Overlay {
  const { source, listing, settings } = base.wiki;
  if (foldPath(relocation.from) === foldPath(relocation.to)) return new Map();
  const folder = mountOf(settings.mounts, relocation.to)?.folder ?? TOP;
  const wanted = inFolder(folder, MOVES_FILE);
  const file = listing.moves.find((each) => foldPath(each).replace(/\.yaml$/, ".yml") === foldPath(wanted)) ?? wanted;
  const inFile = (path: string): string =>
    path
      .split("/")
      .slice(folder === TOP ? 0 : folder.split("/").length)
      .join("/");
  const entries = [...entriesFor(base, relocation), ...(redirects ? lostAddresses(base, head, relocation) : [])];
  const lines = entries.map(([from, to]) => {
    const fields = new Map([
      ["from", inFile(from)],
      ["to", inFile(to)],
    ]);
    return `- ${inline(redirects ? fields : fields.set("redirect", "false"))}`;
  });
  const text = textToEdit(source, file);
  const above = text.trim() === "" ? HEADING : text.trimEnd();
  return new Map([rewrite(source, file, [above, ...lines, ""].join(lineEndOf(text)))]);
}

/** One entry covers all that lies at the new place. So if something lay there before, each file gets its own. */
function entriesFor({ tree, wiki }: Snapshot, relocation: Relocation): Entry[] {
  const isMerged = [...tree.keys()].some((path) => foldPath(path).startsWith(`${foldPath(relocation.to)}/`));
  if (!isMerged) return [[relocation.from, relocation.to]];
  const published = new Set([...wiki.listing.page, ...wiki.listing.attachment, ...wiki.listing.acl]);
  return relocation.moves.filter(({ from }) => published.has(from)).map(({ from, to }) => [from, to]);
}

/** Where its tool served each moved page, if its old name does not say so. */
function lostAddresses(base: Snapshot, head: Snapshot, relocation: Relocation): Entry[] {
  return relocation.moves.flatMap(({ from, to }) => {
    const kept = [
      bareAddress(foldPath(pageNameOf(from))),
      "",
      ...(head.pageAt(to)?.facts?.addresses ?? []).map(addressKey),
    ];
    const old = new Set(base.pageAt(from)?.facts?.addresses.map(addressKey));
    return [...old]
      .filter((address) => !kept.includes(address))
      .map((address): Entry => [`/${address}`, pageNameOf(to)]);
  });
}
