// Takes the place of src/wiki/moin/timed-match.ts. A worker can run no script, and Cloudflare limits its time itself.
export function matching(pattern: RegExp, names: readonly string[]): string[] {
  return names.filter((name) => pattern.test(name));
}
