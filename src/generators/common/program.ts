// Settings that are a program. What it writes out is read as data, through constants and its own imports. All else is
// a computed value.

import type { ArrayExpression, CallExpression, Node, ObjectExpression } from "@babel/types";
import { memoize } from "../../base/collections.js";
import { type Place, quote, type Report, startOf } from "../../base/diagnostic.js";
import { baseName, type FilePath, filePath, folderOf } from "../../base/paths.js";
import type { Word } from "../../model/fields.js";
import { LIMITS } from "../../model/limits.js";
import type { Source } from "../../model/source.js";
import type { Field, Value } from "../../model/yaml.js";
import {
  type Binding,
  bindingsIn,
  dottedName,
  nameOf,
  type ProgramModule,
  parseModule,
  placeOf,
} from "./program-module.js";
import { afterUses, computed, joined, longestTextIn, MORE_KEYS, memberOf, unreadPartOf } from "./program-values.js";
import {
  computedIn,
  exists,
  fieldsOf,
  literalSetting,
  pathFrom,
  plainText,
  readDataFile,
  settingAt,
  warnOfPrograms,
} from "./settings-file.js";

export const PROGRAM_EXTENSIONS = ["ts", "mts", "cts", "js", "mjs", "cjs"];

type Scope = { readonly module: ProgramModule; readonly bindings: ReadonlyMap<string, Binding> };

