// Prose and examples that Gatefold would take for a rule, or for a slip in one. The build's own checks find them.

import { Report } from "../../base/diagnostic.js";
import { resemblesAclLine } from "../../dialects/moin/header.js";
import { nearSetLines, resemblesAccessSetting, setLines } from "../../dialects/twiki/set-lines.js";
import { linesOf } from "../../markdown/lines.js";
import { blockOfEachLine, parseBlocks } from "../../markdown/prose.js";
import type { Page } from "../../model/page.js";
import { checkBody } from "../../wiki/stray-rules.js";
import { findStraySections } from "../../wiki/stray-sections.js";
import { entity } from "./nodes.js";

export type PageKind = { readonly dialect: "moin" | "twiki"; readonly isGroup: boolean };

const BULLET = /^ ?[*+-] /;
const CONTAINER_MARKS = /^(?:[\s>]|(?:[-+|]|#+|\d+[.)]) )*/;

/** The lines in which the dialect looks for rules even when they are code. */
export function ruleLines(text: string, { dialect, isGroup }: PageKind): number[] {
  if (dialect === "moin")
    return isGroup ? text.split("\n").flatMap((line, index) => (BULLET.test(line) ? index : [])) : [];
  return [...setLines(text), ...nearSetLines(text)]
    .filter(({ name }) => resemblesAccessSetting(name, isGroup))
    .map(({ index }) => index);
}

/** Changes each such line in a way that readers do not see. */
export function disarm(markdown: string, kind: PageKind): string {
  const lines = markdown.split("\n");
  const aclLines = lines.flatMap((line, index) => (resemblesAclLine(line) ? index : []));
  const rules = new Set([...ruleLines(markdown, kind), ...strayLines(markdown, kind), ...aclLines]);
  const sections = new Set(sectionLines(markdown));
  if (rules.size + sections.size === 0) return markdown;
  const blocks = blockOfEachLine(parseBlocks(markdown));
  const disarmed = lines.map((line, index) => {
    if (blocks[index]?.type === "fence") return line;
    const isMember = kind.dialect === "moin" && kind.isGroup && BULLET.test(line);
    if (rules.has(index)) return line.replace(isMember ? /[*+-]/ : /\p{L}/u, entity);
    return sections.has(index) ? line.replace(CONTAINER_MARKS, "$&<span></span>") : line;
  });
  return disarmed.join("\n");
}

/** Any word may be someone's name, but for those of the callouts that the writer makes. */
function sectionLines(markdown: string): number[] {
  const mayBeName = (word: string): boolean => !/^(note|tip|important|warning|caution)$/i.test(word);
  return findStraySections({ lines: linesOf(markdown, 1), sections: [] }, [], mayBeName).map(({ line }) => line - 1);
}

function strayLines(body: string, { dialect }: PageKind): number[] {
  const report = new Report();
  const blank = { name: "", file: "", title: "", acl: undefined, owner: undefined, draft: undefined };
  const page: Page = { ...blank, role: "page", own: [], body, bodyLine: 1 };
  checkBody(page, { ownKeys: new Set(), isPrincipal: () => true, dialect: { name: dialect, example: "" } }, report);
  return report.diagnostics.map(({ line }) => line - 1);
}
