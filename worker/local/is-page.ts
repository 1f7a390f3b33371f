/** An HTML page of the wiki's own. An attached HTML file is told apart by `Accept-Ranges`, and is never rewritten. */
export function isPage({ headers }: Response): boolean {
  return Boolean(headers.get("Content-Type")?.startsWith("text/html")) && !headers.has("Accept-Ranges");
}
