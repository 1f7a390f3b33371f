// One file of JavaScript or TypeScript, parsed and never run.

import type { Node, Statement } from "@babel/types";
import { parse } from "#parse-program";
import type { Place, Report } from "../../base/diagnostic.js";
import type { FilePath } from "../../base/paths.js";
import type { Word } from "../../model/fields.js";
import { LIMITS } from "../../model/limits.js";
import type { Source } from "../../model/source.js";
import { readText } from "../../model/text.js";

/** What a name stands for: an expression or function of this file, or an export of another. "*" is the whole module. */
export type Binding = Node | { readonly type: "import"; readonly from: string; readonly name: string };

export type ProgramModule = {
  readonly file: FilePath;
  /** The names at its top level that are given a value once. */
  readonly bindings: ReadonlyMap<string, Binding>;
  readonly exports: ReadonlyMap<string, Binding>;
  /** Each key of an object that it writes out, and each that it reaches with a dot. */
  readonly keys: readonly Word[];
  readonly members: readonly Word[];
  /** The names, dotted ones too, that are given another value or more items. */
  readonly changed: ReadonlySet<string>;
  /** The names that a function is given, and may fill. `forEffect` has those of calls whose result is not used. */
  readonly passed: { readonly any: ReadonlySet<string>; readonly forEffect: ReadonlySet<string> };
};

const CHANGING_METHODS = ["push", "unshift", "splice"];
/** These only read what they are given. */
const READING_FUNCTIONS = /^(console|JSON)\./;

export function placeOf(node: Node, file: FilePath): Place {
  return { file, line: node.loc?.start.line ?? 1 };
}

/** The name of a key or member, if it is written out. */
export function nameOf(key: Node, isComputed: boolean): string | undefined {
  if (key.type === "StringLiteral" || key.type === "NumericLiteral") return String(key.value);
  return key.type === "Identifier" && !isComputed ? key.name : undefined;
}

/** Null after an error. */
export function parseModule(repository: Source, file: FilePath, report: Report): ProgramModule | null {
  const text = readText(repository, file, LIMITS.settingsBytes, report);
  if (text === null) return null;
  try {
    const { program } = parse(text, {
      sourceType: "unambiguous",
      allowAwaitOutsideFunction: true,
      attachComment: false,
      plugins: /\.[cm]?ts$/.test(file) ? ["typescript"] : ["jsx"],
    });
    const names = namesIn(program, file);
    const exports = new Map(program.body.flatMap(exportsOf));
    return {
      file,
      bindings: new Map(bindingsIn(program.body).filter(([name]) => !names.changed.has(name))),
      exports,
      ...names,
    };
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number } };
    const cause = `the program does not parse: ${message.replace(/ \(\d+:\d+\)$/, "")}`;
    report.error({ file, line: loc?.line ?? 1 }, "bad-program", cause, "mend it, as its own tool would ask too");
    return null;
  }
}

export function bindingsIn(statements: readonly Statement[]): [string, Binding][] {
  return statements.flatMap((statement): [string, Binding][] => {
    switch (statement.type) {
      case "ExportNamedDeclaration":
        return statement.declaration ? bindingsIn([statement.declaration]) : [];
      case "FunctionDeclaration":
        return statement.id ? [[statement.id.name, statement]] : [];
      case "VariableDeclaration":
        return statement.declarations.flatMap(({ id, init }) =>
          id.type === "Identifier" && init ? [[id.name, init]] : [],
        );
      case "ImportDeclaration":
        return statement.specifiers.map((each) => {
          const whole = each.type === "ImportDefaultSpecifier" ? "default" : "*";
          const name = each.type === "ImportSpecifier" ? (nameOf(each.imported, false) ?? "") : whole;
          return [each.local.name, { type: "import", from: statement.source.value, name }];
        });
      default:
        return [];
    }
  });
}

function exportsOf(statement: Statement): [string, Binding][] {
  if (statement.type === "ExportDefaultDeclaration") return [["default", statement.declaration]];
  if (statement.type === "ExportNamedDeclaration") {
    // By its name, so that one which is changed later is not known.
    const declared = bindingsIn([statement]).map(([name]): [string, Binding] => [
      name,
      { type: "Identifier", name, loc: statement.loc ?? null },
    ]);
    const listed = statement.specifiers.flatMap((each): [string, Binding][] => {
      if (each.type !== "ExportSpecifier") return [];
      const from = statement.source?.value;
      return [
        [nameOf(each.exported, false) ?? "", from ? { type: "import", from, name: each.local.name } : each.local],
      ];
    });
    return [...declared, ...listed];
  }
  if (statement.type !== "ExpressionStatement" || statement.expression.type !== "AssignmentExpression") return [];
  const { left, right } = statement.expression;
  return dottedName(left) === "module.exports" ? [["default", right]] : [];
}

/** "require.resolve" for that expression, and undefined for any but a name or a chain of names. */
export function dottedName(node: Node): string | undefined {
  if (node.type === "Identifier") return node.name;
  if (node.type === "TSAsExpression" || node.type === "TSNonNullExpression") return dottedName(node.expression);
  if (node.type !== "MemberExpression" && node.type !== "OptionalMemberExpression") return undefined;
  const [object, member] = [dottedName(node.object), nameOf(node.property, node.computed)];
  return object && member && `${object}.${member}`;
}

function namesIn(program: Node, file: FilePath): Pick<ProgramModule, "keys" | "members" | "changed" | "passed"> {
  const [keys, members, changed] = [[] as Word[], [] as Word[], new Set<string>()];
  const passed = { any: new Set<string>(), forEffect: new Set<string>() };
  const originals = new Map<string, string>();
  const add = (words: Word[], key: Node, isComputed: boolean): string | undefined => {
    const text = nameOf(key, isComputed);
    if (text !== undefined) words.push({ text, at: placeOf(key, file) });
    return text;
  };
  const change = (target: Node): void => {
    const name = dottedName(target);
    if (name !== undefined) changed.add(name);
  };
  const waiting: Node[] = [program];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if (node.type === "ObjectProperty" || node.type === "ObjectMethod") add(keys, node.key, node.computed);
    else if (node.type === "AssignmentExpression") {
      const { left } = node;
      change(left.type === "MemberExpression" && left.computed ? left.object : left);
    } else if (node.type === "MemberExpression" || node.type === "OptionalMemberExpression") {
      const member = add(members, node.property, node.computed);
      if (CHANGING_METHODS.includes(member ?? "")) change(node.object);
    } else if (node.type === "VariableDeclarator" && node.init) {
      const [alias, original] = [dottedName(node.id), dottedName(node.init)];
      if (alias && original) originals.set(alias, original);
    }
    for (const name of argumentsOf(node)) passed.any.add(name);
    if (node.type === "ExpressionStatement")
      for (const name of argumentsOf(node.expression)) passed.forEffect.add(name);
    for (const child of Object.values(node).flat()) if (typeof child?.type === "string") waiting.push(child);
  }
  // After `const b = a`, what is done to `b` is done to `a`.
  for (const names of [changed, passed.any, passed.forEffect])
    for (const name of names) names.add(originals.get(name) ?? name);
  return { keys, members, changed, passed };
}

/** The names that a call is given. None for anything else. */
function argumentsOf(node: Node): string[] {
  if (node.type === "AwaitExpression") return argumentsOf(node.argument);
  if (node.type !== "CallExpression" && node.type !== "OptionalCallExpression" && node.type !== "NewExpression")
    return [];
  return READING_FUNCTIONS.test(dottedName(node.callee) ?? "")
    ? []
    : node.arguments.flatMap((each) => dottedName(each) ?? []);
}
