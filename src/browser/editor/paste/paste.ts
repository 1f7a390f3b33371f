// What is pasted or dropped into the text: a document, cells of a spreadsheet, files, or plain text.

import type { Extension, Text, TransactionSpec } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { parse } from "papaparse/papaparse.min.js";
import { base64ToUint8Array } from "uint8array-extras";
import { insertBlock, placeForBlock } from "../commands/blocks.js";
import { isBlank, prefixAt, withPrefix } from "../commands/line-parts.js";
import type { EditFormDom } from "../form.js";
import { markdownLink } from "../links/dialog.js";
import { isInCell, isInCode, nodeAround } from "../markdown.js";
import { say } from "../setup.js";
import { fillFromOpenCell } from "../tables/grid.js";
import { Table } from "../tables/table.js";
import { isBelowGrid } from "../tables/tables.js";
import { linkTo, placeholderOf, type Uploads } from "../uploads.js";
import { hasText, markdownOf } from "./markdown-of.js";

export function pasting(form: EditFormDom, uploads: Uploads): Extension {
  const take = (view: EditorView, transfer: DataTransfer): boolean => {
    const plain = transfer.getData("text/plain").replace(/\r\n?/g, "\n");
    // A code editor's HTML only colours its plain text.
    const html = transfer.types.includes("vscode-editor-data") ? "" : transfer.getData("text/html");
    // An office program puts a picture of the text beside the text itself.
    if (transfer.files.length > 0 && !hasText(html)) {
      attachFiles(view, uploads, [...transfer.files]);
      return true;
    }
    const isConverted =
      !isInCode(view.state, view.state.selection.main.from) &&
      (pasteDocument(view, html, form, uploads) || pasteCells(view, plain) || pasteAddress(view, plain));
    if (!isConverted && plain !== "") pasteText(view, plain);
    return true;
  };
  let isDraggingOwnText = false;
  const handlers = EditorView.domEventHandlers({
    dragstart() {
      isDraggingOwnText = true;
    },
    dragend() {
      isDraggingOwnText = false;
    },
    paste: ({ clipboardData }, view) => clipboardData !== null && take(view, clipboardData),
    // Handling it is what allows a file to be dropped, on a picture or a table too.
    dragover: ({ dataTransfer }) => dataTransfer?.types.includes("Files") === true,
    drop(event, view) {
      const { dataTransfer } = event;
      // CodeMirror moves the editor's own text. The element that it came from may be gone, and then no `dragend` follows.
      const isOwn = isDraggingOwnText;
      isDraggingOwnText = false;
      if (isOwn || !dataTransfer?.types.some((type) => type === "Files" || type === "text/html")) return false;
      view.dispatch({ selection: { anchor: view.posAtCoords(event, false) } });
      view.focus();
      return take(view, dataTransfer);
    },
  });
  return [handlers, keymap.of([{ key: "Backspace", run: removeJustAttached }])];
}

/** Each gets a paragraph of its own, so that none lands in a heading or between the rows of a table. */
export function attachFiles(view: EditorView, uploads: Uploads, files: readonly File[]): void {
  const links = uploads.add(files).map(linkTo);
  if (links.length === 0) return;
  if (isInCell(view.state)) pasteText(view, links.join(" "));
  else attachAsBlock(view, links.join("\n\n"));
  view.focus();
}

/** The texts to which files have just been added, with where that left the cursor, and how to take them out. */
const justAttached = new WeakMap<Text, { readonly cursor: number; readonly removal: TransactionSpec }>();

function attachAsBlock(view: EditorView, links: string): void {
  const before = view.state;
  const anchor = before.selection.main.to;
  const place = placeForBlock(before, anchor);
  insertBlock(view, links, place);
  const { doc, selection } = view.state;
  const changes = { from: place.from, to: place.to + doc.length - before.doc.length };
  justAttached.set(doc, { cursor: selection.main.head, removal: { changes, selection: { anchor } } });
}

