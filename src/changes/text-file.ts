import { blobId } from "../base/digest.js";
import type { FilePath } from "../base/paths.js";
import type { Overlay } from "../model/overlay.js";
import { RuleFile } from "../model/rule-file.js";
import type { Source } from "../model/source.js";
import { decodeVerbatim, encodeLike } from "../model/text.js";
import { fileOf, type TreeFile } from "../model/tree.js";

/** A file's text with its own line ends. A missing file is an empty one. */
export function textToEdit(source: Source, path: FilePath): string {
  return decodeVerbatim(bytesOrNone(source, path));
}

/** `bodyLine` is the line on which a page's body starts, or null for an `_acl.yml`. */
export function openRuleFile(source: Source, path: FilePath, bodyLine: number | null): RuleFile {
  return new RuleFile(textToEdit(source, path), path, bodyLine);
}

/**
 * The entry of an overlay that gives a file this text, in the encoding and with the BOM that it has.
 * For a symlink it is the target that changes: replacing the link would turn the old rule file into an attachment.
 */
export function rewrite(source: Source, path: FilePath, text: string): [FilePath, TreeFile] {
  const bytes = encodeLike(bytesOrNone(source, path), text);
  return [source.follow(path) ?? path, fileOf(bytes, blobId(bytes))];
}

/** Those of the files that have been edited, in this order. */
export function overlayOfEdited(source: Source, files: readonly RuleFile[]): Overlay {
  return new Map(
    files.filter((file) => file.text !== file.originalText).map(({ path, text }) => rewrite(source, path, text)),
  );
}

function bytesOrNone(source: Source, path: FilePath): Uint8Array {
  try {
    return source.read(path);
  } catch (error) {
    if (source.follow(path) === null) return new Uint8Array();
    throw error;
  }
}
