import { element, one } from "./dom.js";

/** Puts the fields of src/editor/html/name-fields.ts to work. The name still holds the folder, and it and the list follow each other. */
export function offerFolders(form: HTMLFormElement): void {
  form.append(element("input", { type: "hidden", name: "asks_about_folder" }));
  const field = form.querySelector<HTMLElement>("[data-folders]");
  if (!field) return;
  field.hidden = false;
  const name = one<HTMLInputElement>("[name=name]", form);
  const list = one<HTMLSelectElement>("select", field);
  const other = one<HTMLOptionElement>("option[hidden]", list);

  // A slash with a space after it is in the title, as in "Pros / cons".
  const typedFolder = (): string => /^.*\/(?! )/.exec(name.value)?.[0] ?? "";
  const follow = (): void => {
    const typed = typedFolder().toLowerCase();
    ([...list.options].find(({ value }) => value.toLowerCase() === typed) ?? other).selected = true;
    if (!other.selected) one("[data-slash]", form).replaceChildren();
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
