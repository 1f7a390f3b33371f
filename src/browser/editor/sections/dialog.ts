import type { EditorView } from "@codemirror/view";
import { foldName } from "../../../base/names.js";
import { all, element } from "../../dom.js";
import { openDialog, textField } from "../dialog.js";
import { say, setup } from "../setup.js";
import { removeSection, renameSection, restrictSelection, sectionAtCursor, sectionsIn } from "./sections.js";

const namesIn = (list: string): string[] => list.split(/[,;、]/).flatMap((name) => name.trim() || []);
const warningLine = (): HTMLElement => element("p", { className: "writer-warning", role: "status" });

/** Asks whom a passage is for. In a section, it changes or removes that. */
export function openRestrictDialog(view: EditorView): void {
  const section = sectionAtCursor(view.state);
  const current = namesIn(section?.names ?? "").map(foldName);
  const choices = element("fieldset");
  choices.append(element("legend", { textContent: say("restrict_who") }));
  const offered = choicesFor(view);
  for (const [value, text] of offered.values()) {
    const label = choices.appendChild(element("label", { className: "check" }));
    label.append(element("input", { type: "checkbox", value, checked: current.includes(foldName(value)) }), text);
  }
  const others = textField(say("restrict_others"), "", say("restrict_others_hint"));
  const [spelling, warning] = [warningLine(), warningLine()];
  const hint = element("p", { className: "hint", textContent: say("restrict_hint") });
  // The dialog still opens, since a writer may put back a section that the page had.
  const limit = say(setup.mayRestrict ? "restrict_final" : "restrict_not_yours");
  const notices = setup.mayLift ? [] : [element("p", { className: "notice", textContent: limit })];
  const chosen = (): string[] => [
    ...all<HTMLInputElement>(":checked", choices).map(({ value }) => value),
    ...namesIn(others.input.value),
  ];
  const dialog = openDialog(view, {
    title: say("tool_restrict"),
    content: [...notices, choices, others.field, spelling, hint, warning],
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
    // Whether such a name exists is not asked, since that may be hidden from this person.
    const unlisted = namesIn(others.input.value).filter((name) => !offered.has(foldName(name)));
    spelling.textContent = unlisted.length === 0 ? "" : say("restrict_not_offered", { names: unlisted.join(", ") });
    warning.textContent = chosen().length === 0 || admitsAuthor(chosen()) ? "" : say("restrict_not_you");
  });
}

/** By folded name: the groups that this person may know of, the names that the text shows them, and their own. */
function choicesFor({ state }: EditorView): Map<string, [name: string, label: string]> {
  const inText = sectionsIn(state).flatMap(({ names }) => namesIn(names));
  const choices = new Map<string, [string, string]>();
  for (const name of [...setup.groups.map((group) => group.name), ...inText]) choices.set(foldName(name), [name, name]);
  if (setup.user !== null) choices.set(foldName(setup.user), [setup.user, say("restrict_me", { name: setup.user })]);
  return choices;
}

function admitsAuthor(names: readonly string[]): boolean {
  const own = setup.groups.flatMap(({ name, isOwn }) => (isOwn ? name : []));
  const admitting = [...own, "everyone", ...(setup.user === null ? [] : [setup.user, "signed-in"])].map(foldName);
  return setup.isSiteAdmin || names.some((name) => admitting.includes(foldName(name)));
}
