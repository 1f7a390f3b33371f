// Node loads this first in a test's `gatefold serve`. The editor counts by the clock's minute, so a test with many
// saves would be refused only on a fast machine, and only now and then. test/editor/rate-limit.test.js has the limits.
import { RateLimiter } from "../../dist/editor/rate-limiter.js";

RateLimiter.prototype.allows = () => true;
