// A set of tabs is a form of radio buttons, and then a panel for each, which the theme's CSS shows by its position. The form
// keeps the buttons apart from those of other sets. So tabs need no script, and no id or number that a hidden passage could
// change or an included one repeat.
import type { StateCore, Token } from "markdown-it";
import { flag, html } from "../../base/html.js";
import type { Meaning } from "../blocks/meanings.js";
import { type Block, blockOf } from "../blocks/nesting.js";
import { blockToken } from "../blocks/tokens.js";
import type { Syntax } from "../syntax.js";
import { plainText } from "../writer.js";
import { fenceOptionsOf } from "./fence-options.js";

/** The CSS has a rule for each position. Further tabs start a set of their own. */
const MAX_TABS = 20;

/** The `meta` of a `tab_labels` token. */
type Labels = { readonly labels: string[]; shown: number };
/** A block that is open, and the set that its last children form, if they are tabs. */
type Parent = { readonly meaning?: Meaning; set?: Labels };

export const tabs: Syntax = {
  install: (markdown) => markdown.core.ruler.before("inline", "tabs", groupTabs),
  tokens: {
    tab_labels({ meta }, { holes }) {
      const { labels, shown } = meta as Labels;
      const buttons = labels.map(
        (label, index) =>
          html`<label><input type="radio" name="tab"${flag("checked", index === shown)}>${label}</label> `,
      );
      return holes.element(html`<form class="tab-labels" method="dialog">${buttons}</form>\n`);
    },
    // On paper every panel is shown, under its label. As an attribute, the label is not searched twice.
    tab_title: ({ content }, { holes }) => holes.element(html`<div class="tab-title" data-label="${content}"></div>\n`),
  },
};

/** A form cannot hold a form. Inside one, each set's buttons get a name of their own instead, and belong to no form. */
export function withoutTabForms(markup: string): string {
  let count = 0;
  return markup.replace(/<form class="tab-labels" method="dialog">(.*?)<\/form>/gs, (_, buttons: string) => {
    // No element has this id.
    const renamed = buttons.replaceAll(' name="tab"', ` name="tab-${count++}" form="-none"`);
    return `<div class="tab-labels">${renamed}</div>`;
  });
}

/** Tabs that follow each other form a set. */
function groupTabs(state: StateCore): void {
  if (!state.tokens.some(blockOf)) return;
  const output: Token[] = [];
  const parents: Parent[] = [{}];
  for (const token of withFencesAsTabs(state)) {
    const parent = parents.at(-1) ?? {};
    const meaning = blockOf(token)?.meaning;
    const tab = token.nesting === 1 && meaning?.is === "tab" ? meaning : undefined;
    if (parent.set && (!tab || tab.startsSet || parent.set.labels.length === MAX_TABS)) {
      output.push(blockToken(state, "tabs_close", "div", -1));
      parent.set = undefined;
    }
    if (tab && !parent.set) {
      parent.set = { labels: [], shown: 0 };
      const labels = Object.assign(blockToken(state, "tab_labels", "", 0), { meta: parent.set });
      output.push(blockToken(state, "tabs_open", "div", 1, "tab-set"), labels);
    }
    output.push(token);
    if (tab && parent.set) {
      const position = parent.set.labels.length;
      const listed =
        parent.meaning?.is === "tabs" ? parent.meaning.labels?.get(tab.key ?? String(position)) : undefined;
      const typed = tab.label || listed || tab.key || "";
      const content = plainText(state.md.parseInline(typed, {})[0]).trim() || String(position + 1);
      parent.set.labels.push(content);
      if (tab.isFirstShown) parent.set.shown = position;
      output.push(Object.assign(blockToken(state, "tab_title", "", 0), { content }));
    }
    if (token.nesting === 1) parents.push({ meaning });
    else if (token.nesting === -1) parents.pop();
  }
  if (parents[0]?.set) output.push(blockToken(state, "tabs_close", "div", -1));
  state.tokens = output;
}

/** In a group of code, each fence is a tab, and its title or else its language is the label. */
function withFencesAsTabs(state: StateCore): Token[] {
  const around: (Meaning | undefined)[] = [];
  return state.tokens.flatMap((token) => {
    if (token.nesting === 1) around.push(blockOf(token)?.meaning);
    else if (token.nesting === -1) around.pop();
    const group = around.at(-1);
    if (token.type !== "fence" || group?.is !== "tabs" || !group.ofCode) return [token];
    const { title, language } = fenceOptionsOf(token.info);
    const label = (title ?? language).replace(/[^\w\s]|_/g, (sign) => (sign < "\x7f" ? `\\${sign}` : sign));
    const meta: Block = { meaning: { is: "tab", label }, form: "colons", column: 0, closerLine: token.map?.[0] };
    const [open, close] = [
      blockToken(state, "block_open", "div", 1, "tab"),
      blockToken(state, "block_close", "div", -1),
    ];
    token.meta = { ...token.meta, isLabelled: true };
    return [Object.assign(open, { meta }), token, Object.assign(close, { meta })];
  });
}
