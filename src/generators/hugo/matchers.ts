import type { Field } from "../../model/yaml.js";
import { settingAt } from "../common/settings-file.js";
import type { Kind } from "./content.js";
import { type Dimensions, globSlice } from "./dimensions.js";
import { ENVIRONMENT } from "./settings.js";

/** What Hugo's page matchers ask about. */
export type Target = { readonly kind: Kind; readonly path: string; readonly language: string };

/** The conditions of a cascade's or a permalink's `target`, or of a segment. All must hold. */
export function pageMatcher(conditions: readonly Field[], dimensions: Dimensions): (page: Target) => boolean {
  const conditionOn = (key: string): ((text: string) => boolean) => {
    const field = settingAt(conditions, key);
    return field ? globSlice(field) : () => true;
  };
  const [hasKind, hasPath] = [conditionOn("kind"), conditionOn("path")];
  const languages = dimensions.languagesIn(conditions);
  const isOurs =
    conditionOn("environment")(ENVIRONMENT) && conditionOn("output")("html") && !dimensions.limitIn(conditions);
  return ({ kind, path, language }) =>
    isOurs && hasKind(kind) && hasPath(path) && (languages?.includes(language) ?? true);
}
