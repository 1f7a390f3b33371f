import { stringify } from "yaml";

/** YAML with each value on one line, and no aliases. */
export function yamlText(value: unknown): string {
  return stringify(value, { lineWidth: 0, blockQuote: false, aliasDuplicateObjects: false });
}
