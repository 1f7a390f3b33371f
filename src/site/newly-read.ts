import type { FilePath } from "../base/paths.js";
import type { Reference } from "../markdown/document.js";
import { isInAttachmentFolder } from "../model/file-roles.js";
import type { Page } from "../model/page.js";
import type { WikiModel } from "../wiki/wiki.js";

/** The first release read no dot folder. Naming the file in front matter, or setting `written_for`, says that it is meant. */
export function dotFolderFormOf(path: FilePath, { line }: Reference, page: Page, wiki: WikiModel): string | undefined {
  const isNew = isInAttachmentFolder(path) && !wiki.writtenFor && line >= page.bodyLine;
  return isNew ? "a link into a dot folder" : undefined;
}
