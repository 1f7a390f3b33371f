// The theme's writing.js: turns the plain edit form into the editor.

import { EditFormDom } from "./editor/form.js";
import { Preview } from "./editor/preview.js";
import { keepReadersCurrent } from "./editor/readers.js";
import { Saver } from "./editor/save.js";
import { readSetup } from "./editor/setup.js";
import { UnsavedText } from "./editor/unsaved.js";
import { Uploads } from "./editor/uploads.js";
import { openWriter } from "./editor/writer.js";

export async function enhanceForm(): Promise<void> {
  const form = new EditFormDom();
  readSetup(form.element);
  const unsaved = new UnsavedText(form);
  let isFinished = false;
  const finish = (): void => {
    isFinished = true;
    unsaved.forget();
  };
  await unsaved.restore(() => {
    finish();
    location.reload();
  });
  const uploads = new Uploads(form);
  const writer = openWriter(form, uploads, unsaved.frontMatter);
  const preview = new Preview(form, uploads);
  const saver = new Saver(form, uploads, writer, finish);
  unsaved.keepWhileTyping();
  keepReadersCurrent(form);

  form.element.addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.altKey || event.shiftKey) return;
    if (event.key.toLowerCase() !== "s" && event.key !== "Enter") return;
    event.preventDefault();
    form.element.requestSubmit();
  });
  form.element.addEventListener("submit", (event) => {
    event.preventDefault();
    if (event.submitter?.getAttribute("value") === "preview") preview.toggle();
    else saver.save();
  });
  addEventListener("beforeunload", (event) => {
    if (form.isChanged && !isFinished) event.preventDefault();
  });
}
