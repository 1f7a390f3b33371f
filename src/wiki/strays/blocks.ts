// Strays among the blocks, tags and elements of other tools.

import { quote } from "../../base/diagnostic.js";
import { didYouMean } from "../../base/suggest.js";
import { PLAIN_BOXES } from "../../markdown/blocks/kinds.js";
import { meaningOf } from "../../markdown/blocks/meanings.js";
import { type Construct, constructsIn, isBox, isHtml, markOfConstruct } from "../../markdown/constructs.js";
import { foldKey } from "../../model/yaml.js";
import { meaningOfConstruct } from "./block-meaning.js";
import { type BodyStray, type StrayContext, USE_A_SECTION } from "./stray.js";

const LIST_IT =
  "to restrict its text, write `::: only hr` with its readers' names; if it hides nothing, add it to `strict.blocks` in gatefold.yml";

/** `lines` are those of a body, perhaps with its code blanked out. */
export function straysInBlocks(lines: readonly string[], { strict, people, generator }: StrayContext): BodyStray[] {
  return constructsIn(lines).flatMap((construct): BodyStray[] => {
    const { name, index } = construct;
    const about = { index, name: { list: "blocks", text: name } as const };
    const [meaning, isListed] = [meaningOfConstruct(construct, people), strict?.blocks.has(foldKey(name))];
    const strays: BodyStray[] = [];
    if (meaning && !(meaning.unlessListed && isListed)) {
      const verb = meaning.kind === "restriction" ? "looks like a restriction" : "may be meant to hide its text";
      const cause = `${quote((lines[index] ?? "").trim())} ${verb}, but all of the page's readers would get that text`;
      strays.push({ ...meaning, ...about, code: "stray-block", cause, fix: USE_A_SECTION });
    }
    const mark = markOfConstruct(construct, generator);
    const isKnown = mark !== undefined && meaningOf(mark, generator) !== undefined;
    // Whoever lists a block in a wiki of their own has seen to it. `init` lists those of another tool's site unseen.
    if (mark && !isKnown && (generator || !isListed)) strays.push(unknownConstruct(construct));
    else if (generator && !mark && isTagOfAnotherTool(construct)) strays.push(shownAsTyped(construct));
    if (strict && !isKnown && needsListing(construct) && !isListed) {
      const cause = `Gatefold does not know the block ${quote(name)}`;
      const fix = didYouMean(name, ["only", ...PLAIN_BOXES, ...strict.blocks], LIST_IT);
      strays.push({ kind: "unlisted", ...about, code: "unlisted-block", cause, fix });
    }
    return strays;
  });
}

function unknownConstruct(construct: Construct): BodyStray {
  const { name, index, isPaired } = construct;
  const [effect, fix] =
    isPaired || isBox(construct)
      ? [
          "any content that it has is now shown without its marks, even if another tool left that out",
          "if nobody should read that content, put it between `<!--` and `-->`; else write it in plain Markdown",
        ]
      : ["it shows nothing", "write what it stands for in plain Markdown, or remove it"];
  const cause = `Gatefold cannot render ${quote(name)}, so ${effect}`;
  return { kind: "advice", index, code: "unknown-construct", cause, fix };
}

/** A site that has moved once may read its earlier tool's tags with a plugin. Jinja's `raw` is read elsewhere. */
function isTagOfAnotherTool({ form, name, opening, isPaired }: Construct): boolean {
  return form === "tag" && isPaired && name !== "raw" && /^\{(%|\{[<%])/.test(opening);
}

function shownAsTyped({ name, index }: Construct): BodyStray {
  const cause = `${quote(name)} is written as in another tool, so its marks are shown as text`;
  const fix = "write it in plain Markdown; if the whole site is that tool's, change `written_for` in gatefold.yml";
  return { kind: "advice", index, code: "unknown-construct", cause, fix };
}

/** An element with no closer is most often a placeholder, as in `<name>`, and so is a word in braces. */
function needsListing(construct: Construct): boolean {
  const { form, name, isPaired } = construct;
  if (isBox(construct)) return !PLAIN_BOXES.has(name.toLowerCase());
  return form === "element" ? isPaired && !isHtml(construct) : form === "tag" || form === "bbcode";
}
