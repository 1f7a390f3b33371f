// Attachments that are restricted pages or files under another name. An attachment is served whole.

import mime from "mime";
import type { Guard } from "../../acl/guard.js";
import { quote, Report, startOf } from "../../base/diagnostic.js";
import { type FilePath, pageNameOf } from "../../base/paths.js";
import { withinEdits } from "../../base/suggest.js";
import { originalOf } from "../../model/copies.js";
import { roleIn } from "../../model/file-roles.js";
import { splitFrontMatter } from "../../model/front-matter.js";
import { LIMITS } from "../../model/limits.js";
import { isRestriction } from "../../model/page.js";
import type { Settings } from "../../model/settings.js";
import type { Source } from "../../model/source.js";
import { readText } from "../../model/text.js";
import type { WikiOutline } from "../wiki.js";
import { Readers } from "./readers.js";

/** `published` are the files that a page refers to, each with those who may fetch it. */
export function reportRestrictedCopies(
  { source, settings, rules }: WikiOutline,
  published: ReadonlyMap<FilePath, Guard>,
  report: Report,
): void {
  const readers = new Readers(rules);
  const fix = "remove the link to it; if it is meant for these readers, give it another name and take its rules out";
  for (const [file, guard] of published) {
    const [rule, original] = [restrictionIn(source, file, settings), originalOf(file)];
    if (rule) {
      const cause = `this file holds ${quote(rule)}, but it is no page, so it would be served whole`;
      report.error(startOf(file), "stray-copy", cause, fix);
    } else if (original?.isSure) {
      const { path } = original;
      const extra = readers.beyond(
        guard,
        roleIn(settings, path) === "page" ? readers.of({ name: pageNameOf(path) }) : rules.filePlace(path),
      );
      if (extra)
        report.error(
          startOf(file),
          "stray-copy",
          `this looks like a copy of ${quote(path)}, whose rules keep out ${extra}`,
          fix,
        );
    }
  }
}

/** What would restrict a file if it were a page, such as "acl". Undefined too if the file cannot be read. */
export function restrictionIn(source: Source, file: FilePath, { generator }: Settings): string | undefined {
  const isOfUnknownType = /plain|mdx|markdown|trash|octet-stream/.test(mime.getType(file) ?? "text/plain");
  const isTemplate = generator === "jekyll" && /\.html?$/i.test(file);
  const mayBePage =
    isTemplate || isOfUnknownType || /\.md\./i.test(file) || withinEdits(file.slice(file.lastIndexOf(".")), ".md", 1);
  const text = mayBePage ? readText(source, file, LIMITS.pageBytes, new Report()) : null;
  if (text === null) return undefined;
  const rule = splitFrontMatter(text, file, new Report(), generator)?.fields.find(isRestriction);
  // Jekyll runs the tags of each file that has front matter.
  const tag = isTemplate && text.startsWith("---") ? /\{%-?\s*(comment|if false)\b/.exec(text)?.[0] : undefined;
  return rule?.key ?? tag ?? /^[ \t>]*(::: ?only|\[!only)\s/im.exec(text)?.[1];
}
