// Drives the editor in Chromium. In a text, `‸` is the cursor, and `«` and `»` are the ends of the selection.
import { fillInLogin } from "./browser.js";

/**
 * Runs in the page, whose clock then stands still while a script runs, and skips long pauses. On a busy machine
 * CodeMirror would leave a text half parsed after 20 ms, and start another step of Undo after 500 ms.
 */
function hidePauses() {
  const LONGEST_STEP_MS = 250;
  const realNow = Date.now;
  let [now, readAt, isHeld] = [realNow(), realNow(), false];
  Date.now = () => {
    if (isHeld) return now;
    [now, readAt, isHeld] = [now + Math.min(realNow() - readAt, LONGEST_STEP_MS), realNow(), true];
    queueMicrotask(() => {
      isHeld = false;
    });
    return now;
  };
}

export async function openEditor(tab, server, name, path) {
  await tab.addInitScript(hidePauses);
  await tab.goto(`${server.url}-/login?next=/${path}`);
  await fillInLogin(tab, name);
  await tab.locator(".writer").waitFor();
}

export const button = (tab, name) => tab.getByRole("button", { name, exact: true });
export const textBox = (tab) => tab.getByRole("textbox", { name: "Text", exact: true });

/** What a save would send. */
export const typedText = (tab) => tab.locator("textarea[name=text]").inputValue();

export function setText(tab, marked) {
  const text = marked.replace(/[‸«»]/g, "");
  const anchor = /[‸«]/.exec(marked)?.index ?? text.length;
  const head = marked.includes("»") ? marked.indexOf("»") - 1 : anchor;
  return tab.evaluate(
    ([insert, selection]) => {
      // This is how CodeMirror itself finds the editor of an element.
      const { view } = document.querySelector(".cm-content").cmTile;
      view.focus();
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert }, selection });
    },
    [text, { anchor, head }],
  );
}

/** Types text, in which `{Enter}` and the like are keys, and `{click Bold}` is a click on a button. */
export async function act(tab, script) {
  for (const [, key, text] of script.matchAll(/\{([^}]+)\}|([^{]+)/g)) {
    if (text) await tab.keyboard.type(text);
    else if (key.startsWith("click ")) await button(tab, key.slice("click ".length)).click();
    else await tab.keyboard.press(key);
  }
}

/** Pastes or drops `{type: data}` and `{name: base64}` pictures where the focus is. */
export function transfer(tab, how, data, pictures = {}) {
  return tab.evaluate(
    ([how, data, pictures]) => {
      const carried = new DataTransfer();
      for (const [type, text] of Object.entries(data)) carried.setData(type, text);
      for (const [name, base64] of Object.entries(pictures))
        carried.items.add(
          new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name, { type: "image/png" }),
        );
      const { x, y, height } = getSelection().getRangeAt(0).getBoundingClientRect();
      const options = { bubbles: true, cancelable: true, clientX: x, clientY: y + height / 2 };
      document.activeElement.dispatchEvent(
        how === "paste"
          ? new ClipboardEvent("paste", { ...options, clipboardData: carried })
          : new DragEvent("drop", { ...options, dataTransfer: carried }),
      );
    },
    [how, data, pictures],
  );
}
