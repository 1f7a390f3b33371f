import { EditFormDom } from "./editor/form.js";
import { Preview } from "./editor/preview.js";
import { Saver } from "./editor/save.js";
import { setUpTools, useShortcut } from "./editor/tools.js";
import { Uploads } from "./editor/uploads.js";
import { offerCopy, suggestNames } from "./sharing.js";

function enhance(form: EditFormDom): void {
  const uploads = new Uploads(form);
  const preview = new Preview(form, uploads);
  const saver = new Saver(form, uploads);
  setUpTools(form);
  form.moveCursorTo(form.text.value.length);
  preview.start();

  form.element.addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || event.shiftKey) return;
    if (event.key === "s" || event.key === "Enter") form.element.requestSubmit();
    else if (event.target !== form.text || !useShortcut(form, event.key)) return;
    event.preventDefault();
  });
  form.element.addEventListener("submit", (event) => {
    event.preventDefault();
    if (event.submitter?.getAttribute("value") === "preview") preview.open();
    else saver.save();
  });
  addEventListener("beforeunload", (event) => {
    if (saver.hasUnsavedText) event.preventDefault();
  });
}

const element = document.querySelector<HTMLFormElement>("form[data-editor]");
if (element) enhance(new EditFormDom(element));
for (const input of document.querySelectorAll<HTMLInputElement>("input[data-suggest]")) suggestNames(input);
for (const input of document.querySelectorAll<HTMLInputElement>("input[data-copy]")) offerCopy(input);
