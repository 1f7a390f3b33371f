const ASCII = /^[ -~]*$/;

/** How names of users, groups and settings are compared. */
export function foldName(name: string): string {
  if (ASCII.test(name)) return name.toLowerCase();
  // Final sigma is the one letter whose lower case depends on its neighbours.
  return name.toLowerCase().replaceAll("ς", "σ").normalize("NFC");
}

const APOSTROPHES = /['‘’ʼ]/g;

/** How a name in a form is compared. A phone types a curly apostrophe. Rules never compare like this. */
export function foldTypedName(name: string): string {
  return foldName(name).replace(APOSTROPHES, "'");
}

/** A name as it was typed, and then with straight and with curly apostrophes. */
export function spellingsOfTyped(name: string): string[] {
  return [...new Set([name, name.replace(APOSTROPHES, "'"), name.replace(APOSTROPHES, "’")])];
}

/** Finds items by name. The exact spelling comes first, since a dialect may tell `Ana` from `ana`. */
export function finderByName<Item extends { readonly name: string }>(
  items: readonly Item[],
): (name: string) => Item | undefined {
  const byName = new Map<string, Item>();
  for (const item of items) byName.set(foldName(item.name), item);
  for (const item of items) byName.set(item.name, item);
  return (name) => byName.get(name.normalize("NFC")) ?? byName.get(foldName(name));
}

/** The two sides of an address, or of a pattern such as `*@example.com`. Null if the text is neither. */
export function splitEmail(text: string): { local: string; domain: string } | null {
  const [, local, domain] = /^([^\s@]+)@([^\s@*]+)$/.exec(text) ?? [];
  return local === undefined || domain === undefined ? null : { local, domain };
}

export function isEmail(text: string): boolean {
  return splitEmail(text)?.local.includes("*") === false;
}

/** An address, or `*@example.com` for everyone at a domain. */
export function isEmailOrDomain(text: string): boolean {
  return isEmail(text) || splitEmail(text)?.local === "*";
}

/** The pattern for everyone at an address's domain: "*@example.com". */
export function domainPatternOf(email: string): string {
  return `*${email.slice(email.lastIndexOf("@"))}`;
}
