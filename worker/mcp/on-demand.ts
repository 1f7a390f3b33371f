// Import this only as `await import("gatefold:mcp")`: its libraries are large, and slow to start.
export { OAuthServer } from "../objects/oauth-server.js";
export { answerMcp } from "./server.js";
