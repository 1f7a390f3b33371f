import { type Field, foldKey } from "../../model/yaml.js";

/** Maps are merged key by key. Anything else is replaced, lists too. */
export function laidOver(base: readonly Field[], over: readonly Field[]): Field[] {
  const byKey = new Map<string, Field>();
  for (const field of [...base, ...over]) {
    const [under, { value }] = [byKey.get(foldKey(field.key))?.value, field];
    const bothMaps = under?.kind === "map" && value.kind === "map";
    byKey.set(
      foldKey(field.key),
      bothMaps ? { ...field, value: { ...value, fields: laidOver(under.fields, value.fields) } } : field,
    );
  }
  return [...byKey.values()];
}
