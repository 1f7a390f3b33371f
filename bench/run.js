// `npm run bench`, or `npm run bench -- builds requests` for some parts. docs/performance.md describes the method.
import { availableParallelism, cpus, totalmem } from "node:os";
import { builds } from "./builds.js";
import { cloudflare } from "./cloudflare.js";
import { decisions, manifest } from "./decisions.js";
import { megabytes } from "./measure.js";
import { people } from "./people.js";
import { quality } from "./quality.js";
import { memory, requests } from "./requests.js";
import { builtWiki, huge, scale } from "./scale.js";
import { searches } from "./searches.js";
import { strain } from "./strain.js";
import { time } from "./time.js";
import { hasCorpora } from "./wiki.js";

const PARTS = {
  manifest,
  decisions,
  builds,
  requests,
  time,
  memory,
  scale,
  huge,
  strain,
  people,
  searches,
  cloudflare,
  quality,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no part called "${unknown}". Choose from: ${Object.keys(PARTS).join(", ")}.`);
  process.exit(2);
}

const wiki = await builtWiki(5000);
const size = megabytes(wiki.pages.reduce((sum, { bytes }) => sum + bytes, 0));
console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`,
);
console.log(`5,000 ${hasCorpora ? "real" : "generated"} pages, ${size}\n`);
console.log("| What | Measured | Target | |\n| --- | --- | --- | --- |");
for (const name of chosen) await PARTS[name](wiki);
