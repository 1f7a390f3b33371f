import type { Token } from "parse5";

/** How the value of each property that matters is named in a class. Lengths are rounded, so that the classes are few. */
const CLASS_VALUES: readonly [property: RegExp, name: (value: string) => string | number | undefined][] = [
  [/^margin-left$/, (value) => sixthsOfEm(value.replace("-", ""))],
  [/^padding(-left|-right)?$/, (value) => (value.includes(" ") ? undefined : sixthsOfEm(value))],
  [/^border/, (value) => /dashed|double/.exec(value)?.[0] ?? "solid"],
  [/^width$/, (value) => /^(50|100)%$/.exec(value)?.[1]],
  [
    /^(display|position|right|bottom|font-weight|font-style|text-align|math-depth|transform)$/,
    (value) => /^\w+/.exec(value)?.[0],
  ],
];

/**
 * The content security policy allows no `style` attribute. So a colour becomes MathML's own attribute, and any other
 * declaration a class that is named after it, such as `m-padding-left-0`. templates/css/maths.css has their rules.
 */
export function withoutStyle(attributes: readonly Token.Attribute[]): readonly Token.Attribute[] {
  const values = new Map(attributes.map(({ name, value }) => [name, value]));
  const style = values.get("style");
  if (style === undefined) return attributes;
  values.delete("style");
  for (const [, property = "", value = ""] of style.matchAll(/([a-z-]+): ?([^;]+)/g)) {
    if (property === "color" && value !== "undefined") values.set("mathcolor", value);
    const name = CLASS_VALUES.find(([pattern]) => pattern.test(property))?.[1](value);
    if (name !== undefined) values.set("class", `${values.get("class") ?? ""} m-${property}-${name}`.trim());
  }
  return Array.from(values, ([name, value]) => ({ name, value }));
}

/** Up to one em. */
function sixthsOfEm(length: string): number {
  const ems = Number.parseFloat(length) / (length.endsWith("pt") ? 12 : 1);
  return Math.min(6, Math.round(ems * 6));
}
