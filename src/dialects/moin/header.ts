import { Report } from "../../base/diagnostic.js";
import { required } from "../../base/invariant.js";
import { withinEdits } from "../../base/suggest.js";
import { proseLines } from "../../markdown/prose.js";
import type { AclLine } from "../../model/dialect.js";
import { withoutAclLines } from "../../model/dialect.js";
import { LIMITS } from "../../model/limits.js";
import type { Page } from "../../model/page.js";
import { readText } from "../../model/text.js";
import type { EngineInput } from "../common/engine.js";
import { placeInBody } from "../common/lines.js";

const ACL_LINE = /^#acl(?:\s(.*))?$/is;
const ANY_ACL_LINE = /^[\s\p{Cf}]*#acl(\s|$)/iu;
const FIRST_WORD = /^[\s\p{Cf}#]*(\p{L}+)(.*)$/su;
const ENTRIES = /\S:(read|write|delete|revert|admin)\b|\b(All|Known|Trusted):(\s|$)/;

/** The `#acl` lines in the run of `#` lines that opens a body. */
export function aclLines(body: string): AclLine[] {
  const end = body.startsWith("#") ? body.search(/\n(?!#)|$/) : 0;
  return body
    .slice(0, end)
    .split("\n")
    .flatMap((line, index) => {
      const match = ACL_LINE.exec(line);
      return match ? [{ index, acl: match[1] ?? "" }] : [];
    });
}

/** Reports each line that was meant as an ACL and is not read as one. Code is exempt, except on the first line. */
export function checkStrayAclLines(page: Page, { source, settings, malformed, report }: EngineInput): void {
  const { body } = withoutAclLines(page, settings.dialect);
  const suspects = body.split("\n").flatMap((line, index) => (resemblesAclLine(line) ? [index] : []));
  const prose = suspects.length === 0 ? [] : proseLines(body);
  for (const index of suspects) {
    if (index > 0 && !resemblesAclLine(required(prose[index], "a line of the page"))) continue;
    const fix = "write `#acl` and a space at the very start of the page; if it is an example, put it in a code block";
    malformed(placeInBody(page, index), "misplaced-rule", "this looks like an ACL, but is plain text", fix);
  }
  if (page.bodyLine === 1) return;
  // To YAML such a line is a comment, so it shows only in the file itself.
  const frontMatter = readText(source, page.file, LIMITS.pageBytes, new Report())?.split("\n", page.bodyLine - 1) ?? [];
  const index = frontMatter.findIndex((line) => /^#acl\s/i.test(line));
  if (index < 0) return;
  const fix = "write `acl:` in its place, or move the line below the front matter";
  report.error({ file: page.file, line: index + 1 }, "misplaced-rule", "in front matter, `#acl` is a comment", fix);
}

export function resemblesAclLine(whole: string): boolean {
  const line = whole.slice(0, 2000);
  if (ANY_ACL_LINE.test(line)) return true;
  if (!ENTRIES.test(line)) return false;
  const [, word = "", rest = ""] = FIRST_WORD.exec(line) ?? [];
  return withinEdits(word.toLowerCase(), "acl", 1) && ENTRIES.test(rest);
}
