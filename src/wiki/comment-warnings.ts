// Hidden text that its author may expect readers to see.
import { quote, type Report } from "../base/diagnostic.js";
import type { FilePath } from "../base/paths.js";
import type { LinkStyle } from "../base/url.js";
import type { Comment } from "../markdown/comments.js";

type Warning = readonly [code: string, cause: string, fix: string];

const MAX_QUOTED = 60;

export function warnOfComments(file: FilePath, comments: readonly Comment[], links: LinkStyle, report: Report): void {
  const firstHtml = comments.find(({ kind }) => kind === "raw-html");
  for (const comment of comments) {
    const warning = comment.kind === "raw-html" && comment !== firstHtml ? undefined : warningOf(comment, links);
    if (warning) report.warn({ file, line: comment.line }, ...warning);
  }
}

function warningOf({ kind, text, lastLine }: Comment, links: LinkStyle): Warning | undefined {
  const opening = quote(/^.[^\n>}]*(?:>|\}+)?/.exec(text.slice(0, MAX_QUOTED))?.[0] ?? "");
  if (lastLine === Infinity) {
    const what = kind === "comment" ? "this comment" : opening;
    return ["open-comment", `${what} is never closed, so nothing after it is published`, "close it"];
  }
  switch (kind) {
    case "condition":
      return [
        "hidden-condition",
        `Gatefold cannot tell whether ${opening} holds, so it publishes none of its branches`,
        "to show a branch to some readers, put it between `::: only hr` and `:::`, with their names; to show it to all, take the condition out",
      ];
    case "program":
      return [
        "hidden-program",
        `Gatefold does not run ${opening}, so its text is not published`,
        "write out what it gives",
      ];
    case "raw-html":
      return [
        "omitted-html",
        "Hugo leaves out the raw HTML of this page, and so does Gatefold",
        "to show it, set `markup.goldmark.renderer.unsafe` to true in Hugo's settings",
      ];
    default:
      if (links !== "github" || !text.startsWith("%%")) return undefined;
      return [
        "obsidian-comment",
        "text between `%%` marks is taken for a comment of Obsidian's, and is not published",
        "to show it, put it in code or write `\\%%`; in a vault, set `links: obsidian`",
      ];
  }
}