/** The cursor is below a new picture, so Backspace would first have to delete the blank lines that came with it. */
function removeJustAttached({ state, dispatch }: EditorView): boolean {
  const attached = justAttached.get(state.doc);
  const { empty, head } = state.selection.main;
  if (!empty || attached?.cursor !== head) return false;
  dispatch(state.update(attached.removal, { scrollIntoView: true, userEvent: "delete" }));
  return true;
}

function pasteDocument(view: EditorView, html: string, form: EditFormDom, uploads: Uploads): boolean {
  const pasted = markdownOf(html, (address, alt) => {
    const [, type, data] = /^data:(image\/\w+);base64,([\w+/=]+)$/.exec(address) ?? [];
    if (type && data) {
      const [file] = uploads.add([
        new File([base64ToUint8Array(data)], `picture.${type.slice("image/".length)}`, { type }),
      ]);
      return file && { url: placeholderOf(file), alt: file.name };
    }
    if (/^https?:/i.test(address)) return { url: address, alt };
    // Word names files on the author's own disk.
    form.showWarning(say("pictures_not_pasted"));
    return undefined;
  });
  if (!pasted) return false;
  const { markdown, kind } = pasted;
  if (kind === "table" && isInCell(view.state)) fillFromOpenCell(Table.read(markdown).texts);
  else if (isInCell(view.state)) pasteText(view, markdown.replace(/ *\n+/g, "\n"));
  else if (kind === "words") pasteText(view, markdown);
  else pasteBlocks(view, markdown);
  return true;
}

/** A spreadsheet's plain text has tabs between its cells. Indented text has them at the start of its lines. */
function pasteCells(view: EditorView, plain: string): boolean {
  if (!/\S\t/.test(plain)) return false;
  const rows = parse(plain.replace(/\n$/, ""), { delimiter: "\t" }).data;
  const isGrid = rows.every(({ length }) => length === rows[0]?.length);
  const cells = rows.map((row) => row.map((text) => text.replace(/[\\*_`[<~]|%(?=%)/g, "\\$&")));
  if (isGrid && isInCell(view.state)) fillFromOpenCell(cells);
  else if (isGrid && rows.length > 1) pasteBlocks(view, Table.of(cells).markdown);
  else return false;
  return true;
}

/** An address that is pasted over words links them. */
function pasteAddress(view: EditorView, plain: string): boolean {
  const { from, to } = view.state.selection.main;
  const words = view.state.sliceDoc(from, to);
  const isOverWords = /^[^\n]+$/.test(words) && !nodeAround(view.state, from, "Link", "Image", "URL", "WikiLink");
  if (!isOverWords || !/^https?:\/\/\S+$/.test(plain)) return false;
  pasteText(view, markdownLink(words, plain));
  return true;
}

function pasteBlocks(view: EditorView, markdown: string): void {
  view.dispatch(view.state.replaceSelection(""));
  const { state } = view;
  const { head } = state.selection.main;
  const splits = nodeAround(state, head, "Paragraph") !== undefined && !isBlank(state.doc.lineAt(head));
  insertBlock(view, markdown, splits ? { from: head, to: head } : placeForBlock(state, head));
}

function pasteText(view: EditorView, text: string): void {
  const { state } = view;
  const { from } = state.selection.main;
  const isQuoted = !isInCell(state) && from > state.doc.lineAt(from).from;
  const prefix = isQuoted ? prefixAt(state, from) : "";
  const gap = isBelowGrid(state, from) && !text.startsWith("|") ? "\n" : "";
  // Only a quote needs its marks on every line. Text that is pasted into a list keeps its own indents.
  const insert = withPrefix(gap + text, prefix.includes(">") || isInCode(state, from) ? prefix : "");
  view.dispatch(state.replaceSelection(insert), { scrollIntoView: true, userEvent: "input.paste" });
}
