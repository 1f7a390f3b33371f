import type { Field } from "../../model/yaml.js";
import { settingAt } from "../common/settings-file.js";
import type { Kind } from "./content.js";
import { type Dimensions, globSlice } from "./dimensions.js";
import { ENVIRONMENT } from "./settings.js";

/** What Hugo's page matchers ask about. */
export type Target = { readonly kind: Kind; readonly path: string; readonly language: string };

/** The conditions of a cascade's or a permalink's `target`, or of a segment. All must hold. */
export function pageMatcher(conditions: readonly Field[], dimensions: Dimensions): (page: Target) => boolean {
  const [kind, path, environment, output] = ["kind", "path", "environment", "output"].map((key) => {
    const field = settingAt(conditions, key);
    return field ? globSlice(field) : () => true;
  });
  const languages = dimensions.languagesIn(conditions);
  const isOurs = environment?.(ENVIRONMENT) && output?.("html") && !dimensions.limitIn(conditions);
  return (page) =>
    Boolean(isOurs && kind?.(page.kind) && path?.(page.path)) && (languages?.includes(page.language) ?? true);
}
