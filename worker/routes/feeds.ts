// What programs read about the wiki, each made for the visitor who asks.
import { entryOf } from "../../src/base/collections.js";
import { escapeHtml } from "../../src/base/html.js";
import { isoTime } from "../../src/base/time.js";
import { pageUrl } from "../../src/base/url.js";
import { summariesOf, visibleChanges } from "../catalogue.js";
import type { Visit } from "../context.js";
import { pageOf } from "../lists.js";
import { sendText } from "../respond.js";
import { recentChanges } from "./page-list.js";
import { readsAnything } from "./refusal.js";

const PER_FILE = { sitemap: 2000, llms: 1000, feed: 30 };
const XML = '<?xml version="1.0" encoding="UTF-8"?>\n';
const SITEMAP_NAMESPACE = 'xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"';

/** The wiki's address, with no last slash. */
function addressOf({ site, client }: Visit): string {
  return (site.manifest.site.origin ?? client.origin) + site.basePath;
}

function readableNumbers({ site, viewer }: Visit): number[] {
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

export function sendRobots(visit: Visit): Promise<Response> {
  const { basePath } = visit.site;
  // An export of a wiki that has no `url` does not know its address.
  const sitemap = addressOf(visit) === basePath ? "" : `\nSitemap: ${addressOf(visit)}/sitemap.xml`;
  const rules = readsAnything(visit)
    ? `Allow: ${basePath}/-/theme/\nDisallow: ${basePath}/-/${sitemap}`
    : `Disallow: ${basePath}/`;
  return sendText(visit, "text/plain", `User-agent: *\n${rules}\n`);
}

export async function sendSitemap(visit: Visit): Promise<Response> {
  const address = addressOf(visit);
  const { rows, pages } = pageOf(visit, readableNumbers(visit), PER_FILE.sitemap);
  if (pages > 1 && !visit.url.searchParams.has("page")) {
    const parts = Array.from(
      { length: pages },
      (_, index) => `<sitemap><loc>${escapeXml(address)}/sitemap.xml?page=${index + 1}</loc></sitemap>\n`,
    );
    return sendText(
      visit,
      "application/xml",
      `${XML}<sitemapindex ${SITEMAP_NAMESPACE}>\n${parts.join("")}</sitemapindex>\n`,
    );
  }
  const changes = await visibleChanges(visit);
  const urls = rows.map((number) => {
    const time = changes.get(number)?.time;
    const location = escapeXml(pageUrl(address, entryOf(visit.site.manifest.pages, number)[0]));
    return `<url><loc>${location}</loc>${time === undefined ? "" : `<lastmod>${isoTime(time)}</lastmod>`}</url>\n`;
  });
  return sendText(visit, "application/xml", `${XML}<urlset ${SITEMAP_NAMESPACE}>\n${urls.join("")}</urlset>\n`);
}

export async function sendFeed(visit: Visit): Promise<Response> {
  const { site } = visit;
  const address = addressOf(visit);
  const changes = (await recentChanges(visit)).slice(0, PER_FILE.feed);
  const summaries = await summariesOf(
    visit,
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
    visit,
    "application/atom+xml",
    `${XML}<feed xmlns="http://www.w3.org/2005/Atom">\n${head}\n${entries.join("")}</feed>\n`,
  );
}

export async function sendLlms(visit: Visit): Promise<Response> {
  const { site } = visit;
  const address = addressOf(visit);
  const plain = (text: string): string => text.replace(/[\\[\]<>*_`]/g, "\\$&").replace(/[\s\p{Cc}]+/gu, " ");
  const { rows, page, pages } = pageOf(visit, readableNumbers(visit), PER_FILE.llms);
  const summaries = await summariesOf(visit, rows);
  const lines = rows.map((number) => {
    const entry = entryOf(site.manifest.pages, number);
    const url = pageUrl(address, entry[0]).replaceAll("(", "%28").replaceAll(")", "%29");
    const summary = summaries.get(number);
    return `- [${plain(site.titleOf(entry))}](${url}.md)${summary ? `: ${plain(summary)}` : ""}\n`;
  });
  if (page < pages) lines.push(`- [${plain(site.say("more"))}](${address}/llms.txt?page=${page + 1})\n`);
  return sendText(
    visit,
    "text/plain",
    `# ${plain(site.manifest.site.title)}\n\n## ${plain(site.say("pages"))}\n\n${lines.join("")}`,
  );
}
