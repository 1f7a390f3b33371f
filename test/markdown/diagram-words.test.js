import { test } from "uvu";
import * as assert from "uvu/assert";
import { diagramWordsOf } from "../../dist/markdown/diagram-words.js";

for (const [source, words] of [
  [
    "graph TD\n  A[Start here] -->|yes| B{Paid?}\n  B -- no --> stop((Halt))\n  stop --> A",
    "Start here yes Paid? no Halt",
  ],
  ["flowchart LR; Draft --> Review; Review -.-> Done", "Draft Review Review Done"],
  [
    'flowchart TB\n  %% unseen\n  subgraph Shop\n    db[("Größe<br/>C++")]:::hot\n  end\n  classDef hot fill:#f96\n  class db hot\n  style db color:red',
    "Shop Größe C++",
  ],
  [
    "%%{init: {'theme': 'dark'}}%%\nsequenceDiagram\n  autonumber\n  actor U as User\n  loop Each day\n    U->>+Till: Pay 5.20\n  end\n  Note over U: Done",
    "User Each day Till Pay 5.20 Done",
  ],
  [
    "---\ntitle: Orders\nconfig:\n  look: neo\n---\nerDiagram\n  BUYER ||--o{ ORDER : places",
    "Orders BUYER ORDER places",
  ],
  ["stateDiagram-v2\n  [*] --> Idle\n  Idle --> Busy: start", "Idle Idle Busy start"],
  ["classDiagram\n  class Duck\n  Animal <|-- Duck", "Duck Animal Duck"],
  ['pie title Pets\n  "Dogs" : 38', "Pets Dogs 38"],
  ["", ""],
]) {
  test(`a diagram shows "${words}"`, () => assert.is(diagramWordsOf(source).replace(/\s+/g, " ").trim(), words));
}

test.run();
