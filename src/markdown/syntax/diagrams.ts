import { html } from "../../base/html.js";
import type { Syntax } from "../syntax.js";

/** A `mermaid` fence keeps its source, which a script of the theme draws. */
export const diagrams: Syntax = {
  fences: { mermaid: (code) => html`<pre class="mermaid" tabindex="0">${code}</pre>` },
};
