import { escapeHtml } from "../../src/base/html.js";
import { isoTime } from "../../src/base/time.js";
import { pageUrl } from "../../src/base/url.js";
import { routeUrl } from "../../src/format/routes.js";
import type { RouteContext } from "../context.js";
import { paginate } from "../html/lists.js";
import { sendText } from "../respond.js";

const PER_FILE = { sitemap: 2000, llms: 1000, feed: 30 };
const XML = '<?xml version="1.0" encoding="UTF-8"?>\n';
const SITEMAP_NAMESPACE = 'xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"';

/** The wiki's address, with no last slash. */
function addressOf({ site, client }: RouteContext): string {
  return (site.settings.origin ?? client.origin) + site.basePath;
}

/** XML has no way to write most control characters. */
function escapeXml(text: string): string {
  return escapeHtml(text).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");
}

export function sendRobots(context: RouteContext): Promise<Response> {
  const { basePath } = context.site;
  // An export of a wiki that has no `url` does not know its address.
  const sitemap = addressOf(context) === basePath ? "" : `\nSitemap: ${addressOf(context)}/sitemap.xml`;
  const rules = context.visible.hasPages
    ? `Allow: ${routeUrl(basePath, "-/theme/*")}\nDisallow: ${basePath}/-/${sitemap}`
    : `Disallow: ${basePath}/`;
  return sendText(context, "text/plain", `User-agent: *\n${rules}\n`);
}

export async function sendSitemap(context: RouteContext): Promise<Response> {
  const address = addressOf(context);
  const { rows, pages } = paginate(context, context.visible.pages(), PER_FILE.sitemap);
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
  const edits = await context.visible.lastEdits();
  const urls = rows.map((page) => {
    const time = edits.timeOf(page);
    const location = escapeXml(pageUrl(address, page.name));
    return `<url><loc>${location}</loc>${time === undefined ? "" : `<lastmod>${isoTime(time)}</lastmod>`}</url>\n`;
  });
  return sendText(context, "application/xml", `${XML}<urlset ${SITEMAP_NAMESPACE}>\n${urls.join("")}</urlset>\n`);
}

export async function sendFeed(context: RouteContext): Promise<Response> {
  const { site, visible } = context;
  const address = addressOf(context);
  const edits = (await visible.lastEdits()).newestFirst().slice(0, PER_FILE.feed);
  const summaryOf = await visible.summariesOf(edits.map(({ page }) => page));
  const element = (name: string, text: string): string => `<${name}>${escapeXml(text)}</${name}>`;
  const about = (title: string, url: string, time: number): string =>
    `${element("title", title)}${element("id", url)}<link href="${escapeXml(url)}"/>${element("updated", isoTime(time))}`;
  const entries = edits.map(({ page, time, author }) => {
    const details = `<author>${element("name", author)}</author>${element("summary", summaryOf(page))}`;
    return `<entry>${about(page.title, pageUrl(address, page.name), time)}${details}</entry>\n`;
  });
  const head = `${about(site.settings.title, `${address}/`, edits[0]?.time ?? 0)}<link rel="self" href="${escapeXml(address)}/feed.xml"/>`;
  return sendText(
    context,
    "application/atom+xml",
    `${XML}<feed xmlns="http://www.w3.org/2005/Atom">\n${head}\n${entries.join("")}</feed>\n`,
  );
}

export async function sendLlms(context: RouteContext): Promise<Response> {
  const { site, visible } = context;
  const address = addressOf(context);
  const plain = (text: string): string => text.replace(/[\\[\]<>*_`]/g, "\\$&").replace(/[\s\p{Cc}]+/gu, " ");
  const { rows, page, pages } = paginate(context, visible.pages(), PER_FILE.llms);
  const summaryOf = await visible.summariesOf(rows);
  const lines = rows.map((row) => {
    const url = pageUrl(address, row.name).replaceAll("(", "%28").replaceAll(")", "%29");
    const summary = summaryOf(row);
    return `- [${plain(row.title)}](${url}.md)${summary ? `: ${plain(summary)}` : ""}\n`;
  });
  if (page < pages) lines.push(`- [${plain(site.say("more"))}](${address}/llms.txt?page=${page + 1})\n`);
  return sendText(
    context,
    "text/plain",
    `# ${plain(site.settings.title)}\n\n## ${plain(site.say("pages"))}\n\n${lines.join("")}`,
  );
}
