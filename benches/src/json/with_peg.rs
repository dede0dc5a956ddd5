//! JSON with rust-peg. No rule is tried twice at one place, so none is cached.

use example_json::{Member, Start, Value};

use super::tree;

#[inline]
pub fn parse(text: &str) -> Option<Start> {
    json::start(text).ok()
}

peg::parser! {
    grammar json() for str {
        pub rule start() -> Start = _ value:value() _ { Start::new(value) }

        rule value() -> Value
            = text:string() { tree::string(text) }
            / text:number() { tree::number(text) }
            / "{" _ members:member() ** (_ "," _) _ "}" { tree::object(members) }
            / "[" _ values:value() ** (_ "," _) _ "]" { tree::array(values) }
            / "true" { tree::boolean(true) }
            / "false" { tree::boolean(false) }
            / "null" { tree::null() }

        rule member() -> Member = key:string() _ ":" _ value:value() { tree::member(key, value) }

        rule string() -> &'input str = $("\"" plain() (escape() plain())* "\"")
        rule plain() = [^ '"' | '\\' | '\0'..='\x1F']*
        rule escape() = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" hex()*<4>)
        rule hex() = ['0'..='9' | 'a'..='f' | 'A'..='F']

        rule number() -> &'input str = $("-"? ("0" / digits()) ("." digits())? exponent()?)
        rule exponent() = ['e' | 'E'] ['+' | '-']? digits()
        rule digits() = ['0'..='9']+

        rule _ = [' ' | '\t' | '\n' | '\r']*
    }
}
