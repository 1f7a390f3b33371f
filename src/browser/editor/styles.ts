import { EditorView } from "@codemirror/view";
import { StyleModule } from "style-mod";
import { lazy } from "../../base/collections.js";

/**
 * CodeMirror puts its styles in a `<style>` element, which the content security policy refuses. A sheet that a script
 * constructs is allowed. In a layer, they give way to every rule of the theme.
 */
export const mountStylesInSheet = lazy(() => {
  const sheet = new CSSStyleSheet();
  const mounted = new Set<StyleModule>();
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
  StyleModule.mount = (_root, modules) => {
    const known = mounted.size;
    for (const each of [modules].flat()) mounted.add(each);
    if (mounted.size > known)
      sheet.replaceSync(`@layer codemirror {${Array.from(mounted, (each) => each.getRules()).join("\n")}}`);
  };
  return sheet;
});

/** Left to itself, the browser would carry the look of the replaced text over in a `style` attribute, which is refused too. */
export const typingOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || data === null || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { scrollIntoView: true, userEvent: "input.type" });
    return true;
  },
});
