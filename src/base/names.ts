const ASCII = /^[ -~]*$/;

/** How names of users, groups and settings are compared. */
export function foldName(name: string): string {
  if (ASCII.test(name)) return name.toLowerCase();
  // Final sigma is the one letter whose lower case depends on its neighbours.
  return name.toLowerCase().replaceAll("ς", "σ").normalize("NFC");
}
