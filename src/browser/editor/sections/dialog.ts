import type { EditorView } from "@codemirror/view";
import { foldName } from "../../../base/names.js";
import { all, element } from "../../dom.js";
import { openDialog, textField } from "../dialog.js";
import { say, setup } from "../setup.js";
import { removeSection, renameSection, restrictSelection, sectionAtCursor, sectionsIn } from "./sections.js";

const namesIn = (list: string): string[] => list.split(/[,;、]/).flatMap((name) => name.trim() || []);

/** Asks whom a passage is for. In a section, it changes or removes that. */
export function openRestrictDialog(view: EditorView): void {
  const section = sectionAtCursor(view.state);
  const current = namesIn(section?.names ?? "").map(foldName);
  const choices = element("fieldset");
  choices.append(element("legend", { textContent: say("restrict_who") }));
  for (const [value, text] of choicesFor(view)) {
    const label = choices.appendChild(element("label", { className: "check" }));
    label.append(element("input", { type: "checkbox", value, checked: current.includes(foldName(value)) }), text);
  }
  const others = textField(say("restrict_others"), "", say("restrict_others_hint"));
  const warning = element("p", { className: "writer-warning", role: "status" });
  const hint = element("p", { className: "hint", textContent: say("restrict_hint") });
  // The dialog still opens, since a writer may put back a section that the page had.
  const limit = setup.mayRestrict
    ? []
    : [element("p", { className: "notice", textContent: say("restrict_not_yours") })];
  const chosen = (): string[] => [
    ...all<HTMLInputElement>(":checked", choices).map(({ value }) => value),
    ...namesIn(others.input.value),
  ];
  const dialog = openDialog(view, {
    title: say("tool_restrict"),
    content: [...limit, choices, others.field, hint, warning],
    submit: say("restrict_apply"),
    remove: section && { label: say("restrict_remove"), run: () => removeSection(view, section) },
    onSubmit() {
      const names = chosen().join(", ");
      if (names === "") warning.textContent = say("restrict_choose");
      else if (section) renameSection(view, section, names);
      else restrictSelection(view, names);
      return names !== "";
    },
  });
  dialog.addEventListener("input", () => {
    warning.textContent = chosen().length === 0 || admitsAuthor(chosen()) ? "" : say("restrict_not_you");
  });
}

/** Each name with its label: the groups that this person may know of, the names that the text shows them, and their own. */
function choicesFor({ state }: EditorView): [name: string, label: string][] {
  const inText = sectionsIn(state).flatMap(({ names }) => namesIn(names));
  const choices = new Map<string, [string, string]>();
  for (const name of [...setup.groups.map((group) => group.name), ...inText]) choices.set(foldName(name), [name, name]);
  if (setup.user !== null) choices.set(foldName(setup.user), [setup.user, say("restrict_me", { name: setup.user })]);
  return [...choices.values()];
}

function admitsAuthor(names: readonly string[]): boolean {
  const own = setup.groups.flatMap(({ name, isOwn }) => (isOwn ? name : []));
  const admitting = [...own, "everyone", ...(setup.user === null ? [] : [setup.user, "signed-in"])].map(foldName);
  return setup.isSiteAdmin || names.some((name) => admitting.includes(foldName(name)));
}
