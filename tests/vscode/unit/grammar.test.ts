import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createOnigScanner, createOnigString, loadWASM } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

import { SOURCE } from "../paths";

const wasm = readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const file = join(SOURCE, "vscode-extension/language/shsm.tmLanguage.json");
const grammar = new Registry({
  onigLib: loadWASM(wasm).then(() => ({ createOnigScanner, createOnigString })),
  loadGrammar: () => Promise.resolve(parseRawGrammar(readFileSync(file, "utf8"), file)),
}).loadGrammar("source.shsm");

/** Each word as `text=kind`, where the kind is the most specific part of its scope. */
async function words(text: string): Promise<string> {
  const found: string[] = [];
  let stack = INITIAL;
  for (const line of text.split("\n")) {
    const result = (await grammar)?.tokenizeLine(line, stack);
    assert.ok(result);
    stack = result.ruleStack;
    for (const { startIndex, endIndex, scopes } of result.tokens) {
      const word = line.slice(startIndex, endIndex).trim();
      if (/[\p{L}\d]/u.test(word)) found.push(`${word}=${scopes.at(-1)?.split(".").at(-2) ?? ""}`);
    }
  }
  return found.join(" ");
}

test("keywords are told from names by their position", async () => {
  assert.equal(
    await words("machine spec { state on, exit; entry exit x; exit -> on on on emit when; }"),
    "machine=type spec=machine state=type on=vertex exit=vertex entry exit=type x=vertex " +
      "exit=vertex on=vertex on=control on=event emit=control when=event",
  );
});

test("boxes, guards, and names that are quoted or in other scripts", async () => {
  assert.equal(
    await words('machine M { box "a;}//" : Ü {é}; b.* -> 终 when t > 2.5 & u <= 3 reset t, u; }'),
    'machine=type M=machine box=type "a;}//"=vertex Ü=machine é=proposition b=vertex 终=vertex ' +
      "when=control t=value 2.5=numeric u=value 3=numeric reset=control t=clock u=clock",
  );
});

test("formulas, with grades and locations", async () => {
  assert.equal(
    await words("spec A for M: E>1 [AGe U @N::F] -> AG !deadlock; // AG"),
    "spec=type A=spec for=control M=machine E=temporal 1=numeric AGe=proposition U=temporal " +
      "N=machine F=vertex AG=temporal deadlock=language // AG=double-slash",
  );
});

test("data, where a name may be spelled like any of the new keywords", async () => {
  assert.equal(
    await words(
      "const N = 3; enum Msg { syn } channel size[2] : size size N; var b : bool = false;",
    ),
    "const=type N=value 3=numeric enum=type Msg=enum syn=enummember channel=type size=value " +
      "2=numeric size=value size=control N=value var=type b=value bool=bool false=language",
  );
  assert.equal(
    await words(
      "machine M(do) { var -> send for i in 0..do on e[i] when send < len(c) & !fair " +
        "do after = min(after, 1), x = do send c(i) emit o[i], p after 2 fair; }",
    ),
    "machine=type M=machine do=value var=vertex send=vertex for=control i=value in=control " +
      "0=numeric do=value on=control e=event i=value when=control send=value len=builtin c=value " +
      "fair=value do=control after=value min=builtin after=value 1=numeric x=value do=value " +
      "send=control c=value i=value emit=control o=event i=value p=event after=control " +
      "2=numeric fair=control",
  );
});

test("regions, actions, paths and timed specs", async () => {
  assert.equal(
    await words(
      "parallel P { fair box s[i in 0..2] : G(i); } machine M { entry box D : P; " +
        "enter D emit up; D.s[0].* -> D.s[1].Eat urgent; }",
    ),
    "parallel=type P=machine fair box=type s=vertex i=value in=control 0=numeric 2=numeric " +
      "G=machine i=value machine=type M=machine entry box=type D=vertex P=machine enter=type " +
      "D=vertex emit=control up=event D=vertex s=vertex 0=numeric D=vertex s=vertex 1=numeric " +
      "Eat=vertex urgent=control",
  );
  assert.equal(
    await words("timed spec s: forall i in T : AG (on(go) & within -> AF @a[i].B within 5);"),
    "timed spec=type s=spec forall=control i=value in=control T=proposition AG=temporal " +
      "on=control go=event within=proposition AF=temporal a=vertex i=value B=vertex " +
      "within=control 5=numeric",
  );
});

test("a missing semicolon or brace does not spoil what follows", async () => {
  const text = await words(
    "machine M {\n  a -> b\n  state c\n}\nspec s: p\nmachine N {\nspec t: q;",
  );
  assert.match(text, /state=type c=vertex spec=type .* machine=type N=machine spec=type t=spec/);
});

test("every word of every example is recognised", async () => {
  const examples = readdirSync(join(SOURCE, "examples")).filter((name) => name.endsWith(".shsm"));
  assert.ok(examples.length > 0);
  for (const name of examples) {
    assert.doesNotMatch(
      await words(readFileSync(join(SOURCE, "examples", name), "utf8")),
      /=source\b/,
    );
  }
});
