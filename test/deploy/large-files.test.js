// Attachments that are split among several assets: under Cloudflare's binding and limits, under `serve`, and exported.
import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { checkFit } from "../../dist/deploy/fit.js";
import { rangesOf } from "../../dist/format/file-parts.js";
import { LIMITS } from "../../dist/model/limits.js";
import { AssetPacker } from "../../dist/publish/asset-packer.js";
import { contentOf } from "../../dist/publish/file-content.js";
import { fillInLogin, needsChromium, withTab } from "../support/browser.js";
import { runBuild } from "../support/cloudflare/worker.js";
import { CREW_WIKI, crewOnly, temporaryFolder } from "../support/files.js";
import { inProcess } from "../support/in-process.js";
import { basic, observed, serve } from "../support/server.js";

const MIB = 1024 * 1024;
const PART = 4 * MIB;

/** Noise as a WAV file, the one medium that takes no encoder to make. It plays for 312.5 s. */
function recording(size = 60_000_044) {
  const bytes = randomBytes(size);
  bytes.write("RIFF....WAVEfmt ....................data");
  for (const [offset, value] of [
    [4, size - 8],
    [16, 16],
    [20, 0x20001],
    [24, 48_000],
    [28, 192_000],
    [32, 0x100004],
    [40, size - 44],
  ])
    bytes.writeUInt32LE(value, offset);
  return bytes;
}

const FILES = {
  "talk.wav": recording(),
  "two.bin": randomBytes(2 * PART),
  "one.bin": randomBytes(MIB),
  "packed.bin": randomBytes(100_000),
  "packed-too.bin": randomBytes(100_000),
};
const links = Object.keys(FILES).map((name) => `![](${name})`);

/** With what it includes, Long takes more than one part. Code, since that is quick to render. */
const [LINE, LINES, COPIES] = [`${"語".repeat(100)} `.repeat(10), 350, 7];
const LONG_PAGES = {
  "Part.md": crewOnly(`~~~\n${`${LINE}\n`.repeat(LINES)}~~~\n`),
  "Long.md": crewOnly(`${"![[Part]]\n\n".repeat(COPIES)}The end.`),
};

let served;
let deployed;
test.before(async () => {
  const pages = { "Talk.md": crewOnly(links.join("\n\n")), ...LONG_PAGES };
  served = await serve({ ...CREW_WIKI, ...FILES, ...pages }, { likeCloudflare: false });
  deployed = await runBuild(served.output);
});
test.after(() => Promise.all([served.stop(), deployed.stop()]));

test("no asset is too large for Cloudflare, and the wiki fits the free plan", () => {
  const sizes = readdirSync(join(served.output, "assets")).map(
    (key) => statSync(join(served.output, "assets", key)).size,
  );
  assert.is(Math.max(...sizes), PART);
  assert.match(checkFit(deployed.manifest, 1), "fits Cloudflare's free plan");
});

test("a page that is split is served whole", async () => {
  for (const server of [served, deployed]) {
    const { status, text } = await server.request("/Long", { as: "ana" });
    assert.equal([status, text.split(LINE).length - 1, text.includes("The end.")], [200, LINES * COPIES, true]);
  }
});

test("the largest attachment that a wiki may hold is within the limits too", () => {
  const ranges = rangesOf([0, 0, LIMITS.attachmentBytes]);
  assert.is(ranges.length, 41);
  assert.ok(ranges.every(({ span: [, , length] }) => length <= 25 * MIB));
});

const SIZE = FILES["talk.wav"].length;
for (const [name, start, end] of [
  ["talk.wav", 0, 2],
  ["talk.wav", PART - 1, PART + 1],
  ["talk.wav", PART, 2 * PART],
  ["talk.wav", 3 * PART - 5, 5 * PART + 300_000],
  ["talk.wav", SIZE - PART - 7, SIZE],
  ["talk.wav", SIZE - 1, SIZE],
  ["two.bin", 1, 2 * PART],
  ["one.bin", 300_000, 900_000],
  ["packed.bin", 5, 100_000],
  ["packed-too.bin", 0, 99_999],
]) {
  test(`${name} from ${start} to ${end} is exact, on Cloudflare and under serve`, async () => {
    for (const server of [deployed, served]) {
      const range = `${start}-${end - 1}`;
      const { status, headers, bytes } = await server.request(`/${name}`, {
        as: "ana",
        headers: { range: `bytes=${range}` },
      });
      assert.equal([status, headers["content-range"]], [206, `bytes ${range}/${FILES[name].length}`]);
      assert.ok(bytes.equals(FILES[name].subarray(start, end)));
    }
  });
}

