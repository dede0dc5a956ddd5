//! What is C, and what is not.

use example_c::parse;

/// Each line is a translation unit.
const VALID: &str = r#"
;
int a, *b, **const c, d[], e[2][3], (*f)(void), (*g[4])(int, ...), (h), *(*(i))();
long unsigned const long static a; static b; const *c; _Thread_local int d;
typedef int T; int typedef U, *V; T a; const U b; V const c; T (d);
struct s; struct s { int a, b : 2, : 0; struct { int c; }; union u { char d[]; } e; } f;
struct e {}; struct s { ; int a;; _Static_assert(1, "x"); __extension__ long long b };
enum e { A, B = A + 1, C __attribute__((deprecated)) = 4, }; enum e x; enum { D } y;
_Alignas(8) _Alignas(long) _Atomic int a; _Atomic(int *) b; int *_Atomic c; _Noreturn void f();
void f(int a[static 2], int b[const *], int [*], int (*)(int), int (), int *[], int ([3]));
void f(register int a, char *__restrict, int __attribute__((unused)), int b __attribute__((x)));
int a[] = {1, [2] = 3, [4 ... 6] = 7, [8] 9,}; struct s b = {.a.b[1] = {}, c: 2, {{0}}};
int f(a, b) int a; char *b; { return a; } main() { } static g(x) { } int (h)(void) { }
int (*f(int a))(int b) { return 0; } int (*g(void))[3] { }
extern int f(int) __asm__("" "g") __attribute__((__nothrow__, __leaf__)) __attribute__((const));
__attribute__(()) int __attribute__((a(), , b(1, "c"))) *__attribute__((d)) e, __attribute__((f)) g;
typedef char byte; int a __attribute__((mode(byte), aligned(__alignof__(long))));
struct __attribute__((packed)) s { int a __attribute__((x)); } __attribute__((y)) b;
void (__attribute__((noreturn)) *f)(void); void g(void (__attribute__((x)) *)(void));
__extension__ typedef unsigned __int128 u; _Complex _Float128 a; _Float32x b; __uint128_t c;
__builtin_va_list a; typeof(a) b; __typeof__(int *) c; asm("nop"); __float128 d;
int asm, typeof, iffy, int_, _Float, do$, été, \u00e9a, L, u8;
int a = 0 + 017 + 0xFFuL + 0b1 + 1LLU + 'a' + L'\'' + '\x41' + '\0' + 'ab' + 2i;
int a = 1uil + 1LLiU + 1jul + 0xe + 1 + 0xef+1 + 0xeu-1; double b = 1.if32x + 1.Lj + 1.d;
double a = 1. + .5 + 1e3 + 1.e-3f + 0x1.8p+1L + 0x.1P0 + 1.0f128 + 1.0iF + 09.5 + 1.0dd;
char *a = "a\"" u8"b" "\\" "/* c */", *b = L"\u00e9";
int a<:2:> = <% 1, 2 %>; void f() <% a<:0:> = a<:1:> % 2; %>
int /* a */ b /**/ ; // c
void f() { if (a) if (b) ; else ; while (a) continue; do break; while (0); for (;;) return; }
void f() { for (int i = 0, j; i < j; i++, j--) ; for (i = 0;;) {} goto a; a: b: ; c: int d; e: }
void f() { switch (a) { case 1: case 2 ... 3: __attribute__((fallthrough)); default: ; } }
void f() { __label__ a; void *p = &&a; goto *p; a: __attribute__((unused)) return; }
void f() { a = b ? c, d : e ?: f; a <<= b >>= c |= d; a+++b; a - -b; a & &b; a&&b; a--->b; }
void f() { sizeof a; sizeof(int) * 2; sizeof (int){1}; sizeof(a)[0]; _Alignof(int); -~!*&a; }
void f() { (int)(long)-a; (struct s){1}.a; (int[]){1}[0]; (void (*)(void))a; (a)(b)(c)->d.e++; }
void f() { __auto_type a = ({ int b = 1; b; }); __extension__ ({ 1; }); __extension__ a = 2; }
void f() { _Generic(a, int: 1, char *: 2, default: 3)(a); __real__ a = __imag__ b; }
void f() { __builtin_va_arg(a, char *); __builtin_offsetof(struct s, a.b[1]); }
void f() { __builtin_types_compatible_p(int, long); __builtin_convertvector(a, int); }
void f() { asm volatile("" ::: "memory"); __asm__ goto("" : [a] "=r"(a) : "r"(b), "i"(1) :: c); }
void f() { register int a asm("eax"); int g(int b) { return b; } _Static_assert(1, ""); }
"#;

/// Each line has one mistake, at the `@`.
const INVALID: &str = r#"
int a @int b;
int @if;
int a @{ }
unknown @a;
int a[1@;
int f(int, @);
int f(@...);
struct @;
enum e { @};
int a = @;
int a = 0@8;
int a = 1@x;
int a = 1i@i;
int a = 1.if@i;
int a = 1.f16@x;
int a = @0x1E+2;
void f(int a[static @]);
void f(int a[static @const *]);
typedef int T; int a = @T;
int a = '@';
@#include <stdio.h>
int a; @/* open
void f() { a = 1 @}
void f() { @else ; }
void f() { if (a) @int b; }
void f() { g(a) @{ } }
void f() { a++@b; }
void f() { g(1, @); }
void f() { (@static int)a; }
void f() { do ; while (a) @}
"#;

#[test]
fn valid_programs_parse() {
    for text in VALID.lines() {
        if let Err(error) = parse(text) {
            panic!("{}", error.render("valid", text));
        }
    }
}

#[test]
fn mistakes_are_found_where_they_are() {
    for line in INVALID.trim().lines() {
        let error = parse(&line.replace('@', "")).expect_err(line);
        assert_eq!(Some(error.span().start as usize), line.find('@'), "{line}: {error}");
    }
}

#[test]
fn pragmas_and_line_markers_are_spacing() {
    let marked =
        "# 1 \"a.c\" 3\nint\n#pragma GCC diagnostic push\na\n #line 4\n;\n#ident \"v1\"\n#pragma";
    assert_eq!(parse(marked).unwrap(), parse("int a;").unwrap());
}

#[test]
fn a_carriage_return_ends_a_line() {
    assert_eq!(parse("// a\rint b;\r#pragma c\rint d;").unwrap(), parse("int b; int d;").unwrap());
}

#[test]
fn errors_name_what_is_missing() {
    let message = |text| parse(text).unwrap_err().to_string();
    assert_eq!(message("int a = 1 + ;"), "1:13: expected an expression, found `;`");
    assert_eq!(message("void f() { if (a) }"), "1:19: expected a statement, found `}`");
    assert_eq!(message("int a[static];"), "1:13: expected the size of the array, found `]`");
    assert_eq!(
        message("int a = 1uu;"),
        "1:11: expected the end of the number, found `u` (a further suffix is not allowed here)"
    );
}
