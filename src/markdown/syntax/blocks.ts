import { html } from "../../base/html.js";
import { readCodeTab } from "../blocks/code-tabs.js";
import { installMarkRules } from "../blocks/mark-rules.js";
import { readMarkdownFences } from "../blocks/markdown-fences.js";
import { formsOf } from "../blocks/marks.js";
import { nestBlocks } from "../blocks/nesting.js";
import { readTagsInText } from "../blocks/tags-in-text.js";
import { readCodeBlock, readPluginCall } from "../blocks/verbatim.js";
import type { Syntax } from "../syntax.js";

/** Other tools' boxes, tabs and tags, in each of their spellings. The folder blocks/ does the work. */
export const blocks: Syntax = {
  install(markdown, options) {
    const { generator } = options;
    const { block, core } = markdown;
    installMarkRules(markdown, formsOf(generator), generator !== "docusaurus");
    block.ruler.before("mark", "code_between_marks", (state, start, end) =>
      readCodeBlock(state, start, end, generator),
    );
    if (generator === "docusaurus" || generator === "mdbook") readMarkdownFences(markdown);
    if (generator === "hugo") block.ruler.before("mark", "code_tab", readCodeTab);
    if (generator === "mkdocs") block.ruler.before("mark", "plugin_call", readPluginCall);
    core.ruler.before("inline", "blocks", (state) => {
      readTagsInText(state, generator);
      nestBlocks(state, options);
    });
  },
  tokens: { caption: ({ content }) => html`<figcaption>${content}</figcaption>\n` },
};