async function download(path, headers) {
  const response = await fetch(deployed.origin + path, {
    headers: { connection: "close", authorization: basic("ana"), ...headers },
  });
  return Buffer.from(await response.arrayBuffer());
}

test("a whole file passes by the script, and a seek has it read only the start of one part, in large blocks", async () => {
  for (const name of ["talk.wav", "one.bin"]) {
    assert.ok((await download(`/${name}`)).equals(FILES[name]));
    const { subrequests, reads } = await deployed.usage();
    assert.equal([subrequests, reads], [Math.ceil(FILES[name].length / PART), 0]);
  }
  await download("/talk.wav", { range: `bytes=${13 * PART + 3 * MIB}-` });
  const { subrequests, reads, bytesRead } = await deployed.usage();
  assert.equal([subrequests, reads, bytesRead], [2, 12, 3 * MIB]);
});

test("to someone who may not read it, each range is as of a missing file", async () => {
  for (const range of ["bytes=0-", `bytes=${PART}-${PART + 9}`, `bytes=${SIZE}-`]) {
    const ask = async (path) => observed(await deployed.request(path, { as: "ben", headers: { range } }));
    const [hidden, missing] = [await ask("/talk.wav"), await ask("/walk.wav")];
    assert.equal(hidden, { ...missing, text: missing.text.replaceAll("walk", "talk") });
  }
});

needsChromium(test)("a recording of 60 MB plays and seeks", () =>
  withTab(async (tab) => {
    await tab.goto(`${deployed.url}-/login?next=/Talk`);
    await fillInLogin(tab, "ana");
    const player = await tab.locator("audio").elementHandle();
    for (const second of [0, 280, 100]) {
      await player.evaluate((audio, currentTime) => Object.assign(audio, { muted: true, currentTime }).play(), second);
      await tab.waitForFunction(
        ([{ currentTime }, from]) => currentTime > from + 0.1 && currentTime < from + 30,
        [player, second],
      );
    }
    assert.is(await player.evaluate(({ duration }) => duration), 312.5);
  }),
);

test("an export holds the files whole", async () => {
  const output = temporaryFolder();
  const { status, stderr } = await inProcess(["export", "--input", served.input, "--as", "ana", "--output", output]);
  assert.is(status, 0, stderr);
  for (const [name, bytes] of Object.entries(FILES)) assert.ok(readFileSync(join(output, name)).equals(bytes), name);
});

test("a part that is missing cuts the download short, and is logged", async () => {
  const [, , first] = deployed.manifest.files.find(([path]) => path === "two.bin");
  rmSync(join(served.output, "assets", deployed.manifest.assets[first + 1]));
  assert.is(await download("/two.bin").catch(() => "cut short"), "cut short");
  assert.match(deployed.process.stderr, "storage answered 404");
  assert.is(await deployed.status("/two.bin", { as: "ana", headers: { range: `bytes=${PART}-` } }), 503);
});

test("the parts take one pass over the file, which notices a change even if the last ones are stored already", () => {
  const store = (wanted, later = FILES["two.bin"]) => {
    let passes = 0;
    function* chunks() {
      const bytes = passes++ === 0 ? FILES["two.bin"] : later;
      for (let start = 0; start < bytes.length; start += 999_999) yield bytes.subarray(start, start + 999_999);
    }
    const parts = [];
    const packer = new AssetPacker("a key", (_key, _length, read) =>
      parts.push(wanted[parts.length] ? [...read()] : []),
    );
    packer.addFile("two.bin", contentOf("two.bin", { size: 2 * PART, chunks }).bytes);
    return { passes, bytes: Buffer.concat(parts.flat()) };
  };
  assert.is(store([false, false]).passes, 1);
  assert.is(store([true, true]).passes, 2);
  assert.ok(store([false, true]).bytes.equals(FILES["two.bin"].subarray(PART)));
  assert.throws(() => store([true, false], Buffer.alloc(2 * PART)), /changed while it was read/);
});

test.run();
