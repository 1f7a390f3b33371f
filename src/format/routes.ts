// The addresses that the worker answers itself. No page or attachment can be served at one.

/** Files at the top that the worker makes for each visitor. */
export const GENERATED_FILES = ["robots.txt", "sitemap.xml", "feed.xml", "llms.txt"] as const;

export function isGeneratedFile(path: string): boolean {
  return (GENERATED_FILES as readonly string[]).includes(path);
}

/** `/-` and all below it. */
export function isUnderOwnPrefix(path: string): boolean {
  return path === "-" || path.startsWith("-/");
}
