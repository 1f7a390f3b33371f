// Obsidian hides `90k%%up to 120k%%` and GitHub prints it. Without `links`, only an `.obsidian` folder says which is
// meant, and a clone may lack that folder.
import { lazy } from "../base/collections.js";
import type { Report } from "../base/diagnostic.js";
import { type Comment, stripComments } from "../markdown/comments.js";
import { linesOf } from "../markdown/lines.js";
import type { Passage } from "../markdown/passages.js";
import { readBody } from "../markdown/read-body.js";
import { ignoresVaultFolder } from "./cloned-wiki.js";
import type { WikiOutline } from "./wiki.js";

const CAUSE = "Obsidian hides the text after this `%%`, but here it would be published, since `links` is not set";
const FIX = "in gatefold.yml, write `links: obsidian` to hide it, or `links: github` to show it";

/** As in `100%%`. */
const PERCENT_SIGN = /(?<=\d)%%(?![\p{L}\p{N}])/gu;
/** Mermaid's comments start with `%%` too, and other tools write its diagrams outside a fence. */
const DIAGRAM = /(?:^:{3,} ?|class=["']|\{\{[<%] ?)mermaid\b/m;

export function reportVaultComments(
  { source, settings, pages }: Pick<WikiOutline, "source" | "settings" | "pages">,
  report: Report,
): void {
  if (settings.fields.links || settings.links === "obsidian") return;
  const isVaultsClone = lazy(() => ignoresVaultFolder(source));
  for (const { file, body, bodyLine } of pages.filter(({ body }) => body.includes("%%"))) {
    for (const { line, likelihood } of shownComments(readBody(linesOf(body, bodyLine), settings).passage)) {
      if (likelihood === "plain" || isVaultsClone()) report.error({ file, line }, "vault-comment", CAUSE, FIX);
      else if (likelihood === "doubtful") report.warn({ file, line }, "vault-comment", CAUSE, FIX);
    }
  }
}

type ShownComment = { readonly line: number; readonly likelihood: "plain" | "doubtful" | "unlikely" };

/** What Obsidian would take for comments, in a passage from which the comments of both styles are gone. */
function shownComments({ lines, sections }: Passage): ShownComment[] {
  const { comments } = stripComments(lines, { links: "obsidian", generator: null });
  const textOf = new Map(lines.numbers.map((number, index) => [number, lines.text[index] ?? ""]));
  const hasDiagram = DIAGRAM.test(lines.text.join("\n"));
  const judge = ({ line, lastLine }: Comment): ShownComment["likelihood"] | null => {
    const [first = "", last = ""] = [textOf.get(line), textOf.get(lastLine)];
    if (!`${first}\n${last}`.replace(PERCENT_SIGN, "").includes("%%")) return "unlikely";
    if (lastLine !== Infinity) return "plain";
    if (hasDiagram) return null;
    return /^[\s>]*%%(\s|$)/.test(first) ? "plain" : "doubtful";
  };
  const own = comments.flatMap((comment) => {
    const likelihood = judge(comment);
    return likelihood ? [{ line: comment.line, likelihood }] : [];
  });
  return [...own, ...sections.flatMap(shownComments)];
}
