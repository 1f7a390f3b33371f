import { Report } from "../../base/diagnostic.js";
import { splitFrontMatter } from "../../model/front-matter.js";
import type { Page } from "../../model/page.js";
import { RuleFile } from "../../model/rule-file.js";
import type { Settings } from "../../model/settings.js";
import { fileOf, type TreeFile } from "../../model/tree.js";

const BOM = [0xef, 0xbb, 0xbf];

/** A page's text as a UTF-8 file. It keeps the BOM and line ends of the `old` file, so that git shows only what changed. */
export function pageFile(text: string, old: TreeFile | undefined): TreeFile {
  const bytes = old?.read() ?? new Uint8Array();
  const bom = BOM.every((byte, index) => bytes[index] === byte) ? "\ufeff" : "";
  const usesCrlf = bytes[bytes.indexOf("\n".charCodeAt(0)) - 1] === "\r".charCodeAt(0);
  return fileOf(new TextEncoder().encode(bom + (usesCrlf ? text.replaceAll("\n", "\r\n") : text)));
}

/** A page's text, open for edits to its front matter and rules that leave every other byte as it is. */
export function openPage({ file }: Page, text: string, { generator }: Settings): RuleFile {
  return new RuleFile(text, file, splitFrontMatter(text, file, new Report(), generator)?.bodyLine ?? 1);
}
