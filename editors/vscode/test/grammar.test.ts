import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

const GRAMMAR = "syntaxes/ifc.tmLanguage.json";

const registry = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
    createOnigScanner,
    createOnigString,
  })),
  loadGrammar: () => Promise.resolve(parseRawGrammar(readFileSync(GRAMMAR, "utf8"), GRAMMAR)),
});

/** Each coloured piece with its innermost scope, by the tokeniser that VS Code uses. */
async function colour(...lines: string[]): Promise<string[]> {
  const grammar = await registry.loadGrammar("source.ifc");
  assert.ok(grammar);
  let state = INITIAL;
  return lines.flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens
      .filter(({ scopes }) => scopes.length > 1)
      .map(({ startIndex, endIndex, scopes }) => `${line.slice(startIndex, endIndex)} ${scopes.at(-1) ?? ""}`);
  });
}

void test("each kind of value has its scope", async () => {
  assert.deepEqual(await colour("DATA; /* #1 */ #1=IFCX(#2,-1.E-05,.T.,$);"), [
    "DATA keyword.control.section.ifc",
    "/* comment.block.ifc",
    " #1  comment.block.ifc",
    "*/ comment.block.ifc",
    "#1 entity.name.function.instance.ifc",
    "IFCX entity.name.type.ifc",
    "#2 variable.other.reference.ifc",
    "-1.E-05 constant.numeric.ifc",
    ".T. constant.language.enumeration.ifc",
    "$ constant.language.omitted.ifc",
  ]);
});

void test("an escaped apostrophe ends no string", async () => {
  const pieces = await colour(String.raw`'a''b\S\'c\X2\00FC\X0\',''#2`);
  const escapes = pieces.filter((piece) => piece.endsWith("escape.ifc")).map((piece) => piece.split(" ")[0]);
  assert.deepEqual(escapes, ["''", "\\S\\'", "\\X2\\00FC\\X0\\"]);
  assert.equal(pieces.at(-1), "#2 variable.other.reference.ifc");
});

void test("an open string ends before the next instance", async () => {
  assert.equal((await colour("#1=IFCX('open", "#2=")).at(-1), "#2 entity.name.function.instance.ifc");
});
