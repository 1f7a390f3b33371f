import { quote, startOf } from "../../base/diagnostic.js";
import { TOP } from "../../base/paths.js";
import { DIALECTS } from "../../dialects/index.js";
import { type Field, foldKey } from "../../model/yaml.js";
import { fieldOfLine, isKeyLine, isRuleLine } from "./key-lines.js";
import { meaningOfKey } from "./key-meaning.js";
import { strayOfKey } from "./keys.js";
import type { BodyStray, StrayContext } from "./stray.js";

const ALL_DIALECTS = Object.values(DIALECTS);
const FENCE_LIKE = /^\s*([-–—+;=_*~.]{2,}\w*|\S?(\s?-){2,}\s?\S?|[–—{]|<!--|%%)\s*$/;
/** A quick first test, which every line passes that counts outside a block of keys. */
const MAY_BE_RULE = /acl|draft|private|publish|::|<!--|%%/;
const CODE = "misplaced-front-matter";
const MOVE_IT =
  "put it between two lines of three hyphens, `---`, at the very top of the file; if it is an example, put it in a code block";

/** `lines` are those of the body, perhaps with its code blanked out. */
export function misplacedKeys(lines: readonly string[], context: StrayContext): BodyStray[] {
  const strays: BodyStray[] = [];
  // Whether the lines since the top or the last fence have all looked like front matter.
  let inBlock = true;
  lines.forEach((line, index) => {
    const field = (inBlock || MAY_BE_RULE.test(line)) && fieldOfLine(line, startOf(TOP));
    const found = foreignRule(line, context) ?? (field && misplacedKey(field, line, inBlock, context));
    if (found) strays.push({ ...found, index });
    if (line.length < 100 && FENCE_LIKE.test(line)) inBlock = true;
    else if (inBlock) inBlock = /^(\s|-\s|\[.*\]$|$)/.test(line) || isKeyLine(line);
  });
  return strays;
}

function foreignRule(line: string, { dialect }: StrayContext): Omit<BodyStray, "index"> | null {
  // A dialect checks its own lines.
  const other = ALL_DIALECTS.find((each) => each !== dialect && each.ruleLinePattern?.test(line.slice(0, 2000)));
  if (!other) return null;
  const fix = `write ${dialect.example([])} in the front matter; if the line is an example, put it in a code block`;
  const cause = `this is a rule of ${other.title}, and has no effect in a ${dialect.name} wiki`;
  return { kind: "near-miss", code: "foreign-rule", cause, fix };
}

function misplacedKey(
  field: Field & { readonly text: string },
  line: string,
  inBlock: boolean,
  context: StrayContext,
): Omit<BodyStray, "index"> | null {
  const key = foldKey(field.key);
  if (context.ownKeys.has(key)) return null;
  const found = { code: CODE, cause: `${quote(field.key)} has no effect here, outside the front matter`, fix: MOVE_IT };
  // Prose capitalises its words, and makes headings and lists of them: "- Access: by badge".
  const [isLowerCase, isProse] = [field.key === key, /^\s*(#|\*|-\s)/.test(line)];
  const isEmptySetting = field.text === "" && line.includes("=") && !inBlock;
  if (isRuleLine(field) && (inBlock || isLowerCase) && !isEmptySetting && !/^\s*#+\s/.test(line))
    return { ...found, kind: "near-miss" };

  const isMarked = /^[^:]*::|^\s*(<!--|%%)/.test(line);
  const stray = (inBlock && !isProse) || isMarked ? strayOfKey(field, context) : null;
  if (!stray || stray.kind === "hint") return null;
  if (stray.kind === "near-miss" && isLowerCase && inBlock) return { ...found, kind: "near-miss" };
  const meaning = meaningOfKey(field.key, field.value, context.people);
  // "Status: Draft" above a proposal is also how people tell its readers so.
  if (!meaning || (meaning.kind === "doubt" && !(isLowerCase && inBlock))) return null;
  const kind = meaning.kind === "label" && !isLowerCase ? "doubt" : meaning.kind;
  return { ...meaning, ...found, kind, fix: stray.fix.replace(". If", " in the front matter. If") };
}
