import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { EditorState, type Extension } from "@codemirror/state";
import { folderOf } from "../../../base/paths.js";
import type { SuggestedPage } from "../../../base/writing-setup.js";
import { isInCode } from "../markdown.js";
import { nameOfPage, say, setup } from "../setup.js";

/** The server chooses them, from the pages that this person may read. None if it cannot be reached. */
export async function suggestPages(typed: string): Promise<SuggestedPage[]> {
  try {
    const response = await fetch(`${setup.linksUrl}?${new URLSearchParams({ q: typed, from: nameOfPage() })}`);
    return response.ok ? await response.json() : [];
  } catch {
    return [];
  }
}

/** After `[[`, offers pages. */
export function linkCompletion(): Extension {
  return [
    autocompletion({ override: [completeLink], icons: false }),
    EditorState.phrases.of({ Completions: say("link_pages") }),
  ];
}

async function completeLink(context: CompletionContext): Promise<CompletionResult | null> {
  const typed = context.matchBefore(/(?<!!)\[\[[^[\]|#]*/);
  if (!typed || isInCode(context.state, context.pos)) return null;
  const pages = await suggestPages(typed.text.slice(2));
  const options = pages.map(
    ({ title, name, link }): Completion => ({
      label: title,
      detail: folderOf(name),
      apply(view, _, from, to) {
        const rest = /^[^[\]]*\]\]/.exec(view.state.sliceDoc(to, view.state.doc.lineAt(to).to))?.[0] ?? "";
        view.dispatch({
          changes: { from, to: to + rest.length, insert: link },
          selection: { anchor: from + link.length },
          userEvent: "input.complete",
        });
      },
    }),
  );
  return { from: typed.from, options, filter: false };
}
