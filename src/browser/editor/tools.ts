// The toolbar's buttons and their shortcuts, in order.

import { redo, undo } from "@codemirror/commands";
import type { EditorState } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { WritingString } from "../../base/writing-setup.js";
import { addCallout, toggleCode } from "./commands/blocks.js";
import { hasStyle, INLINE_STYLES, type InlineStyle, toggleStyle } from "./commands/inline.js";
import {
  BULLETS,
  heading,
  isLineOf,
  isQuoted,
  type LineKind,
  NUMBERS,
  TASKS,
  toggleLines,
  toggleQuote,
} from "./commands/lines.js";
import { openLinkDialog } from "./links/dialog.js";
import { openRestrictDialog } from "./sections/dialog.js";
import { insertTable } from "./tables/tables.js";
import type { Uploads } from "./uploads.js";

type NameIn<Key> = Key extends `tool_${infer Name}` ? Name : never;

export type Tool = {
  /** Its wording is the string `tool_NAME`, and its icon that of the class `tool-NAME`. Without one it has no button. */
  readonly name?: NameIn<WritingString>;
  readonly key?: string;
  /**
   * What it acts on while a table's cell is open: that cell, or the text around the table. `history` is the text, but
   * leaves the cell open. A tool for `lines` does nothing there.
   */
  readonly scope: "cell" | "text" | "history" | "lines";
  run(view: EditorView): void;
  isOn?(state: EditorState): boolean;
};

export type SourceSwitch = { showsSource(): boolean; toggleSource(): void };

const style = (inline: InlineStyle): Pick<Tool, "scope" | "run" | "isOn"> => ({
  scope: "cell",
  run: (view) => toggleStyle(view, inline),
  isOn: (state) => hasStyle(state, inline),
});

const lines = (kind: LineKind): Pick<Tool, "scope" | "run" | "isOn"> => ({
  scope: "lines",
  run: (view) => toggleLines(view, kind),
  isOn: (state) => isLineOf(state, kind),
});

/** In groups. */
export function toolsFor({ chooser }: Uploads, { showsSource, toggleSource }: SourceSwitch): Tool[][] {
  const choose = (accept: string) => (): void => (chooser ? Object.assign(chooser, { accept }).click() : undefined);
  const files: Tool[] = [
    { name: "picture", key: "Mod-Alt-p", scope: "cell", run: choose("image/*") },
    { name: "attach", scope: "cell", run: choose("") },
  ];
  return [
    [
      { name: "undo", scope: "history", run: undo },
      { name: "redo", scope: "history", run: redo },
    ],
    [
      { name: "heading", key: "Mod-Alt-2", ...lines(heading(2)) },
      { name: "subheading", key: "Mod-Alt-3", ...lines(heading(3)) },
      ...[0, 1, 4, 5, 6].map((level): Tool => ({ key: `Mod-Alt-${level}`, ...lines(heading(level)) })),
    ],
    [
      { name: "bold", key: "Mod-b", ...style(INLINE_STYLES.bold) },
      { name: "italic", key: "Mod-i", ...style(INLINE_STYLES.italic) },
      { name: "strike", key: "Mod-Shift-x", ...style(INLINE_STYLES.strike) },
    ],
    [
      { name: "list", key: "Mod-Shift-8", ...lines(BULLETS) },
      { name: "numbers", key: "Mod-Shift-7", ...lines(NUMBERS) },
      { name: "tasks", key: "Mod-Shift-9", ...lines(TASKS) },
    ],
    [
      { name: "link", key: "Mod-k", scope: "cell", run: openLinkDialog },
      ...(chooser ? files : []),
      { name: "table", key: "Mod-Alt-g", scope: "text", run: insertTable },
    ],
    [
      { name: "callout", key: "Mod-Alt-o", scope: "text", run: addCallout },
      { name: "quote", key: "Mod-Shift-.", scope: "lines", run: toggleQuote, isOn: isQuoted },
      { name: "code", key: "Mod-e", ...style(INLINE_STYLES.code), run: toggleCode },
    ],
    [{ name: "restrict", key: "Mod-Alt-r", scope: "text", run: openRestrictDialog }],
    [{ name: "source", scope: "text", run: toggleSource, isOn: showsSource }],
  ];
}
