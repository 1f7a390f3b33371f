// /-/people and /-/review in a wiki of 10,000 users, under `serve`.
import { visitor } from "../test/support/editor.js";
import { repository } from "../test/support/git.js";
import { COMPANY, confirmed } from "../test/support/people.js";
import { inTurns, report, seconds } from "./measure.js";
import { withServer } from "./served.js";

const [USERS, GROUPS, PAGES, IMPORTED] = [10_000, 100, 200, 1000];
const numbers = (length) => Array.from({ length }, (_, number) => number);

function largeCompany() {
  const entry = (n) =>
    `u${n}: {name: Person ${n}, emails: [u${n}@example.com], invite: {expires: 2999-01-01, hash: ${String(n).padStart(64, "a")}}}\n`;
  const members = (group) => numbers(USERS / GROUPS).map((n) => `u${n * GROUPS + group}`);
  return repository({
    ...COMPANY,
    "_users.yml": COMPANY["_users.yml"] + numbers(USERS).map(entry).join(""),
    ...Object.fromEntries(
      numbers(GROUPS).map((n) => [`_groups/team${n}.yml`, `members: [${members(n).join(", ")}]\nowners: [cy]\n`]),
    ),
    ...Object.fromEntries(
      numbers(PAGES).map((n) => [`notes/${n}.md`, `---\nacl: [team${n % GROUPS}]\n---\nNote ${n}.\n`]),
    ),
  });
}

const timing = (request) => async (round) => {
  const started = performance.now();
  const { status, problem } = await request(round);
  if (status >= 400) throw new Error(`it answered ${status}: ${problem}`);
  return (performance.now() - started) / 1000;
};

export function people() {
  return withServer(largeCompany(), async (server) => {
    const [root, cy] = ["root", "cy"].map((name) => visitor(server, name));
    const list = (round) =>
      numbers(IMPORTED)
        .map((n) => `new${round}.${n}@example.com`)
        .join("\n");
    const requests = {
      "The list of people": () => root.open("/-/people"),
      "A search of it": () => root.open("/-/people?q=person+99"),
      "One group's, by last sign-in": () => root.open("/-/people?in=team7&sort=recent"),
      "The access review": () => root.open("/-/review"),
      "An owner adds a member, until it is served": (round) =>
        confirmed(cy, "?group=team1", { do: "add", group: "team1", names: `u${round + 2}` }),
      "Disable someone: the question, the commit and the build": (round) =>
        confirmed(root, `?user=u${round}`, { do: "disable" }),
      "Invite a list of 1,000, likewise": (round) =>
        confirmed(root, "?view=import", { do: "import", list: list(round), group: "team0" }),
    };
    for (const [what, request] of Object.entries(requests)) {
      const { median } = await inTurns(3, { median: timing(request) });
      report(`10,000 users: ${what}`, seconds(median));
    }
  });
}
