//! The corners of the bundled grammars for whole languages. The verdicts are model-labelled.

use squirrel::dynamic::Grammar;

#[track_caller]
fn judge(grammar: &str, within: &str, valid: &[&str], invalid: &[&str]) {
    let grammar = Grammar::new(grammar).unwrap();
    for text in valid {
        assert_eq!(grammar.parse_strict(&within.replace('…', text)).err(), None, "{text}");
    }
    for text in invalid {
        assert!(!grammar.recognize(&within.replace('…', text)), "{text}");
    }
}

#[test]
fn python() {
    judge(
        include_str!("../../grammars/python.peg"),
        "…",
        &[
            "",
            "# only a comment",
            "\n\n  # indented comment\n",
            "x = 1;",
            "if x: pass; pass\nelse: pass",
            "a, (b, *c), [d.e, f()[0]] = g = h, i",
            "(x): int = yield",
            "x = (a,\n  b  # c\n)",
            "x \\\n  = 1",
            "match = case = _ = match(x)[0]",
            "match x, y:\n  case [1, *_] | {\"k\": A.b, **r} as z if z: pass\n  case P(a, b=-1+2j): pass",
            "with (a as b, c as d,): pass",
            "with (a, b) as c, (d): pass",
            "@a.b[0]\n\n@c(1)\nasync def f(a, /, *b: *T, c=1, **d) -> e: await g",
            "try: pass\nexcept* (A, B) as e: pass\nfinally: pass",
            "f(x for x in y if z)",
            "f(a, *b, c=1, *d, **e,)",
            "x[a:=1, ::2, *b]",
            "lambda *, a=1, **k: 1if a else.5e-3j",
            "rb'\\'' + F\"\"\"\"{x!r}\" \"\"\" 'a'",
            "from ... import (a as b,)",
            "a < b is not c not in -d ** -e // f",
            "class A:\n\tdef f(s):\n\t\tpass\n\u{c}\nx",
            "é = {**a, b: c}, {*a}, {a async for a in b}",
        ],
        &[
            " x",
            "x y",
            "x = 1 \\\ny = 2",
            "x = 1 +\n2",
            "if x:\npass",
            "if x:\n    a\n  b",
            "if x:\n\ta\n        b",
            "if x: a\n  else: b",
            "if x: if y: z",
            "f() = 1",
            "a + b += 1",
            "a, b: int",
            "del f()",
            "class = 1",
            "f(a=1, b)",
            "f(a for a in b, c)",
            "def f(*): pass",
            "def f(**a, b): pass",
            "lambda a: int: 1",
            "try: pass",
            "x := 1",
            "(*a)",
            "0777",
            "1__0",
            "'a\nb'",
            "\"\"\"a\"",
            "a <> b",
            "a * * b",
            "@a def f(): pass",
            "from a import b,",
        ],
    );
}

#[test]
fn javascript() {
    judge(
        include_str!("../../grammars/javascript.peg"),
        "…",
        &[
            "",
            "#!/usr/bin/env node\na",
            "a\nb",
            "a /*\n*/ b",
            "a\u{2028}b",
            "{ a } b",
            "do ; while (a) b",
            "a\n++\nb",
            "function f() { return\n1 }",
            "x = `a${ `b${c}` + {d}.d }$`",
            "a / b / c; x = /[/]\\//gu; x = /=/",
            "a?.5:b?.[c]?.(d)",
            "for (var a = (\"b\" in c); ;) for (d in e) ;",
            "for await (const [a = 1, , ...b] of c) ;",
            "async (a, {b}) => await a; async => async; async a => a",
            "({a = 1, b: [c.d], ...e} = f)",
            "let\na; let = 1; let",
            "new new a.b()().c",
            "class A extends B { static { } static async *#a() {} get; get b() {} #c = #c in this\n static = 1 }",
            "a.if = {if: 1, get get() {}, async *[b]() {}}",
            "import a, * as b from \"c\"; export { a as \"b\" }; export default class {}",
            "a ??= b ** -c >>> 1_0n",
            "function* f() { yield\n yield* a }",
            "try{}catch{}",
            "\\u{61}b",
        ],
        &[
            "a b",
            "a /* */ b",
            "throw\na",
            "a\n=> b",
            "for (a\nb) ;",
            "for (a in b; ;) ;",
            "if (a) else b",
            "if (a) const b = 1",
            "a + b = c",
            "f() = 1",
            "({a = 1})",
            "[...a, b] = c",
            "function f(...a,) {}",
            "({get a(b) {}})",
            "-a ** b",
            "a & & b",
            "a = > b",
            "var if",
            "var [a]",
            "`${}`",
            "`a",
            "\"a\nb\"",
            "3in []",
            "function () {}",
            "switch (a) { default: default: }",
        ],
    );
}

#[test]
fn java() {
    let grammar = include_str!("../../grammars/java.peg");
    judge(
        grammar,
        "…",
        &[
            "",
            "open module a.b { requires transitive; requires transitive static c; provides d with e, f; }",
            "package a; import static b.*; @interface C { int[] d() default {1,}; }",
            "sealed interface A permits B {}",
            "non-sealed class B<T extends C & D<T>> {}",
            "record R(int... a) { R {} }",
            "enum E { A(1) {}, B,; E() {} }",
            "class A { record B(int c) {} <T> A(A this) { b.<T>super(); } }",
        ],
        &["class A { void f() }", "class A {", "import a"],
    );
    judge(
        grammar,
        "class A { void f() { … } }",
        &[
            "a().b().c();",
            "a.b().c[0].d = e;",
            "new A().new B<>() {};",
            "a.b()[0]++; --a;",
            "Map<A, List<int[]>> a = b >> c >>> d;",
            "a = b < c ? d -> e : (f, g) -> {};",
            "a = (int) -b + (c) - d + (E & F) () -> g;",
            "a = int[].class; b = List<A>::new; c = A.super::d; A.this.e();",
            "a = switch (b) { case C, D -> { yield 1; } default -> throw e; };",
            "if (a instanceof final B<?> c && d) ;",
            "for (a(), b++; ; c = d, e()) ;",
            "try (var a = b; c.d;) {}",
            "var record = \"\"\"\n  \"a\" \\\n  \"\"\";",
            "a = 0x1.p-2f + 0_7L + '\\u0041';",
            "a = b-->c;",
        ],
        &[
            "a;",
            "a.b;",
            "a + b;",
            "a().b;",
            "a() = b;",
            "a()();",
            "a = b > > c;",
            "a = b & & c;",
            "List<A>> a;",
            "int class;",
            "a = 09;",
            "a = '';",
            "a = new int[];",
            "try {}",
            "if (a) int b;",
            "a = super;",
            "switch (a) { case 1 -> b(); case 2: c(); }",
        ],
    );
}

#[test]
fn toml_has_no_control_characters() {
    judge(
        include_str!("../../grammars/toml.peg"),
        "…",
        &["a = \"\t\" # \t", "a = '''\r\n\t'''", "a = \"\u{80}é\""],
        &[
            "# \0",
            "# \u{7f}",
            "a = \"\u{1f}\"",
            "a = '\u{8}'",
            "a = \"\"\"\u{b}\"\"\"",
            "a = '''\u{7f}'''",
            "a = \"\"\"\r\"\"\"",
        ],
    );
}
