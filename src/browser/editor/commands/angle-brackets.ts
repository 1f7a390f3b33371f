// People mark a blank as `<your name>`. Markdown reads that as an HTML tag, and the page would show nothing for it.

import { type ChangeSpec, EditorState } from "@codemirror/state";
import { isInCode } from "../markdown.js";
import { setup } from "../setup.js";

/** Words alone, so no address and no attribute with a value. After `](` or `]: ` they are a link's target. */
const BRACKETED_WORDS = /(?<!\\|\]\(|\]: )<([a-z][a-z\d-]*)(?: [\w .:-]*)?>/gi;

/** Escapes such words as they are typed or pasted. Those that the text already had are left alone. */
export const keepBracketedWords = EditorState.transactionFilter.of((transaction) => {
  if (!transaction.isUserEvent("input.type") && !transaction.isUserEvent("input.paste")) return transaction;
  const changes: ChangeSpec[] = [];
  transaction.changes.iterChanges((_from, _to, start, end, inserted) => {
    if (!inserted.toString().includes(">")) return;
    const { state } = transaction;
    const whole = state.doc.toString();
    const offset = state.doc.lineAt(start).from;
    for (const { 0: words, 1: name = "", index } of whole.slice(offset, end).matchAll(BRACKETED_WORDS)) {
      const from = offset + index;
      if (from + words.length > start && !isTag(name, whole) && !isInOpenCode(state, from))
        changes.push({ from, insert: "\\" });
    }
  });
  return changes.length === 0 ? transaction : [transaction, { changes, sequential: true }];
});

function isTag(name: string, text: string): boolean {
  const isComponent = setup.hasComponents && /^[A-Z]/.test(name);
  return isComponent || setup.elements.includes(name.toLowerCase()) || text.includes(`</${name}>`);
}

/** Also code whose closing backtick is yet to be typed. */
function isInOpenCode(state: EditorState, position: number): boolean {
  const before = state.sliceDoc(state.doc.lineAt(position).from, position);
  return isInCode(state, position) || before.split("`").length % 2 === 0;
}
