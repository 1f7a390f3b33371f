// What dates cost a page view: the same wiki with and without 1,000 of them, served side by side.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { copyFolder, writeFiles } from "../test/support/files.js";
import { cookiesOf, wrk } from "./load.js";
import { inTurns, report, times } from "./measure.js";
import { withServer } from "./served.js";

const EACH_KIND = 250;
/** Two runs of one server differ by about this much. */
const NOISE = 0.05;

/** Gives dates to users, members, entries of ACLs and pages. Each has a moment of its own, and all are in force. */
function withDates(input, restricted) {
  const folder = copyFolder(input);
  let count = 0;
  const end = () => new Date(Date.UTC(2100, 0, ++count)).toISOString().slice(0, 10);
  const edit = (file, pattern, write, most = 1) => {
    let left = most;
    const text = readFileSync(join(folder, file), "utf8");
    writeFiles({ [file]: text.replace(pattern, (found) => (left-- > 0 ? write(found) : found)) }, folder);
  };
  const entry = (name) => `{name: ${name}, from: 2020-01-01, until: ${end()}}`;
  edit("_users.yml", /\}$/gm, () => `, until: ${end()}}`, EACH_KIND);
  edit("_groups/auditors.yml", /user\d+/g, entry, 100);
  for (let group = 0; group < 50; group++) edit(`_groups/group${group}.yml`, /auditors|user\d+/g, entry, 3);
  for (const { file } of restricted.slice(0, EACH_KIND)) edit(file, /group\d+/, entry);
  for (const { file } of restricted.slice(EACH_KIND, 2 * EACH_KIND)) {
    edit(file, /^acl:/m, (key) => `publish_at: 2020-01-01\nunpublish_at: ${end()}\n${key}`);
  }
  if (count !== 4 * EACH_KIND) throw new Error(`the wiki has ${count} timed entries`);
  return folder;
}

async function compare(what, servers, visitsOf) {
  const rateOf = (server) => async () => {
    const { rate, refused } = await wrk(server.origin, visitsOf(server.cookies), 3);
    if (refused > 0) throw new Error(`${refused} requests were refused`);
    return rate;
  };
  const { plain, timed } = await inTurns(5, { plain: rateOf(servers.plain), timed: rateOf(servers.timed) });
  const figures = `${times(timed / plain)} (${Math.round(timed)} against ${Math.round(plain)} a second)`;
  report(what, figures, `at least ${1 - NOISE} ×`, timed >= (1 - NOISE) * plain);
}

export function time({ input, pages, scratch }) {
  const restricted = pages.filter((page) => page.restricted);
  const visit = (page, cookie) => ({ path: restricted[page].path, headers: { Cookie: cookie } });
  const work = async (plain, timed) => {
    const signedIn = async (server) => ({ ...server, cookies: await cookiesOf(server, 100) });
    const servers = { plain: await signedIn(plain), timed: await signedIn(timed) };
    await compare("One page with 1,000 timed entries, beside the same wiki with none", servers, ([cookie]) => [
      visit(0, cookie),
    ]);
    await compare("The same over 500 pages that have dates, and 100 users", servers, (cookies) =>
      Array.from({ length: 50_000 }, (_, at) => visit(at % 500, cookies[(at + Math.floor(at / 500)) % 100])),
    );
  };
  return withServer(input, (plain) => withServer(withDates(input, restricted), (timed) => work(plain, timed)), {
    scratch,
  });
}
