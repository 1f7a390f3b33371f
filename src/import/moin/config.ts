import { basename, dirname, join } from "node:path";
import { type ConfigFile, readConfigFile } from "../config-file.js";
import type { ImportNote } from "../model.js";
import { literalOf, type PythonLiteral, type PythonStatement, readStatements } from "./python.js";

/** The settings that decide access, and the type of each. */
export const ACCESS_SETTINGS = {
  acl_rights_before: "string",
  acl_rights_default: "string",
  acl_rights_after: "string",
  acl_hierarchic: "boolean",
  acl_rights_valid: "object",
  page_group_regex: "string",
} as const;

/** Code that can set anything, or that decides access itself. */
const UNSAFE_NAME =
  /^(exec|execfile|eval|setattr|locals|globals|vars|__dict__|SecurityPolicy|groups|wikiconfig_local)$/;
/** These two only ever add to a page's rules, or refuse spam. */
const STOCK_POLICY = /^fromMoinMoin\.(security|util)\.(antispam|autoadmin)importSecurityPolicy$/;

/** `computed` names the access settings whose value cannot be known. */
export type MoinConfig = { readonly values: Map<string, PythonLiteral>; readonly computed: Set<string> };

/** Reads the class `Config` and those that it inherits from, in this file and in farmconfig.py. */
export function readMoinConfig(file: ConfigFile | undefined, notes: ImportNote[]): MoinConfig {
  const config: MoinConfig = { values: new Map(), computed: new Set() };
  if (file) readClass(file, "Config", config, notes);
  else {
    const text = "It was not found, so the site's own ACLs are not known. Write them under `moin` in gatefold.yml.";
    notes.push({ topic: "closed", file: "wikiconfig.py", text });
    config.computed.add("acl_rights_default");
  }
  return config;
}

function readClass(file: ConfigFile, name: string, config: MoinConfig, notes: ImportNote[], before = Infinity): void {
  const closeWiki = (line: number, text: string): void =>
    void notes.push({ topic: "closed", file: basename(file.path), line, text });
  const statements = readStatements(file.text) ?? [];
  const classes = classesIn(statements);
  const chosen = classes.findLast(({ head }) => head.tokens[1]?.text === name && head.line < before);
  if (!chosen) {
    config.computed.add("acl_rights_default");
    closeWiki(1, `It has no plain \`class ${name}\`, so the site's own ACLs are not known.`);
    return;
  }
  const { head, body } = chosen;
  const base = /\((.*)\)/.exec(joined(head))?.[1] ?? "";
  const farm = /^(farmconfig\.)?FarmConfig$/.test(base) && readConfigFile(join(dirname(file.path), "farmconfig.py"));
  if (classes.some((each) => each.head.tokens[1]?.text === base && each.head.line < head.line))
    readClass(file, base, config, notes, head.line);
  else if (farm && name !== "FarmConfig") readClass(farm, "FarmConfig", config, notes);
  else if (!/^((MoinMoin\.)?(config\.)?multiconfig\.)?DefaultConfig$|^(object)?$/.test(base))
    closeWiki(head.line, `${name} inherits settings from ${base}, which was not found.`);

  const [own, inClasses] = [new Set(body), new Set(classes.flatMap((each) => each.body))];
  // Statements outside the classes are checked only once for each file.
  for (const statement of statements.filter((each) => own.has(each) || (before === Infinity && !inClasses.has(each)))) {
    const [target, equals, ...rest] = statement.tokens;
    const isPlain = own.has(statement) && statement.indent === body[0]?.indent && equals?.text === "=";
    const value = isPlain ? literalOf(rest) : undefined;
    const type = Object.entries(ACCESS_SETTINGS).find(([key]) => key === target?.text)?.[1];
    if (target && value !== undefined && (type ?? typeof value) === typeof value) {
      config.values.set(target.text, value);
      continue;
    }
    const code = joined(statement);
    if (STOCK_POLICY.test(code)) continue;
    if (/import\*$|^Config=|import.*Config$/.test(code) && !/^from(MoinMoin|farmconfig)/.test(code))
      closeWiki(statement.line, "This line takes settings from somewhere else.");
    for (const { kind, text } of statement.tokens) {
      if (Object.hasOwn(ACCESS_SETTINGS, text) && !config.computed.has(text)) {
        config.computed.add(text);
        closeWiki(statement.line, `${text} is computed. Write its value under \`moin\` in gatefold.yml.`);
      } else if (kind === "name" && UNSAFE_NAME.test(text))
        closeWiki(statement.line, `${text} may change who has access, and was not run.`);
    }
  }
}

/** A statement's code, without its spaces or what its strings hold. */
function joined({ tokens }: PythonStatement): string {
  return tokens.map(({ kind, text }) => (kind === "string" ? '""' : text)).join("");
}

function classesIn(statements: readonly PythonStatement[]): { head: PythonStatement; body: PythonStatement[] }[] {
  const classes: { head: PythonStatement; body: PythonStatement[] }[] = [];
  let body: PythonStatement[] = [];
  for (const statement of statements) {
    if (statement.indent > 0) body.push(statement);
    else {
      body = [];
      if (statement.tokens[0]?.text === "class") classes.push({ head: statement, body });
    }
  }
  return classes;
}
