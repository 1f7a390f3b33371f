import type { StateBlock } from "markdown-it";
import { INTERRUPTS, isIndented, textOf } from "../blocks/mark-rules.js";
import type { Syntax } from "../syntax.js";

/** `#123` names a work item or an issue, and `#!` starts a script. */
const HEADING = /^(#{1,6})(?![\s#!]|(?<!##)\d+(?![\d.]))(.+)$/;

/** `#Heading`, with no space, as Azure DevOps and MkDocs read it. */
export const tightHeadings: Syntax = {
  install: (markdown) => markdown.block.ruler.after("heading", "tight_heading", readHeading, INTERRUPTS),
};

function readHeading(state: StateBlock, start: number, _: number, silent: boolean): boolean {
  const [, markup, text = ""] = (!isIndented(state, start) && HEADING.exec(textOf(state, start))) || [];
  if (markup === undefined || silent) return markup !== undefined;
  const [tag, map] = [`h${markup.length}`, [start, start + 1]];
  const content = text.endsWith(markup) && markup.length > 1 ? text.slice(0, -markup.length).trim() : text;
  Object.assign(state.push("heading_open", tag, 1), { markup, map });
  Object.assign(state.push("inline", "", 0), { content, children: [], map: [...map] });
  state.push("heading_close", tag, -1);
  state.line = start + 1;
  return true;
}
