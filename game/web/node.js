// Runs a Go program for the browser under Node, such as the commands of tousle that need no window:
//
//	GOOS=js GOARCH=wasm go run -exec "node $PWD/game/web/node.js" ./cmd/tousle bench
"use strict";

// Ebitengine sets a page up as soon as a program starts. This one has everything, and does nothing.
const inert = new Proxy(function () {}, { get: () => inert, set: () => true, apply: () => inert });
globalThis.window = globalThis.document = inert;
globalThis.navigator ??= {};
globalThis.Document = class { get hidden() { return true; } };

const goroot = require("child_process").execFileSync("go", ["env", "GOROOT"], { encoding: "utf8" }).trim();

// Go has room for only a few kilobytes of environment.
for (const name of Object.keys(process.env)) {
	if (!name.startsWith("TOUSLE_")) delete process.env[name];
}

require(require("path").join(goroot, "lib", "wasm", "wasm_exec_node.js"));
