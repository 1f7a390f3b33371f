import { type Fill, flag, type Html, html } from "../../base/html.js";
import { WRITING_STRINGS, type WritingSetup } from "../../base/writing-setup.js";
import { routeUrl } from "../../format/routes.js";
import { ELEMENTS } from "../../markdown/allowed-html.js";
import type { FormContext } from "../form-context.js";
import { frontMatterOf } from "../kept-front-matter.js";
import { type NameFields, nameFieldsHtml } from "./name-fields.js";
import { buttons, filesField, summaryField, textArea } from "./parts.js";

const RELEASED_TOOLS = [
  ["heading", "H"],
  ["bold", "B"],
  ["italic", "I"],
  ["link", "[ ]"],
  ["list", "•"],
  ["code", "</>"],
] as const;

/** The name is shown only for a new page. */
export type EditFormState = NameFields & {
  readonly text: string;
  /**
   * The text that the edit began from, for the merge. Null for a new page. A commit or blob id would be shorter, but
   * would reveal changes to hidden text.
   */
  readonly base: string | null;
  /** The URL of the Cancel button. */
  readonly cancel: string;
  readonly mayUpload: boolean;
  /** Problems and conflicts. */
  readonly notices?: Fill;
  readonly preview?: Html;
  /** More fields, for a new page. */
  readonly options?: Fill;
  /** A sentence that says who will be able to read the page. */
  readonly readers?: string;
  readonly groups?: WritingSetup["groups"];
  readonly mayRestrict?: boolean;
  readonly mayLift?: boolean;
  readonly isSiteAdmin?: boolean;
};

/** The form as it works without JavaScript. src/browser/editor/ puts an editor in the place of its text area. */
export function editFormHtml(context: FormContext, state: EditFormState): Html {
  const { say } = context;
  const { text, base, cancel, mayUpload, notices, preview, options, readers } = state;
  const examples = [
    `## ${say("tool_heading")}`,
    `**${say("tool_bold")}**`,
    `- ${say("tool_list")}`,
    `[[${say("page_name")}]]`,
  ];
  const submit = html`<button class="button primary" name="do" value="save">${say(base === null ? "create_page" : "save")}</button>
    <button class="button" name="do" value="preview" formnovalidate>${say("preview")}</button>`;
  return html`<form class="editor writing" method="post" enctype="multipart/form-data" data-editor="${JSON.stringify(setupOf(context, state))}" data-offline="${say("offline")}" data-saving="${say("saving")}">
    <div data-notices tabindex="-1">${notices}</div>
    ${base === null ? nameFieldsHtml(context, state, say("page_name"), say("page_name_hint")) : html`<input type="hidden" name="base" value="${base}">`}
    <p class="readers icon-person" data-readers>${readers}</p>
    <div class="panes">
      <div class="field">
        <div class="pane-title"><label for="-text">${say("page_text")}</label>${releasedToolsHtml(context)}</div>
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

/** Only a wiki's own copy of the first release's editor.js shows these buttons. */
function releasedToolsHtml({ say }: FormContext): Html {
  const tools = RELEASED_TOOLS.map(([tool, sign]) => {
    const label = say(`tool_${tool}`);
    return html`<button type="button" class="button" data-tool="${tool}" title="${label}" aria-label="${label}">${sign}</button>`;
  });
  return html`<div class="tools" hidden>${tools}</div>`;
}

function setupOf(
  context: FormContext,
  { text, base, name, groups, mayRestrict, mayLift, isSiteAdmin }: EditFormState,
): WritingSetup {
  const { manifest, request, say } = context;
  const { basePath, links, generator } = manifest.site;
  return {
    strings: Object.fromEntries(WRITING_STRINGS.map((key) => [key, say(key)])) as WritingSetup["strings"],
    links,
    basePath,
    linksUrl: routeUrl(basePath, "-/links"),
    page: base === null ? null : name,
    frontMatter: frontMatterOf(context, text),
    user: request.caller?.name ?? null,
    groups: groups ?? [],
    mayRestrict: mayRestrict ?? true,
    mayLift: mayLift ?? isSiteAdmin ?? false,
    isSiteAdmin: isSiteAdmin ?? false,
    elements: [...ELEMENTS],
    hasComponents: generator === "docusaurus" || generator === "vitepress",
  };
}
