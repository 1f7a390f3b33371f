import type { EditorState } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { foldName } from "../../../base/names.js";
import { folderOf } from "../../../base/paths.js";
import type { SuggestedPage } from "../../../base/writing-setup.js";
import { element } from "../../dom.js";
import { afterPause } from "../after-pause.js";
import { partsOf } from "../commands/line-parts.js";
import { openDialog, textField } from "../dialog.js";
import { nodesAt, type Span } from "../markdown.js";
import { say, setup } from "../setup.js";
import { suggestPages } from "./completion.js";

const PAUSE_MS = 100;
const MAX_SHOWN = 6;

/** `target` is empty for a link that is still to be made. */
type EditedLink = Span & { readonly words: string; readonly target: string };

/** Asks for a page or an address, for the selected words or the link that the cursor is in. */
export function openLinkDialog(view: EditorView): void {
  const link = linkAtSelection(view.state);
  const target = textField(say("link_target"), link.target);
  const words = textField(say("link_text"), link.words);
  const list = element("div", { className: "writer-pages", role: "group", ariaLabel: say("link_pages") });
  let offered: SuggestedPage[] = [];
  let chosen: SuggestedPage | undefined;
  const write = (insert: string): void =>
    view.dispatch({
      changes: { from: link.from, to: link.to, insert },
      selection: { anchor: link.from + insert.length },
    });

  const dialog = openDialog(view, {
    title: say("tool_link"),
    content: [target.field, list, words.field],
    submit: say("link_insert"),
    remove: link.target === "" ? undefined : { label: say("link_remove"), run: () => write(link.words || link.target) },
    onSubmit() {
      const [typed, shown] = [target.input.value.trim(), words.input.value.trim()];
      chosen ??= offered.find(({ title }) => foldName(title) === foldName(typed));
      if (chosen) write(shown ? markdownLink(shown, chosen.address) : chosen.link);
      else write(linkToTyped(typed, shown));
      return true;
    },
  });
  target.input.required = true;

  const refresh = afterPause(async () => {
    const typed = target.input.value.trim();
    const pages = webAddressOf(typed) ? [] : (await suggestPages(typed)).slice(0, MAX_SHOWN);
    // The arrow keys may have gone into the old list meanwhile.
    const focused = offered.find((_, at) => list.children[at] === document.activeElement);
    const buttons = pages.map((page) => pageButton(page, () => choose(page)));
    offered = pages;
    list.replaceChildren(...buttons);
    if (focused) (buttons[pages.findIndex(({ name }) => name === focused.name)] ?? target.input).focus();
  });
  const choose = (page: SuggestedPage): void => {
    chosen = page;
    target.input.value = page.title;
    dialog.querySelector("form")?.requestSubmit();
  };
  target.input.addEventListener("input", () => refresh(PAUSE_MS));
  dialog.addEventListener("keydown", (event) => {
    const stops = [target.input, ...list.children] as HTMLElement[];
    const [at, step] = [stops.indexOf(event.target as HTMLElement), { ArrowDown: 1, ArrowUp: -1 }[event.key]];
    if (at < 0 || !step) return;
    event.preventDefault();
    stops[at + step]?.focus();
  });
  refresh(0);
}

function pageButton({ title, name }: SuggestedPage, onclick: () => void): HTMLElement {
  const button = element("button", { type: "button", textContent: `${title} `, onclick });
  button.append(element("span", { className: "muted", textContent: folderOf(name) }));
  return button;
}

function linkAtSelection(state: EditorState): EditedLink {
  const { from, to } = state.selection.main;
  const node = nodesAt(state, from, from === to ? 0 : 1).find(({ name }) => name === "Link" || name === "WikiLink");
  const text = node ? state.sliceDoc(node.from, node.to) : "";
  const [, words, address] = /^\[(.*)\]\(<?([^\s>]*).*\)$/s.exec(text) ?? [];
  const [, first, second] = /^\[\[([^|]*)(?:\|(.*))?\]\]$/.exec(text) ?? [];
  if (node && address) return { from: node.from, to: node.to, words: words ?? "", target: address };
  if (node && first) {
    const [target, shown = ""] = setup.links === "github" && second ? [second, first] : [first, second];
    return { from: node.from, to: node.to, words: shown, target };
  }
  // The selected words of the first line, without its marks.
  const line = state.doc.lineAt(from);
  const start = Math.max(from, partsOf(line).start);
  const selected = state.sliceDoc(start, Math.max(start, Math.min(to, line.to)));
  const trimmedFrom = start + selected.length - selected.trimStart().length;
  return { from: trimmedFrom, to: trimmedFrom + selected.trim().length, words: selected.trim(), target: "" };
}

/** People leave out `https://` and `mailto:`. */
function webAddressOf(typed: string): string | undefined {
  if (/^([a-z][a-z\d+.-]*:\/\/|mailto:|tel:)\S+$/i.test(typed)) return typed;
  if (/^[^\s@/]+@[^\s@/]+\.\w+$/.test(typed)) return `mailto:${typed}`;
  return /^(www\.\S+|([a-z\d-]+\.)+(com|org|net|edu|gov|io|[a-z]{2}(?=\/))(\/\S*)?)$/i.test(typed)
    ? `https://${typed}`
    : undefined;
}

export function markdownLink(words: string, address: string): string {
  const encoded = address.replace(/[ ()<>]/g, (each) => `%${each.charCodeAt(0).toString(16)}`);
  return `[${words.replace(/(?<!\\)[[\]]/g, "\\$&")}](${encoded})`;
}

/** What is no address and was not chosen from the list is a page's name, perhaps of one that is still to be written. */
function linkToTyped(typed: string, words: string): string {
  const address = webAddressOf(typed);
  if (address || words || /[[\]|]/.test(typed)) return markdownLink(words || typed, address ?? typed);
  return `[[${typed}]]`;
}
