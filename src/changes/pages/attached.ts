// The files that belong to a page: its comments, and the attachments in its folder.

import { type FilePath, filePath, foldPath, withoutPageExtension } from "../../base/paths.js";
import { urlOf } from "../../base/url.js";
import type { Page } from "../../model/page.js";
import { parentPageOf } from "../../policy/review/mentions.js";
import type { Snapshot } from "../../policy/snapshot.js";
import { commentedPage } from "../../wiki/comments.js";

export function commentsOn({ wiki }: Snapshot, { name }: Page): FilePath[] {
  return wiki.listing.comment.filter((file) => foldPath(commentedPage(file)) === foldPath(name));
}

/** Not those in the folder of a page below it. */
export function filesAttachedTo(snapshot: Snapshot, page: Page): FilePath[] {
  return snapshot.wiki.listing.attachment.filter((path) => parentPageOf(snapshot, path) === page);
}

/** The relative URL by which a page's text refers to a file in its own folder. */
export function attachmentLink(path: FilePath): string {
  const relative = path.normalize("NFC").split("/").slice(-2).join("/");
  return relative.replace(/[^\p{L}\p{N}\p{M}/._-]/gu, (character) =>
    /[()]/.test(character) ? `%${character.charCodeAt(0).toString(16)}` : urlOf("", character).slice(1),
  );
}

/** Gives out paths that no page or file has yet. One that is taken gets a number. */
export function freePathsIn({ tree }: Snapshot): (wanted: FilePath) => FilePath {
  const taken = new Set([...tree.keys()].map((path) => foldPath(withoutPageExtension(path))));
  return (wanted) => {
    let path = wanted;
    for (let number = 2; taken.has(foldPath(path)); number++)
      path = filePath(wanted.replace(/(\.[^./]*)?$/, `-${number}$&`));
    taken.add(foldPath(path));
    return path;
  };
}
