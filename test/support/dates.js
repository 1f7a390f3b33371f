// Dates for random wikis, around both of a year's changes of daylight saving time. A wiki holds marks such as `Ann@3`,
// and is then written out with its dates, or as someone would write it by hand for one moment.

/** Each moment in UTC, and in Berlin as a start, and as an `until`, which includes its day. */
const MOMENTS = [
  ["2040-03-24T23:00Z", "2040-03-25", "2040-03-24"],
  ["2040-03-25T01:00Z", "2040-03-25T03:00", "2040-03-25 3:00"],
  ["2040-03-25T22:00Z", "26 March 2040", "2040-03-25"],
  ["2040-10-28T00:30Z", "2040-10-28T02:30+02:00", "2040-10-28T00:30Z"],
  ["2040-10-28T01:30Z", "2040-10-28T02:30+01:00", "2040-10-28T02:30+01:00"],
  ["2040-10-28T23:00Z", "2040-10-29", "28.10.2040"],
].map(([utc, start, until]) => ({ time: Date.parse(utc), start, until }));

/** Each moment, and the millisecond before it. */
export const TIMES = MOMENTS.flatMap(({ time }) => [time - 1, time]);

const WINDOWS = [undefined, ...MOMENTS].flatMap((from, index) =>
  [...MOMENTS.slice(index), ...(from ? [undefined] : [])].map((until) => ({ from, until })),
);

/** Half of the time a mark, for a name or to stand alone. `c` is a `chooser`. */
export const someDates = (c) => (c.chance(0.5) ? `@${c.pick([...WINDOWS.keys()])}` : "");

/** For a share link's `expires`. */
export const someExpiry = (c) => `expires@${c.pick([...MOMENTS.keys()])}`;

function rewrite(files, { entry, user, schedule, expiry }) {
  const write = (text) =>
    text
      .replace(/expires@(\d+)/g, (_, number) => expiry(MOMENTS[number].time))
      .replace(/schedule@(\d+)/g, (_, number) => schedule(WINDOWS[number]))
      .replace(/\{@(\d+)\}/g, (_, number) => user(WINDOWS[number]))
      .replace(/([\w-]+)@(\d+)/g, (_, name, number) => entry(name, WINDOWS[number]));
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [path, text && write(text)]));
}

export function withDates(files) {
  const keys = ({ from, until }) => [from && `from: ${from.start}`, until && `until: ${until.until}`].filter(Boolean);
  return rewrite(files, {
    entry: (name, window) => `{name: ${name}, ${keys(window).join(", ")}}`,
    user: (window) => `{${keys(window).join(", ")}}`,
    schedule: ({ from, until }) =>
      [from && `publish_at: ${from.start}`, until && `unpublish_at: ${until.start}`].filter(Boolean).join("\n"),
    expiry: (time) => `expires: ${new Date(time).toISOString()}`,
  });
}

/** With no dates that matter. A link that has expired gets a maker who is disabled. */
export function writtenFor(time, files) {
  const isOpen = ({ from, until }) => (!from || from.time <= time) && (!until || time < until.time);
  const written = rewrite(files, {
    entry: (name, window) => (isOpen(window) ? name : "nobody"),
    user: (window) => (isOpen(window) ? "{}" : "{disabled: true}"),
    schedule: (window) => (isOpen(window) ? "" : "private: true"),
    expiry: (expires) => `expires: 2999-01-01${expires <= time ? ", by: Gone" : ""}`,
  });
  // Groups that are pages have no word for nobody.
  for (const path of Object.keys(written).filter((each) => each.endsWith("Group.md"))) {
    written[path] = written[path].replace(/ \* nobody\n|, nobody/g, "");
  }
  return { ...written, "_users.yml": `${written["_users.yml"]}Gone: {disabled: true}\n` };
}
