/** GitHub's five kinds of alert, and the kinds of other tools' boxes that look like each. Any other looks like a note. */
export const ALERTS: Readonly<Record<string, readonly string[]>> = {
  note: ["abstract", "summary", "tldr", "info", "todo", "quote", "cite", "details", "secondary"],
  tip: ["hint", "success", "check", "done"],
  important: ["example"],
  warning: ["attention", "question", "help", "faq"],
  caution: ["danger", "error", "bug", "failure", "fail", "missing"],
};

/** The kinds of box that GitHub, Obsidian, MkDocs, Docusaurus and VitePress have built in. All show their text. */
export const PLAIN_BOXES: ReadonlySet<string> = new Set(Object.entries(ALERTS).flat(2));

export function alertLike(kind: string): string {
  return Object.entries(ALERTS).find(([name, others]) => name === kind || others.includes(kind))?.[0] ?? "note";
}
