/** A name that someone chose, fit to show: short, and without characters that hide or turn round the text beside it. */
export function plainName(typed: unknown): string {
  return typeof typed === "string" ? [...typed.replace(/\p{C}/gu, "").trim()].slice(0, 100).join("") : "";
}
