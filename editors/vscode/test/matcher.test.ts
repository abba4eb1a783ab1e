import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";

interface Manifest {
  contributes: { problemMatchers: [{ pattern: { regexp: string } }] };
}

void test("the problem matcher reads the concise format of the ifclint on the PATH", () => {
  const manifest = JSON.parse(readFileSync("package.json", "utf8")) as Manifest;
  const pattern = new RegExp(manifest.contributes.problemMatchers[0].pattern.regexp);
  const model = "../../fixtures/survey/identifier.fail.ifc";
  const flags = ["--format", "concise", "--select", "survey"];
  const { stdout } = spawnSync("ifclint", ["check", model, ...flags], { encoding: "utf8" });
  const matches = stdout.split("\n").flatMap((line) => pattern.exec(line)?.slice(1, 6) ?? []);
  assert.deepEqual(matches, [model, "19", "31", "error", "survey/identifier"]);
});
