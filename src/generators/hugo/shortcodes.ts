// A site's own shortcode may be made to keep its body from readers. Its template is searched, and never run.

import { Report } from "../../base/diagnostic.js";
import { type FilePath, inFolder } from "../../base/paths.js";
import type { MarkupSettings } from "../../markdown/hiding/index.js";
import { LIMITS } from "../../model/limits.js";
import { listOrNone } from "../../model/mount.js";
import type { Source } from "../../model/source.js";
import { readText } from "../../model/text.js";
import { filesBelow } from "../common/site-files.js";

const FOLDERS = ["layouts/shortcodes", "layouts/_shortcodes"];
const BODY = /\.Inner/;
/** What differs between a writer's preview and the published site, or between two sites or pages made from the same text. */
const ABOUT_BUILD = /\bfalse\b|hugo\.(Is|Environment)|\.(IsServer|BuildDrafts)|getenv|(site|page)\.Params?\b/i;

export function isShortcodeFile(file: FilePath): boolean {
  return /(^|\/)layouts\/_?shortcodes\/./.test(file);
}

/** Those of the site and of the themes that it holds. */
export function hidingShortcodesOf(repository: Source, top: FilePath): MarkupSettings["shortcodes"] {
  const themes = listOrNone(repository, inFolder(top, "themes")).map(({ name }) => inFolder(top, `themes/${name}`));
  const folders = [...themes, top].flatMap((root) => FOLDERS.map((folder) => inFolder(root, folder)));
  const kinds = new Map(
    folders.flatMap((folder) =>
      filesBelow(repository, folder).flatMap((file) => {
        const template = readText(repository, file, LIMITS.pageBytes, new Report());
        const name = file.slice(folder.length + 1).replace(/\.[^/]*$/, "");
        return template ? [[name.toLowerCase(), kindOf(template)] as const] : [];
      }),
    ),
  );
  return Object.fromEntries([...kinds].flatMap(([name, kind]) => (kind ? [[name, kind]] : [])));
}

/** Undefined if it prints its body in every build, or takes none. */
function kindOf(template: string): "comment" | "condition" | undefined {
  if (!BODY.test(template)) return undefined;
  const live = template.replace(/\{\{-?\s*\/\*.*?(?:\*\/|$)|<!--.*?(?:-->|$)/gs, "");
  const holders = new Set<string>();
  const open: { isAboutBuild: boolean; dotIsBody: boolean }[] = [];
  let isConditional = false;
  for (const [, action = ""] of live.matchAll(/\{\{-?\s*(?!\s)((?:(?!\{\{|\}\}).)*)\}\}/gs)) {
    const [, keyword, variable] = /^(?:(if|with|range|define|block|else|end)\b|(\$\w*)\s*:?=)/.exec(action) ?? [];
    const hasBody =
      BODY.test(action) ||
      (action.match(/\$\w+/g) ?? []).some((name) => holders.has(name)) ||
      (open.some(({ dotIsBody }) => dotIsBody) && /(^|[\s(])\.([\s)|-]|$)/.test(action));
    if (keyword === "end") open.pop();
    else if (keyword === "else") continue;
    else if (keyword) open.push({ isAboutBuild: ABOUT_BUILD.test(action), dotIsBody: hasBody && keyword !== "if" });
    else if (hasBody && variable) holders.add(variable);
    else if (hasBody && !open.some(({ isAboutBuild }) => isAboutBuild)) return undefined;
    else isConditional ||= hasBody;
  }
  return isConditional ? "condition" : "comment";
}
