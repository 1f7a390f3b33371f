// What programs read about the wiki, each made for the visitor who asks.
import { entryOf } from "../../src/base/collections.js";
import { escapeHtml } from "../../src/base/html.js";
import { isoTime } from "../../src/base/time.js";
import { pageUrl } from "../../src/base/url.js";
import { summariesOf, visibleChanges } from "../catalogue.js";
import type { VisitorContext } from "../context.js";
import { pageOf } from "../lists.js";
import { sendText } from "../respond.js";
import { recentChanges } from "./page-list.js";
import { readsAnything } from "./refusal.js";

const PER_FILE = { sitemap: 2000, llms: 1000, feed: 30 };
const XML = '<?xml version="1.0" encoding="UTF-8"?>\n';
const SITEMAP_NAMESPACE = 'xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"';

/** The wiki's address, with no last slash. */
function addressOf({ site, client }: VisitorContext): string {
  return (site.manifest.site.origin ?? client.origin) + site.basePath;
}

function readableNumbers({ site, viewer }: VisitorContext): number[] {
  const numbers: number[] = [];
  site.manifest.pages.forEach((page, number) => {
    if (site.allows(viewer, page)) numbers.push(number);
  });
  return numbers;
}

/** XML has no way to write most control characters. */
function escapeXml(text: string): string {
  return escapeHtml(text).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");
}

export function sendRobots(context: VisitorContext): Promise<Response> {
  const { basePath } = context.site;
  // An export of a wiki that has no `url` does not know its address.
  const sitemap = addressOf(context) === basePath ? "" : `\nSitemap: ${addressOf(context)}/sitemap.xml`;
  const rules = readsAnything(context)
    ? `Allow: ${basePath}/-/theme/\nDisallow: ${basePath}/-/${sitemap}`
    : `Disallow: ${basePath}/`;
  return sendText(context, "text/plain", `User-agent: *\n${rules}\n`);
}

export async function sendSitemap(context: VisitorContext): Promise<Response> {
  const address = addressOf(context);
  const { rows, pages } = pageOf(context, readableNumbers(context), PER_FILE.sitemap);
  if (pages > 1 && !context.url.searchParams.has("page")) {
    const parts = Array.from(
      { length: pages },
      (_, index) => `<sitemap><loc>${escapeXml(address)}/sitemap.xml?page=${index + 1}</loc></sitemap>\n`,
    );
    return sendText(
      context,
      "application/xml",
      `${XML}<sitemapindex ${SITEMAP_NAMESPACE}>\n${parts.join("")}</sitemapindex>\n`,
    );
  }
  const changes = await visibleChanges(context);
  const urls = rows.map((number) => {
    const time = changes.get(number)?.time;
    const location = escapeXml(pageUrl(address, entryOf(context.site.manifest.pages, number)[0]));
    return `<url><loc>${location}</loc>${time === undefined ? "" : `<lastmod>${isoTime(time)}</lastmod>`}</url>\n`;
  });
  return sendText(context, "application/xml", `${XML}<urlset ${SITEMAP_NAMESPACE}>\n${urls.join("")}</urlset>\n`);
}

export async function sendFeed(context: VisitorContext): Promise<Response> {
  const { site } = context;
  const address = addressOf(context);
  const changes = (await recentChanges(context)).slice(0, PER_FILE.feed);
  const summaries = await summariesOf(
    context,
    changes.map(({ page }) => page),
  );
  const element = (name: string, text: string): string => `<${name}>${escapeXml(text)}</${name}>`;
  const about = (title: string, url: string, time: number): string =>
    `${element("title", title)}${element("id", url)}<link href="${escapeXml(url)}"/>${element("updated", isoTime(time))}`;
  const entries = changes.map(({ page: number, time, author }) => {
    const page = entryOf(site.manifest.pages, number);
    const details = `<author>${element("name", author)}</author>${element("summary", summaries.get(number) ?? "")}`;
    return `<entry>${about(site.titleOf(page), pageUrl(address, page[0]), time)}${details}</entry>\n`;
  });
  const head = `${about(site.manifest.site.title, `${address}/`, changes[0]?.time ?? 0)}<link rel="self" href="${escapeXml(address)}/feed.xml"/>`;
  return sendText(
    context,
    "application/atom+xml",
    `${XML}<feed xmlns="http://www.w3.org/2005/Atom">\n${head}\n${entries.join("")}</feed>\n`,
  );
}

export async function sendLlms(context: VisitorContext): Promise<Response> {
  const { site } = context;
  const address = addressOf(context);
  const plain = (text: string): string => text.replace(/[\\[\]<>*_`]/g, "\\$&").replace(/[\s\p{Cc}]+/gu, " ");
  const { rows, page, pages } = pageOf(context, readableNumbers(context), PER_FILE.llms);
  const summaries = await summariesOf(context, rows);
  const lines = rows.map((number) => {
    const entry = entryOf(site.manifest.pages, number);
    const url = pageUrl(address, entry[0]).replaceAll("(", "%28").replaceAll(")", "%29");
    const summary = summaries.get(number);
    return `- [${plain(site.titleOf(entry))}](${url}.md)${summary ? `: ${plain(summary)}` : ""}\n`;
  });
  if (page < pages) lines.push(`- [${plain(site.say("more"))}](${address}/llms.txt?page=${page + 1})\n`);
  return sendText(
    context,
    "text/plain",
    `# ${plain(site.manifest.site.title)}\n\n## ${plain(site.say("pages"))}\n\n${lines.join("")}`,
  );
}