/** Whether a file is one that a program's import is followed to. History fetches each such file, so they are few. */
export function isSettingsProgram(file: FilePath): boolean {
  if (!/\.([cm]?[jt]s|json)$/.test(file) || /(^|\/)(node_modules|\.vitepress\/(cache|dist|theme))\//.test(file))
    return false;
  return /(^|\/)\.vitepress\//.test(file) || /^docusaurus\.config\.|^versions\.json$|sidebar/i.test(baseName(file));
}

export class Program {
  /** Its default export. */
  readonly settings: Field;
  readonly #modules: ProgramModule[] = [];
  readonly #parsed = memoize((file: FilePath) => {
    const module = parseModule(this.repository, file, this.report);
    if (module) this.#modules.push(module);
    return module;
  });
  readonly #data = memoize((file: FilePath) => readDataFile(this.repository, file, this.report));
  /** The functions, such as `withMermaid`, that were taken to return the settings that they are given. */
  readonly wrappers: Word[] = [];
  #steps = 0;
  #depth = 0;

  constructor(
    private readonly repository: Source,
    file: FilePath,
    private readonly report: Report,
  ) {
    const at = startOf(file);
    this.settings = { key: baseName(file), at, value: this.#exported(file, "default", at, true) };
    if (this.#steps > LIMITS.yamlValues) {
      report.error(
        at,
        "too-large",
        `this program makes more than ${LIMITS.yamlValues} values`,
        "write them out once each",
      );
    }
  }

  /** A key that says what is published. It is an error if the program may give it any value but the one returned. */
  hidingSetting(map: Field | undefined, key: string): Field | undefined {
    // The settings themselves stand once, so any other such key may reach them, as by `extends` or `Object.assign`.
    const mayBeKey = map === this.settings || unreadPartOf(map);
    const uses = this.#modules.flatMap(({ keys, members }) => (mayBeKey ? [...members, ...keys] : members));
    const field = map?.value.kind === "map" ? settingAt(map, key) : undefined;
    const written = fieldsOf(map?.value).find((each) => each.key === key);
    const other = uses.find(
      ({ text, at }) => text === key && (at.file !== written?.at.file || at.line !== written.at.line),
    );
    if (!other) return literalSetting(field, this.report);
    const cause = `${quote(key)} says what is published, and the program may set it here, which Gatefold cannot follow`;
    this.report.error(other.at, "computed-setting", cause, "write it out once, in the settings themselves");
    return undefined;
  }

  #exported(file: FilePath, name: string, at: Place, isSettings = false): Value {
    if (file.endsWith(".json")) {
      const data = this.#data(file) ?? computed(at);
      return name === "default" || name === "*" ? data : memberOf(data, name, at);
    }
    const module = this.#parsed(file);
    if (!module) return computed(at);
    const scope = { module, bindings: module.bindings };
    const [own, whole] = [module.exports.get(name), module.exports.get("default")];
    if (own) return this.#bound(own, scope, at, isSettings);
    // CommonJS exports one object, whose keys are imported by name.
    return whole && name !== "*" ? memberOf(this.#bound(whole, scope, at), name, at) : computed(at);
  }

  #bound(binding: Binding | undefined, scope: Scope, at: Place, isSettings = false): Value {
    if (!binding || ++this.#steps > LIMITS.yamlValues || this.#depth > 2 * LIMITS.yamlDepth) return computed(at);
    this.#depth++;
    const value =
      binding.type === "import"
        ? this.#imported(binding.from, binding.name, scope, at, isSettings)
        : this.#valueOf(binding, scope, isSettings);
    this.#depth--;
    return value;
  }

  #imported(from: string, name: string, { module }: Scope, at: Place, isSettings = false): Value {
    const path = from.startsWith(".") ? pathFrom(folderOf(module.file), from) : null;
    if (path === null) return computed(at);
    // TypeScript imports `a.ts` as `a.js`.
    const stem = path.replace(/\.[cm]?js$/, "");
    const spellings = [...PROGRAM_EXTENSIONS, "json"].flatMap((end) => [`${stem}.${end}`, `${stem}/index.${end}`]);
    const file = [path, ...spellings.map(filePath)].find(
      (each) => isSettingsProgram(each) && exists(this.repository, each),
    );
    return file ? this.#exported(file, name, at, isSettings) : computed(at);
  }

  /** `isSettings` is whether the value is the program's whole result, which may be a function that returns it. */
  #valueOf(node: Node, scope: Scope, isSettings: boolean): Value {
    const at = placeOf(node, scope.module.file);
    const read = (part: Node): Value => this.#bound(part, scope, at);
    switch (node.type) {
      case "StringLiteral":
      case "NumericLiteral":
      case "BooleanLiteral":
        return { kind: "text", at, text: String(node.value) };
      case "NullLiteral":
        return { kind: "empty", at };
      case "TemplateLiteral": {
        const parts = node.quasis.flatMap(({ value }, index) => {
          const expression = node.expressions[index];
          return [value.cooked, ...(expression ? [plainText({ value: read(expression) })] : [])];
        });
        return joined(parts, at);
      }
      case "BinaryExpression":
        return node.operator === "+"
          ? joined(
              [node.left, node.right].map((side) => plainText({ value: read(side) })),
              at,
            )
          : computed(at);
      case "ArrayExpression":
        return { kind: "list", at, items: this.#items(node, scope, at) };
      case "ObjectExpression":
        return { kind: "map", at, fields: this.#fields(node, scope) };
      case "Identifier":
        return node.name === "undefined"
          ? { kind: "empty", at }
          : afterUses(this.#bound(scope.bindings.get(node.name), scope, at, isSettings), node, scope.module, at);
      case "MemberExpression": {
        const name = nameOf(node.property, node.computed);
        return afterUses(memberOf(read(node.object), name, at), node, scope.module, at);
      }
      case "ConditionalExpression": {
        // So that a part of the site that only some builds have is not taken for one that all have.
        const mayBeOff = [node.consequent, node.alternate].some(
          (each) => each.type === "BooleanLiteral" && !each.value,
        );
        const fallback = longestTextIn([node.consequent, node.alternate]);
        return { kind: "text", at, text: mayBeOff ? "false" : "", computed: true, ...(fallback && { fallback }) };
      }
      case "LogicalExpression": {
        const fallback = longestTextIn([node.right]);
        return { ...computed(at), ...(fallback && { fallback }) };
      }
      case "TSAsExpression":
      case "TSSatisfiesExpression":
      case "TSNonNullExpression":
        return this.#bound(node.expression, scope, at, isSettings);
      case "CallExpression":
        return this.#called(node, scope, at, isSettings);
      default:
        return isSettings ? this.#returned(node, scope, at, true) : computed(at);
    }
  }

  #items({ elements }: ArrayExpression, scope: Scope, at: Place): Value[] {
    return elements.flatMap((element) => {
      if (element?.type !== "SpreadElement") return element ? this.#bound(element, scope, at) : [];
      const spread = this.#bound(element.argument, scope, at);
      return spread.kind === "list" ? spread.items : computed(spread.at);
    });
  }

  #fields({ properties }: ObjectExpression, scope: Scope): Field[] {
    const fields = properties.flatMap((property): readonly Field[] => {
      const at = placeOf(property, scope.module.file);
      const more = [{ key: MORE_KEYS, at, value: computed(at) }];
      if (property.type === "SpreadElement") {
        const spread = this.#bound(property.argument, scope, at);
        return spread.kind === "map" ? spread.fields : more;
      }
      const key = nameOf(property.key, property.computed) ?? plainText({ value: this.#bound(property.key, scope, at) });
      const value = property.type === "ObjectProperty" ? this.#bound(property.value, scope, at) : computed(at);
      return key === undefined ? more : [{ key, at, value }];
    });
    return [...new Map(fields.map((field) => [field.key, field])).values()];
  }

  #called({ callee, arguments: given }: CallExpression, scope: Scope, at: Place, isSettings: boolean): Value {
    const name = dottedName(callee) ?? "";
    const [first, ...rest] = given;
    if (!first) return this.#returned(scope.bindings.get(name), scope, at, isSettings);
    // Such a path starts at the program's folder, as one that is written out does.
    const isOwnFolder = /^(path\.)?(resolve|join)$/.test(name) && dottedName(first) === "__dirname";
    if (isOwnFolder)
      return joined(rest.flatMap((part) => ["/", plainText({ value: this.#bound(part, scope, at) })]).slice(1), at);
    if (rest.length > 0) return computed(at);
    if (name === "require")
      return this.#imported(
        plainText({ value: this.#bound(first, scope, at) }) ?? "",
        "default",
        scope,
        at,
        isSettings,
      );
    if (/^(require\.resolve|define\w*Config\w*)$/.test(name)) return this.#bound(first, scope, at, isSettings);
    if (!isSettings) return computed(at);
    this.wrappers.push({ text: name, at });
    return this.#bound(first, scope, at, true);
  }

  /** What a function returns, if it only declares constants before. */
  #returned(binding: Binding | undefined, scope: Scope, at: Place, isSettings: boolean): Value {
    if (
      binding?.type !== "FunctionDeclaration" &&
      binding?.type !== "FunctionExpression" &&
      binding?.type !== "ArrowFunctionExpression"
    )
      return computed(at);
    const { body, params } = binding;
    const statements = body.type === "BlockStatement" ? body.body : [];
    const last = statements.at(-1);
    const result = body.type === "BlockStatement" ? last?.type === "ReturnStatement" && last.argument : body;
    const isPlain = statements
      .slice(0, -1)
      .every((each) => each.type === "VariableDeclaration" && each.kind === "const");
    if (!result || !isPlain || (params.length > 0 && !isSettings)) return computed(at);
    return this.#bound(
      result,
      { ...scope, bindings: new Map([...scope.bindings, ...bindingsIn(statements)]) },
      at,
      isSettings,
    );
  }
}

/** One warning for the parts of `maps` that could not be read, the functions around the settings, and `plugins`. */
export function warnOfUnread(
  program: Program,
  maps: readonly (Field | undefined)[],
  report: Report,
  plugins: readonly Word[] = [],
): void {
  const unread = maps
    .flatMap((map) => unreadPartOf(map) ?? [])
    .map((at) => ({ text: `${baseName(at.file)}:${at.line}`, at }));
  warnOfPrograms("parts of the settings", [...unread, ...program.wrappers, ...plugins], report);
}

export function warnOfComputedMenu(menu: Value, report: Report): void {
  const at = computedIn(menu);
  if (!at) return;
  const cause = "a program makes this part of the menu, so Gatefold leaves it out";
  report.warn(at, "computed-menu", cause, "write it out; with no menu at all, Gatefold lists the folders");
}
