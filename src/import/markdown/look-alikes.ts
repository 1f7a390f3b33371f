// Prose and examples that Gatefold would take for a rule, or a mistyped one. They are found with the build's own checks.

import { DIALECTS } from "../../dialects/index.js";
import { resemblesAclLine } from "../../dialects/moin/header.js";
import { nearSetLines, resemblesAccessSetting, setLines } from "../../dialects/twiki/set-lines.js";
import { linesOf } from "../../markdown/lines.js";
import { blockOfEachLine, parseBlocks } from "../../markdown/prose.js";
import { misplacedKeysIn } from "../../wiki/strays/body.js";
import { findStraySections } from "../../wiki/strays/sections.js";
import { escapeForeignMarks } from "./foreign-marks.js";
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

/** Changes each line that looks like a rule or a section, in a way that readers do not see. */
export function escapeLookAlikes(written: string, kind: PageKind): string {
  const markdown = escapeForeignMarks(written);
  const lines = markdown.split("\n");
  const aclLines = lines.flatMap((line, index) => (resemblesAclLine(line) ? index : []));
  const rules = new Set([...ruleLines(markdown, kind), ...strayLines(markdown, kind), ...aclLines]);
  const sections = new Set(sectionLines(markdown));
  if (rules.size + sections.size === 0) return markdown;
  const blocks = blockOfEachLine(parseBlocks(markdown));
  const escaped = lines.map((line, index) => {
    if (blocks[index]?.type === "fence") return line;
    const isMember = kind.dialect === "moin" && kind.isGroup && BULLET.test(line);
    if (rules.has(index)) return line.replace(isMember ? /[*+-]/ : /\p{L}/u, entity);
    return sections.has(index) ? line.replace(CONTAINER_MARKS, "$&<span></span>") : line;
  });
  return escaped.join("\n");
}

/** Any word is taken for a possible name, except the kinds of callout that the importer itself writes. */
function sectionLines(markdown: string): number[] {
  const mayBeName = (word: string): boolean => !/^(note|tip|important|warning|caution)$/i.test(word);
  return findStraySections({ lines: linesOf(markdown, 1), sections: [] }, [], mayBeName).map(({ line }) => line - 1);
}

function strayLines(body: string, { dialect }: PageKind): number[] {
  const people = { isPrincipal: () => true, find: () => undefined, findNear: () => undefined };
  const context = { ownKeys: new Set<string>(), strict: null, generator: null, people, dialect: DIALECTS[dialect] };
  return misplacedKeysIn(body.split("\n"), context).map(({ index }) => index);
}
