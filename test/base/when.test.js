import { test } from "uvu";
import * as assert from "uvu/assert";
import { formatWhen, readWhen, timeZoneNamed } from "../../dist/base/when.js";

const BERLIN = "Europe/Berlin";

const READ = {
  "2027-01-30T23:00Z": [
    ...["2027-01-31", "2027-1-31", " 2027/01/31 ", "2027.01.31", "2027年1月31日", "２０２７-０１-３１"],
    ...["31.01.2027", "31/1/2027", "01/31/2027", "31 January 2027", "31st Jan 2027", "31-Jan-2027", "Jan 31, 2027"],
  ],
  "2027-02-01T23:00Z": ["02/02/2027"],
  "2027-06-01T07:00Z": [
    ...[
      "2027-06-01T09:00",
      "2027-06-01 9:00",
      "2027-06-01t09:00:00.000",
      "1 June 2027 at 9am",
      "June 1, 2027, 9:00 AM",
    ],
    ...["2027-06-01T07:00Z", "2027-06-01 07:00 UTC", "2027-06-01T03:00-04:00", "2027-06-01 09:00:00 +0200"],
    "2027-06-01 16:00 Asia/Tokyo",
  ],
  "2027-06-01T19:30Z": ["2027-06-01 9:30pm"],
  "2027-10-31T01:30Z": ["2027-10-31T02:30+01:00"],
};

for (const [utc, spellings] of Object.entries(READ)) {
  test(`${spellings[0]} and its other spellings`, () => {
    for (const typed of spellings) assert.is(readWhen(typed, BERLIN), Date.parse(utc), typed);
    assert.is(readWhen(formatWhen(Date.parse(utc), BERLIN), BERLIN), Date.parse(utc));
  });
}

test("until includes its day, however long that is, and takes a time as it stands", () => {
  for (const [typed, zone, utc] of [
    ["2027-03-28", BERLIN, "2027-03-28T22:00Z"],
    ["2027-10-31", BERLIN, "2027-10-31T23:00Z"],
    ["2027-01-31T17:00", BERLIN, "2027-01-31T16:00Z"],
    // The next day has no midnight there.
    ["2027-09-04", "America/Santiago", "2027-09-05T04:00Z"],
    ["9999-12-31", "UTC", "+010000-01-01T00:00Z"],
  ]) {
    assert.is(readWhen(typed, zone, "until"), Date.parse(utc), typed);
    assert.is(formatWhen(Date.parse(utc), zone, "until"), typed);
  }
});

const REFUSED = [
  ["01/02/2027", "can be read in two ways: write 2027-01-02 (2 January) or 2027-02-01 (1 February)"],
  ["2027-02-30", "is a day that does not exist"],
  ["30 February 2027", "is a day that does not exist"],
  ["2027-31-01", "is a day that does not exist"],
  ["2027-03-28T02:30", "does not exist in Europe/Berlin, where the clocks skip it that day"],
  [
    "2027-10-31T02:30",
    "comes twice in Europe/Berlin, where the clocks go back that day: write 2027-10-31T02:30+02:00 or 2027-10-31T02:30+01:00",
  ],
  ["2027-01-31T25:00", "has a time of day that does not exist"],
  ["2027-01-31 13pm", "has a time of day that does not exist"],
  ["2027-01-31 09:00 CST", 'ends in "CST", which is no time zone that has one meaning'],
  ["0227-01-31", "lies before 1970"],
  ...["", "soon", "31/01/27", "2027-01", "2027", "2027-01-311", "20277-01-31", "2027-01-31 9", "31 Smarch 2027"].map(
    (typed) => [typed, "is not a date"],
  ),
];

for (const [typed, message] of REFUSED) {
  test(`"${typed}" ${message}`, () => {
    const { cause, fix } = readWhen(typed, BERLIN);
    assert.ok(`${cause}: ${fix}`.startsWith(message), `${cause}: ${fix}`);
  });
}

test("a time zone is a region and a city, UTC or an offset", () => {
  const typed = ["europe/berlin", "utc", "+05:30", "BST", "EST", "Berlin", "Europe/Berln", ""];
  assert.equal(typed.map(timeZoneNamed), [BERLIN, "UTC", "+05:30", null, null, null, null, null]);
});

test.run();
