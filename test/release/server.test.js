import { test } from "uvu";
import { replay } from "./support/replay.js";

replay(test, "server");

test.run();
