// Puts CodeMirror, with all that it is taught here, in the place of the form's text area.

import { history, historyKeymap, standardKeymap } from "@codemirror/commands";
import { Compartment, type Extension } from "@codemirror/state";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { element, one } from "../dom.js";
import { keepBracketedWords } from "./commands/angle-brackets.js";
import { keepHeadingsWhole } from "./commands/heading-selection.js";
import { typingBetweenBlocks, typingKeys } from "./commands/typing.js";
import type { EditFormDom } from "./form.js";
import { measureLinesAgain } from "./line-heights.js";
import { linkCompletion } from "./links/completion.js";
import { liveBlocks } from "./live/blocks.js";
import { liveInline } from "./live/inline.js";
import { liveLines } from "./live/lines.js";
import { findPictures } from "./live/pictures.js";
import { pageLanguage } from "./markdown.js";
import { PageSettings } from "./page-settings.js";
import { attachFiles, pasting } from "./paste/paste.js";
import { pointAtLostFile, pointAtProblems } from "./problems.js";
import { keepFramesWhole } from "./sections/edges.js";
import { say } from "./setup.js";
import { mountStylesInSheet, typingOverSelection } from "./styles.js";
import { cellExtensions } from "./tables/cell-editor.js";
import { activeView } from "./tables/grid.js";
import { liveTables } from "./tables/tables.js";
import { Toolbar } from "./toolbar.js";
import { toolsFor } from "./tools.js";
import type { Uploads } from "./uploads.js";

const SOURCE = EditorView.editorAttributes.of({ class: "shows-source" });
const MARGIN = 16;

export type Writer = {
  /** Puts the cursor on the first line that a refusal names, and makes a button of each. */
  pointAtProblems(): void;
  /** Whether a new link lacks its file. If so, it says that and puts the cursor on the line. */
  pointAtLostFile(): boolean;
};

export function openWriter(form: EditFormDom, uploads: Uploads, frontMatter: string): Writer {
  mountStylesInSheet();
  const { text } = form;
  const keepFormCurrent = (): void => form.setText(settings.above(view.state.doc.toString()));
  const settings = new PageSettings(text.value, frontMatter, keepFormCurrent);
  const live = [
    liveInline,
    liveLines,
    liveBlocks,
    liveTables,
    typingBetweenBlocks,
    keepBracketedWords,
    keepFramesWhole,
    keepHeadingsWhole,
  ];
  const formatting = new Compartment();
  const showsSource = (): boolean => formatting.get(view.state) !== live;
  const toggleSource = (): void => view.dispatch({ effects: formatting.reconfigure(showsSource() ? live : SOURCE) });
  const toolbar = new Toolbar(toolsFor(uploads, { showsSource, toggleSource }), () => view);

  const inTextAndCells: Extension = [
    toolbar.extension,
    linkCompletion(),
    pasting(form, uploads),
    findPictures(form, uploads),
    typingOverSelection,
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ spellcheck: "true", autocorrect: "on", autocapitalize: "on", dir: "auto" }),
    EditorView.scrollMargins.of(() => ({
      top: Number.parseFloat(getComputedStyle(toolbar.element).top) + toolbar.element.offsetHeight + MARGIN,
      bottom: coveredBelow(form) + MARGIN,
    })),
  ];
  const frame = element("div", { className: "writer" });
  const doc = settings.bodyOf(text.value);
  const view: EditorView = new EditorView({
    doc,
    selection: { anchor: doc.length },
    extensions: [
      pageLanguage,
      history(),
      measureLinesAgain(),
      inTextAndCells,
      cellExtensions.of([inTextAndCells, keepBracketedWords]),
      formatting.of(live),
      keymap.of([...typingKeys, ...standardKeymap, ...historyKeymap]),
      placeholder(say("writing_placeholder")),
      EditorView.contentAttributes.of({ "aria-labelledby": "-text-label", "aria-describedby": "-text-hint" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && keepFormCurrent()),
    ],
  });
  frame.append(toolbar.element, view.dom);
  const wasTypedIn = document.activeElement === text;
  takePlaceOfTextArea(form, frame, settings);
  if (wasTypedIn) view.focus();
  startAtTitle(form, view);

  const { chooser } = uploads;
  const attachChosen = (): void => {
    if (!chooser?.files?.length) return;
    attachFiles(activeView(view), uploads, [...chooser.files]);
    chooser.value = "";
  };
  chooser?.addEventListener("change", attachChosen);
  attachChosen();
  return {
    pointAtProblems: () => pointAtProblems(form, view, settings),
    pointAtLostFile: () => pointAtLostFile(form, view, uploads),
  };
}

/** How much of the window's foot the form's buttons, and a phone's bar, may cover. */
function coveredBelow(form: EditFormDom): number {
  const buttons = one(":scope > .buttons", form.element);
  return buttons.offsetHeight + (Number.parseFloat(getComputedStyle(buttons).bottom) || 0);
}

function takePlaceOfTextArea(form: EditFormDom, frame: HTMLElement, settings: PageSettings): void {
  const { text } = form;
  const label = one("label[for='-text']", form.element);
  label.removeAttribute("for");
  label.id = "-text-label";
  one("#-text-hint", form.element).textContent = say("writing_keys");
  text.hidden = true;
  text.before(frame);
  one(".panes", form.element).after(settings.element);
  // The summary stays in sight beside Save, where there is room.
  if (matchMedia("(min-width: 900px)").matches)
    one(":scope > .buttons", form.element).append(one(".field:has([name=summary])", form.element));
  form.element.classList.add("enhanced");
}

/** Enter in a new page's title goes on to the text, and does not create an empty page. */
function startAtTitle(form: EditFormDom, view: EditorView): void {
  const title = form.element.querySelector<HTMLInputElement>("[name=name]");
  if (title && document.activeElement === document.body) {
    title.focus();
    // The field may hold a folder, and the title goes after that.
    title.setSelectionRange(title.value.length, title.value.length);
  }
  title?.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    view.focus();
  });
}
