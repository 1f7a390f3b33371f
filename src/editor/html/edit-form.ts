import { type Fill, flag, type Html, html } from "../../base/html.js";
import type { FormContext } from "../form-context.js";
import { buttons, filesField, summaryField, textArea, textField } from "./parts.js";

export type EditFormState = {
  readonly text: string;
  /**
   * The text that the edit began from, for the merge. Null for a new page. A commit or blob id would be shorter, but
   * would reveal changes to hidden text.
   */
  readonly base: string | null;
  /** Shown only for a new page. */
  readonly name: string;
  /** The URL of the Cancel button. */
  readonly cancel: string;
  readonly mayUpload: boolean;
  /** Problems and conflicts. */
  readonly notices?: Fill;
  readonly preview?: Html;
  /** More fields, for a new page. */
  readonly options?: Fill;
};

/** The toolbar's buttons, as name and symbol. They stay hidden until the script runs. */
const TOOLS = [
  ["heading", "H"],
  ["bold", "B"],
  ["italic", "I"],
  ["link", "[ ]"],
  ["list", "•"],
  ["code", "</>"],
] as const;

export function editFormHtml(
  context: FormContext,
  { text, base, name, cancel, mayUpload, notices, preview, options }: EditFormState,
): Html {
  const { say } = context;
  const tools = TOOLS.map(
    ([tool, symbol]) =>
      html`<button type="button" class="button" data-tool="${tool}" title="${say(`tool_${tool}`)}" aria-label="${say(`tool_${tool}`)}">${symbol}</button>`,
  );
  const examples = [
    `## ${say("tool_heading")}`,
    `**${say("tool_bold")}**`,
    `- ${say("tool_list")}`,
    `[[${say("page_name")}]]`,
  ];
  const submit = html`<button class="button primary" name="do" value="save">${say(base === null ? "create_page" : "save")}</button>
    <button class="button" name="do" value="preview">${say("preview")}</button>`;
  return html`<form class="editor" method="post" enctype="multipart/form-data" data-editor data-offline="${say("offline")}" data-saving="${say("saving")}">
    <div data-notices tabindex="-1">${notices}</div>
    ${base === null ? textField("name", say("page_name"), name, say("page_name_hint"), flag("required", true)) : html`<input type="hidden" name="base" value="${base}">`}
    <div class="panes">
      <div class="field">
        <div class="pane-title"><label for="-text">${say("page_text")}</label><div class="tools" hidden>${tools}</div></div>
        ${textArea("text", text, html` rows="22" aria-describedby="-text-hint"`)}
        <p class="hint" id="-text-hint">${say("page_text_hint")} ${examples.map((example) => html`<code>${example}</code> `)}</p>
      </div>
      <section class="preview" aria-labelledby="-preview"${flag("hidden", !preview)}>
        <h2 class="pane-title" id="-preview">${say("preview")}</h2>
        <div class="markdown" dir="auto" tabindex="0" data-preview>${preview}</div>
      </section>
    </div>
    ${options}${summaryField(context)}${mayUpload && filesField(context)}${buttons(context, submit, cancel)}
  </form>`;
}
