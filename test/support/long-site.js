// A small site with one long page that holds whatever is hard to lay out.
import { crc32, deflateSync } from "node:zlib";
import { CREW_WIKI } from "./files.js";

/** A black picture of this size. */
export function png(width, height) {
  const number = (value) => Buffer.from(value.toString(16).padStart(8, "0"), "hex");
  const chunk = (type, ...data) => {
    const body = Buffer.concat([Buffer.from(type), ...data]);
    return Buffer.concat([number(body.length - 4), body, number(crc32(body))]);
  };
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", number(width), number(height), Buffer.from([8, 0, 0, 0, 0])),
    chunk("IDAT", deflateSync(Buffer.alloc((width + 1) * height))),
    chunk("IEND"),
  ]);
}

const PROSE = `${"Oars go in the rack, blades up. ".repeat(12)}\n\n`.repeat(8);
const COLUMNS = Array.from({ length: 16 }, (_, at) => `Measurement${at}`);

const OARS = `# Oars

First words. ![Chart](chart.png)

The stroke is $${"x^2 + ".repeat(30)}y$ long.

## Rowing

${PROSE}
\`\`\`sh
row ${"--harder ".repeat(30)}END
\`\`\`

| ${COLUMNS.join(" | ")} |
| ${COLUMNS.map(() => "---").join(" | ")} |
| ${COLUMNS.join(" | ")} |

## Mending

${["NOTE", "TIP", "IMPORTANT", "WARNING", "CAUTION"].map((kind) => `> [!${kind}]\n> Mind this.`).join("\n\n")}

=== "Wood"

    ### Glue

=== "Carbon"

    ### Resin

??? note "Varnish"

    Two coats.

${PROSE}
## Storing

${PROSE}`;

export const longSite = (layout) => ({
  ...CREW_WIKI,
  "gatefold.yml": `acl: public\nlayout: ${layout}\ntitles: heading\n`,
  "index.md": "# Start",
  "boats/index.md": "# Boat hire",
  "boats/oars.md": OARS,
  "boats/chart.png": png(1600, 400),
  "boats/route.md": `# Route\n\n\`\`\`mermaid\nflowchart LR\n  ${COLUMNS.join(" --> ")}\n\`\`\``,
  "tents/pegs.md": "# Pegs",
});
