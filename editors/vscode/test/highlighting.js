// Runs the TextMate grammar with the tokeniser that VS Code has.

"use strict";

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const test = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const repository = path.join(__dirname, "../../..");
const wasm = fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const loaded = new textmate.Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  loadGrammar: async () => require("../syntaxes/oopeg.tmLanguage.json"),
}).loadGrammar("source.oopeg");

/** Each token that is not blank with its innermost scope, and whether all that opened has closed. */
async function tokenise(text) {
  const grammar = await loaded;
  const tokens = [];
  let state = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const result = grammar.tokenizeLine(line, state);
    for (const { startIndex, endIndex, scopes } of result.tokens) {
      tokens.push([line.slice(startIndex, endIndex).trim(), scopes.at(-1)]);
    }
    state = result.ruleStack;
  }
  return { tokens: tokens.filter(([text]) => text), isClosed: state.depth === 1 };
}

const CASES = [
  ["Sum ?: Expr <- left:Sum;", { Sum: "entity.name.function", Expr: "entity.name.type", left: "variable.other.property" }],
  ["List<Item> == Other<X> _;", { Item: "variable.parameter", X: "variable.other.rule", _: "constant.language" }],
  ["A <- <Add> (In : T <- Lex.B) $;", { Add: "variable.other.enummember", In: "entity.name.function", Lex: "entity.name.namespace", $: "keyword" }],
  ["tree Expr; extern check;", { tree: "keyword", Expr: "entity.name.type", extern: "keyword" }],
  ["tree <- using Name;", { tree: "entity.name.function", using: "variable.other.rule" }],
  ['import "a.peg";', { import: "keyword", "a.peg": "string" }],
  ["namespace A.B<P> { using C; }", { namespace: "keyword", "A.B": "entity.name.namespace", using: "keyword" }],
  ["modify A { R += ... / @pop; }", { modify: "keyword", "+=": "keyword.operator", "@pop": "support.function" }],
  ["A <- '//' [\\]'] B; // it's", { "//": "string", "\\]": "constant.character.escape", B: "variable", "// it's": "comment" }],
  ["A <- { 'a' }i 'b'i C;", { i: "storage.modifier", "'i": "string", C: "variable" }],
  ["#[recover([;] X)] A <- B;", { recover: "entity.other.attribute-name", ";": "string", A: "entity.name.function" }],
  ["A <- ~(?x) a\nb ~ C;", { b: "string.regexp", C: "variable" }],
  ["A <- 'open\n/// Docs.\nB <- C;", { "/// Docs.": "comment.line.documentation", B: "entity.name.function" }],
];

test("each construct gets its scope", async () => {
  for (const [text, expected] of CASES) {
    const { tokens } = await tokenise(text);
    for (const [word, scope] of Object.entries(expected)) {
      const found = tokens.find(([text]) => text === word)?.[1];
      assert.ok(found?.startsWith(scope), `${word} in ${text} is ${found}`);
    }
  }
});

/** The grammar files in a folder of the repository, at any depth. */
function grammars(folder) {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const inner = path.join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === "target" ? [] : grammars(inner);
    return entry.name.endsWith(".peg") ? [inner] : [];
  });
}

test("in the repository's grammars, only brackets are left without a scope", async () => {
  const files = ["examples", "oopeg-gen/src"].flatMap((it) => grammars(path.join(repository, it)));
  assert.ok(files.length > 0);
  for (const file of files) {
    const { tokens, isClosed } = await tokenise(fs.readFileSync(file, "utf8"));
    const bare = tokens.filter(([text, scope]) => scope === "source.oopeg" && /[^\s(){}<>,]/.test(text));
    assert.deepEqual({ file, bare, isClosed }, { file, bare: [], isClosed: true });
  }
});
