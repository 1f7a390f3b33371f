// Prose and examples that Gatefold would take for a rule, or for a slip in one. The build's own checks find them.

import { blockOfEachLine, parseBlocks } from "../../markdown/prose.js";
import { Report } from "../../wiki/diagnostic.js";
import { resemblesAclLine } from "../../wiki/moin/header.js";
import type { Page } from "../../wiki/page.js";
import { checkBody } from "../../wiki/stray-rules.js";
import { nearSetLines, resemblesAccessSetting, setLines } from "../../wiki/twiki/set-lines.js";
import { entity } from "./nodes.js";

export type PageKind = { readonly dialect: "moin" | "twiki"; readonly isGroup: boolean };

const BULLET = /^ ?[*+-] /;

/** The lines in which the dialect looks for rules even when they are code. */
export function ruleLines(text: string, { dialect, isGroup }: PageKind): number[] {
  if (dialect === "moin")
    return isGroup ? text.split("\n").flatMap((line, index) => (BULLET.test(line) ? index : [])) : [];
  return [...setLines(text), ...nearSetLines(text)]
    .filter(({ name }) => resemblesAccessSetting(name, isGroup))
    .map(({ index }) => index);
}

/** Writes one character of each such line as an entity, which readers do not see. */
export function disarm(markdown: string, kind: PageKind): string {
  const lines = markdown.split("\n");
  const suspects = new Set([...ruleLines(markdown, kind), ...strayLines(markdown, kind)]);
  for (const [index, line] of lines.entries()) {
    if (resemblesAclLine(line) || /^[\s>*+\-\d.]*[;：]{3}/.test(line)) suspects.add(index);
  }
  if (suspects.size === 0) return markdown;
  const blocks = blockOfEachLine(parseBlocks(markdown));
  for (const index of suspects) {
    const line = lines[index];
    if (line === undefined || blocks[index]?.type === "fence") continue;
    const isMember = kind.dialect === "moin" && kind.isGroup && BULLET.test(line);
    lines[index] = line.replace(isMember ? /[*+-]/ : /[\p{L};：]/u, entity);
  }
  return lines.join("\n");
}

function strayLines(body: string, { dialect }: PageKind): number[] {
  const report = new Report();
  const blank = { name: "", file: "", title: "", acl: undefined, owner: undefined, draft: undefined };
  const page: Page = { ...blank, role: "page", own: [], body, bodyLine: 1 };
  checkBody(page, { ownKeys: new Set(), isPrincipal: () => true, dialect: { name: dialect, example: "" } }, report);
  return report.diagnostics.map(({ line }) => line - 1);
}
