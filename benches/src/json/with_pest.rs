//! JSON with pest: its pairs, and the typed tree made from them.

use example_json::{Member, Start, Value};
use pest::Parser;
use pest::iterators::{Pair, Pairs};

use super::tree;

#[derive(pest_derive::Parser)]
#[grammar = "../grammars/json.pest"]
struct Json;

pub fn pairs(text: &str) -> Option<Pairs<'_, Rule>> {
    Json::parse(Rule::start, text).ok()
}

pub fn parse(text: &str) -> Option<Start> {
    Some(Start::new(value(pairs(text)?.next()?.into_inner().next()?)))
}

fn value(pair: Pair<'_, Rule>) -> Value {
    match pair.as_rule() {
        Rule::object => tree::object(pair.into_inner().map(member).collect()),
        Rule::array => tree::array(pair.into_inner().map(value).collect()),
        Rule::string => tree::string(pair.as_str()),
        Rule::number => tree::number(pair.as_str()),
        Rule::boolean => tree::boolean(pair.as_str() == "true"),
        Rule::null => tree::null(),
        rule => unreachable!("{rule:?} is not a value"),
    }
}

fn member(pair: Pair<'_, Rule>) -> Member {
    let mut parts = pair.into_inner();
    let mut next = || parts.next().expect("a member has a key and a value");
    tree::member(next().as_str(), value(next()))
}
