import { finderOf } from "./directive.js";

export const reusedContent = finderOf(
  /\{%\s*include\s+["']([^"'\n]{1,500})["']\s*%\}/g,
  "outside-code",
  ([path = ""]) => ({
    kind: "include",
    path,
    base: path.startsWith("/") ? "pages" : "file",
    isDocument: true,
  }),
);

export const expressions = finderOf(
  /<code class="expression">((?:space|page)\.vars\.[\w-]+)<\/code>/g,
  "outside-code",
  ([name = ""]) => ({ kind: "value", names: [name] }),
);
