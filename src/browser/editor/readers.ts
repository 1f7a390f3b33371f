import { one } from "../dom.js";
import { afterPause } from "./after-pause.js";
import type { EditFormDom } from "./form.js";

/** The fields that bear on who will read the page. */
const DECIDING = "[name=name], [name=draft], [name=acl], [name=slash_in_title], .page-settings textarea";

/** Asks the server again who will be able to read the page, whenever that may have changed. */
export function keepReadersCurrent(form: EditFormDom): void {
  const readers = one("[data-readers]", form.element);
  readers.ariaLive = "polite";
  const refresh = afterPause(async () => {
    const page = (await form.post({ do: "preview", readers_only: "" }))?.page;
    const sentence = page?.querySelector("[data-readers]")?.textContent ?? "";
    if (readers.textContent !== sentence) readers.textContent = sentence;
    const [slash, fresh] = [form.element, page].map((root) => root?.querySelector("[data-slash]"));
    if (slash && fresh && slash.hasChildNodes() !== fresh.hasChildNodes()) slash.replaceChildren(...fresh.childNodes);
  });
  form.element.addEventListener("input", ({ target }) => {
    if (target instanceof Element && target.matches(DECIDING)) refresh();
  });
  // The server has not seen text that was restored.
  if (form.isChanged) refresh(0);
}
