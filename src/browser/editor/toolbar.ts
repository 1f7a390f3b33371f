import type { Extension } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { element } from "../dom.js";
import { say } from "./setup.js";
import { activeView, closeCell } from "./tables/grid.js";
import type { Tool } from "./tools.js";

const IS_APPLE = /Mac|iP/.test(navigator.platform);
const KEY_NAMES: Readonly<Record<string, string>> = IS_APPLE ? { Mod: "⌘", Alt: "⌥", Shift: "⇧" } : { Mod: "Ctrl" };

/** One stop for Tab. The arrow keys move among its buttons, and Escape goes back to the text. */
export class Toolbar {
  readonly element = element("div", { className: "writer-tools", role: "toolbar", ariaLabel: say("tools") });
  /** The shortcuts, and what keeps the buttons' states current. For the text and its cells alike. */
  readonly extension: Extension;
  readonly #buttons = new Map<HTMLButtonElement, Tool>();

  constructor(
    groups: readonly (readonly Tool[])[],
    private readonly page: () => EditorView,
  ) {
    for (const tools of groups)
      this.element.appendChild(element("div")).append(...tools.flatMap((tool) => this.#buttonFor(tool) ?? []));
    this.#rove(0);
    // The selection stays where it is, and a phone's keyboard stays open.
    this.element.addEventListener("mousedown", (event) => event.preventDefault());
    this.element.addEventListener("keydown", (event) => this.#navigate(event));
    const shortcuts = groups.flat().flatMap((tool) => (tool.key ? { key: tool.key, run: () => this.#use(tool) } : []));
    this.extension = [
      keymap.of([...shortcuts, { key: "Alt-F10", run: () => this.#focus() }]),
      EditorView.updateListener.of(({ transactions, focusChanged }) => {
        if (transactions.length > 0 || focusChanged) this.#showStates();
      }),
    ];
  }

  #buttonFor(tool: Tool): HTMLButtonElement | undefined {
    const { name, key } = tool;
    if (!name) return undefined;
    const label = say(`tool_${name}`);
    const keys = key?.split("-").map((each) => KEY_NAMES[each] ?? each.charAt(0).toUpperCase() + each.slice(1));
    const button = element("button", {
      type: "button",
      className: `tool-${name}`,
      ariaLabel: label,
      title: keys ? `${label} (${keys.join(IS_APPLE ? "" : "+")})` : label,
      ariaPressed: tool.isOn ? "false" : null,
      onclick: () => this.#use(tool),
    });
    button.dataset.tool = name;
    // No icon says this one by itself.
    if (name === "restrict") button.append(element("span", { textContent: label }));
    this.#buttons.set(button, tool);
    return button;
  }

  #use({ scope, run }: Tool): true {
    const page = this.page();
    if (scope === "text") closeCell();
    const active = activeView(page);
    active.focus();
    if (scope !== "lines" || active === page) run(scope === "history" ? page : active);
    return true;
  }

  #showStates(): void {
    const page = this.page();
    const active = activeView(page);
    for (const [button, { scope, isOn }] of this.#buttons) {
      const isIdle = scope === "lines" && active !== page;
      button.ariaDisabled = isIdle ? "true" : null;
      if (isOn) button.ariaPressed = String(!isIdle && isOn(active.state));
    }
  }

  #focus(): true {
    [...this.#buttons.keys()].find(({ tabIndex }) => tabIndex === 0)?.focus();
    return true;
  }

  #rove(index: number): void {
    for (const [at, button] of [...this.#buttons.keys()].entries()) button.tabIndex = at === index ? 0 : -1;
  }

  #navigate(event: KeyboardEvent): void {
    if (event.key === "Escape") activeView(this.page()).focus();
    const { size } = this.#buttons;
    const at = [...this.#buttons.keys()].indexOf(event.target as HTMLButtonElement);
    const step = document.dir === "rtl" ? -1 : 1;
    const next = { ArrowRight: at + step, ArrowLeft: at - step, Home: 0, End: -1 }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    this.#rove((next + size) % size);
    this.#focus();
  }
}
