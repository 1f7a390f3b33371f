import { test } from "uvu";
import { replay } from "./support/replay.js";

replay(test, "stored");
replay(test, "routes");
replay(test, "forms");

test.run();
