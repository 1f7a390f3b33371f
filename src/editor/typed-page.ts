import { Report } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import type { Page } from "../model/page.js";
import { fileOf, treeSource } from "../model/tree.js";
import { readPages } from "../wiki/pages.js";
import type { EditContext } from "./edit-context.js";
import { HttpError } from "./errors.js";

/** Reads the text of a form as a page. Throws if its size, its characters or its front matter are invalid. */
export function parseTypedPage({ wiki }: EditContext, file: FilePath, text: string): Page {
  const source = treeSource(new Map([[file, fileOf(new TextEncoder().encode(text))]]));
  const report = new Report();
  const [page] = readPages(source, [file], wiki.settings, report);
  if (!page || report.failed) throw new HttpError(422, report.diagnostics);
  return page;
}
