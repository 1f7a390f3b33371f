import { element } from "../dom.js";
import type { EditFormDom } from "./form.js";
import { say, setup } from "./setup.js";

/** A list of folders above a new page's name. The name still holds the folder, and each follows the other. */
export function offerFolders(form: EditFormDom): void {
  const name = form.element.querySelector<HTMLInputElement>("[name=name]");
  if (!name || setup.folders.length === 0) return;
  const other = element("option", { textContent: say("folder_other"), hidden: true });
  const list = element("select", { id: "-folder" });
  list.append(
    new Option(say("folder_top"), ""),
    ...setup.folders.map((each) => new Option(each.title, `${each.name}/`)),
    other,
  );
  const field = element("div", { className: "field" });
  field.append(element("label", { htmlFor: list.id, textContent: say("folder_choose") }), list);
  name.parentElement?.before(field);

  // A slash with a space after it is in the title, as in "Pros / cons".
  const typedFolder = (): string => /^.*\/(?! )/.exec(name.value)?.[0] ?? "";
  const follow = (): void => {
    const typed = typedFolder().toLowerCase();
    ([...list.options].find(({ value }) => value.toLowerCase() === typed) ?? other).selected = true;
  };
  follow();
  name.addEventListener("input", (event) => {
    // Tab selects the whole name. A title typed over it must stay in the folder, whose rules decide its readers.
    const isTypedOver = event instanceof InputEvent && (event.inputType.startsWith("insert") || name.value === "");
    const hadFolder = list.value !== "" && !other.selected;
    if (isTypedOver && hadFolder && !name.value.includes("/")) name.value = list.value + name.value;
    follow();
  });
  list.addEventListener("change", () => {
    name.value = list.value + name.value.slice(typedFolder().length);
    name.dispatchEvent(new Event("input", { bubbles: true }));
  });
}
