// What stands in the place of a line's marks.

import { type EditorView, WidgetType } from "@codemirror/view";
import { element } from "../../dom.js";
import { openRestrictDialog } from "../sections/dialog.js";
import { say } from "../setup.js";

export const CALLOUT_KINDS = ["note", "tip", "important", "warning", "caution"] as const;

/** A widget that is the same as any other of its class with the same value. */
abstract class ValueWidget<Value = void> extends WidgetType {
  constructor(protected readonly value: Value) {
    super();
  }

  override eq(other: ValueWidget<Value>): boolean {
    return other.value === this.value;
  }
}

/** Replaces the first match on the rest of a widget's line. */
function replaceAt(view: EditorView, widget: HTMLElement, pattern: RegExp, insert: string): void {
  const start = view.posAtDOM(widget);
  const found = pattern.exec(view.state.sliceDoc(start, view.state.doc.lineAt(start).to));
  if (found)
    view.dispatch({ changes: { from: start + found.index, to: start + found.index + found[0].length, insert } });
}

export class BulletWidget extends ValueWidget {
  override toDOM(): HTMLElement {
    return element("span", { className: "md-bullet", textContent: "•" });
  }

  override ignoreEvent(): boolean {
    return false;
  }
}

export class RuleWidget extends ValueWidget {
  override toDOM(): HTMLElement {
    return element("span", { className: "md-rule" });
  }

  override ignoreEvent(): boolean {
    return false;
  }
}

export class TaskWidget extends ValueWidget<boolean> {
  override toDOM(view: EditorView): HTMLElement {
    const box = element("input", { type: "checkbox", checked: this.value, ariaLabel: say("task_done") });
    const widget = element("span", { className: "md-bullet" });
    box.addEventListener("change", () => replaceAt(view, widget, /\[.\]/, box.checked ? "[x]" : "[ ]"));
    widget.append(box);
    return widget;
  }

  /** The box stays, and with it the focus. */
  override updateDOM(widget: HTMLElement): boolean {
    (widget.firstChild as HTMLInputElement).checked = this.value;
    return true;
  }
}

export class CalloutKindWidget extends ValueWidget<(typeof CALLOUT_KINDS)[number]> {
  override toDOM(view: EditorView): HTMLElement {
    const select = element("select", { className: "md-callout-kind", ariaLabel: say("callout_kind") });
    select.append(...CALLOUT_KINDS.map((kind) => new Option(say(`callout_${kind}`), kind)));
    select.value = this.value;
    select.addEventListener("change", () => replaceAt(view, select, /\[!\w+\]/, `[!${select.value.toUpperCase()}]`));
    return select;
  }

  override updateDOM(select: HTMLElement): boolean {
    (select as HTMLSelectElement).value = this.value;
    return true;
  }
}

export class SectionLabelWidget extends ValueWidget<string> {
  override toDOM(view: EditorView): HTMLElement {
    const textContent = say("only_for", { names: this.value });
    const button = element("button", { type: "button", className: "md-section-label tool-restrict", textContent });
    button.addEventListener("click", () => {
      view.dispatch({ selection: { anchor: view.posAtDOM(button) } });
      openRestrictDialog(view);
    });
    return button;
  }
}
