import { basename } from "node:path";
import type { ConfigFile } from "../config-file.js";
import type { ImportNote } from "../model.js";

/** Keys are joined with dots: `{Site}{CharSet}` is "Site.CharSet". */
type TwikiConfig = { readonly values: ReadonlyMap<string, string>; readonly isFoswiki: boolean };

const PIECE =
  /#.*|^=[a-z][\s\S]*?(?:^=cut.*|(?![\s\S]))|'(?:\\[\s\S]|[^\\'])*'|"(?:\\[\s\S]|[^\\"])*"|[^#'";\n]+|[\s\S]/gm;
const ASSIGNMENT = /^\$(?:(TWiki|Foswiki)::)?cfg((?:\s*\{\s*['"]?[\w.:-]+['"]?\s*\})+)\s*([.|/]*=)\s*([\s\S]*)$/;
const DECIDES_ACCESS =
  /^(SuperAdminGroup|UsersWebName|DefaultUser(WikiName|Login)|AuthScripts|LoginManager|UserMappingManager|WebPrefsTopicName|AccessControl.*|Access\..*)$/;

/** Settings of which Gatefold supports only some values, and the note for any other. */
const SUPPORTED: readonly (readonly [key: RegExp, value: RegExp, problem: string])[] = [
  [/^UsersWebName$/, /^Main$/, "Groups are read from Main/ only. Move them there, and correct the names in the rules"],
  [/^UserMappingManager$/, /::(TWiki|Topic)UserMapping$/, "Groups come from outside the wiki. Write them in Main/"],
  [/^AccessControl$/, /::TopicACLAccess$/, "Access is decided by other code than the usual"],
  [/^Access\./, /^$/, "This rule holds for the whole site. Write it into the pages that it names"],
  [/^SuperAdminGroup$/, /^[^\s,]+$/, "This is not one name"],
];

/** Reads LocalSite.cfg, which is Perl, as data: plain assignments count, and anything else closes the wiki. */
export function readTwikiConfig(file: ConfigFile | undefined, notes: ImportNote[]): TwikiConfig {
  const values = new Map<string, string>();
  const closeWiki = (text: string, line?: number): void =>
    void notes.push({ topic: "closed", file: basename(file?.path ?? "LocalSite.cfg"), text, ...(line && { line }) });
  if (!file) {
    closeWiki(
      "It was not found, so the admins' group and who must sign in are not known. Check `twiki` in gatefold.yml.",
    );
    return { values, isFoswiki: false };
  }
  let isFoswiki = false;
  for (const { code, line } of statementsOf(file.text)) {
    const [, engine, path, operator, expression = ""] = ASSIGNMENT.exec(code) ?? [];
    if (path === undefined) {
      if (!/^(1|use (strict|warnings|utf8)|__END__)$/.test(code)) closeWiki("This is code, and was not run.", line);
      continue;
    }
    isFoswiki ||= engine === "Foswiki";
    const key = (path.match(/[\w.:-]+/g) ?? []).join(".");
    const value = operator === "=" ? literalOf(expression) : undefined;
    const [, , problem] = SUPPORTED.find(([name, form]) => name.test(key) && !form.test(value ?? "")) ?? [];
    if (value === undefined && (DECIDES_ACCESS.test(key) || key === "Access")) closeWiki(`${key} is computed.`, line);
    else if (problem) closeWiki(`${key}: ${problem}.`, line);
    else if (value !== undefined) values.set(key, value);
  }
  if (values.size === 0) closeWiki("It holds no setting that could be read.");
  return { values, isFoswiki };
}

function statementsOf(text: string): { code: string; line: number }[] {
  const statements: { code: string; line: number }[] = [];
  let [code, start, line] = ["", 1, 1];
  for (const [piece] of text.matchAll(PIECE)) {
    if (code === "") start = line;
    if (piece === ";") {
      if (code !== "") statements.push({ code: code.trimEnd(), line: start });
      code = "";
    } else if (!/^(#|=[a-z])/.test(piece)) code += code === "" ? piece.trimStart() : piece;
    line += piece.split("\n").length - 1;
  }
  return code === "" ? statements : [...statements, { code: code.trimEnd(), line: start }];
}

function literalOf(expression: string): string | undefined {
  if (/^\d+$/.test(expression)) return expression;
  if (/^(undef|\{\s*\})$/.test(expression)) return "";
  const [, single, double] = /^(?:'((?:\\.|[^\\'])*)'|"((?:\\.|[^\\"$@])*)")$/s.exec(expression) ?? [];
  const text = single?.replace(/\\([\\'])/g, "$1") ?? double?.replace(/\\(.)/gs, "$1");
  // The engine expands other settings inside any string.
  return text?.includes("::cfg{") ? undefined : text;
}
