import { asAddress, finderOf, namedArguments, type Replacement } from "./directive.js";

/** Those of Hugo's own shortcodes that give an address or a value, and escaped ones. They run in code too. */
export const hugoHelpers = finderOf(
  /\{\{([<%])(?:\s?\/\*((?:(?!\{\{).){1,2000}?)\*\/\s?|\s*(ref|relref|param)\s([^{}]{1,500}?)\/?)([>%])\}\}/gs,
  "anywhere",
  ([opener, escaped, name, rest = "", closer]): Replacement => {
    if (escaped !== undefined) return { kind: "literal", text: `{{${opener}${escaped}${closer}}}` };
    const argument = namedArguments(rest).path ?? rest.trim().replace(/^["'`]|["'`]$/g, "");
    if (name !== "param") return { kind: "text", text: asAddress(argument) };
    return { kind: "value", names: [`page.${argument}`, `page.params.${argument}`, `site.params.${argument}`] };
  },
);
