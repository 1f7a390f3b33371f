// Stands in for on-demand.ts in the bundle of a wiki without `mcp`, whose worker never imports it.
throw new Error("MCP is off");
