// Follows every link of a served wiki, as an anonymous visitor.
import { parse } from "parse5";
import { attributeOf, elementsOf } from "./pages.js";

const textOf = (node) => node.value ?? (node.childNodes ?? []).map(textOf).join("");
const called = (elements, tag) => elements.filter(({ tagName }) => tagName === tag);
const below = (node, tag) => called(elementsOf(node), tag);
export const pathOf = (url) => decodeURIComponent(new URL(url, "http://wiki").pathname);

/** Each page that has Markdown, by its decoded path, with what it shows. */
export async function crawl(server) {
  const pages = new Map();
  const seen = new Set(["/", "/-/pages"]);
  for (const path of seen) {
    const { status, headers, text } = await server.request(path);
    if (headers.location) seen.add(new URL(headers.location, server.url).pathname);
    if (status !== 200 || !headers["content-type"].startsWith("text/html")) continue;
    const elements = elementsOf(parse(text));
    const links = called(elements, "a").map(
      (link) => new URL(attributeOf(link, "href") ?? "", new URL(path, server.url)),
    );
    for (const { origin, pathname, search } of links) {
      const isRoute = pathname.startsWith("/-/") && !pathname.startsWith("/-/pages");
      if (origin === server.origin && !isRoute && !/\.(md|png|jpe?g|gif|svg)$/i.test(pathname))
        seen.add(pathname + (pathname.startsWith("/-/") ? search : ""));
    }
    const source = called(elements, "a").find((link) => attributeOf(link, "type") === "text/markdown");
    const [article] = called(elements, "article");
    if (!source || !article) continue;
    const menu = elements.find((element) => attributeOf(element, "class") === "menu");
    const [first] = article.childNodes.filter(({ tagName }) => tagName);
    pages.set(pathOf(attributeOf(source, "href")).replace(/\.md$/, ""), {
      article,
      title: textOf(called(elements, "h1")[0]).trim(),
      firstHeading: first?.tagName === "h1" ? textOf(first).trim() : undefined,
      pictures: below(article, "img")
        .map((picture) => attributeOf(picture, "src") ?? "")
        .filter((url) => /^\/[^/]/.test(url)),
      menu: menu
        ? below(menu, "a")
            .map((link) => attributeOf(link, "href"))
            .filter((url) => url.startsWith("/"))
            .map(pathOf)
        : [],
    });
  }
  return pages;
}
