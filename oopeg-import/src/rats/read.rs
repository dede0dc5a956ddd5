//! Reads one file as a [`Module`], and gives each comment to what follows it.

use std::collections::VecDeque;

use oopeg_runtime::Span;

use super::java::{self, Category};
use super::parser::{self as tree, Element, OperatorChoice};
use super::syntax::{
    Alternative, Change, Dependency, Module, Production, Relation, Role, Term, Word,
};
use crate::problems::{FileId, Origin, Problems};

const MAX_NESTING: usize = 200;

pub(super) fn read(file: FileId, problems: &mut Problems) -> Option<Module> {
    let text = problems.source(file).text().to_owned();
    let mut reader = Reader { file, text: &text, problems, comments: VecDeque::new(), depth: 0 };
    let mut parser = tree::Module::parser().trivia(true);
    match parser.parse(&text) {
        Ok(module) => {
            reader.comments = parser.take_trivia().nodes().iter().map(|it| it.span).collect();
            Some(reader.module(&module))
        }
        Err(error) => {
            let shown = error.to_string();
            reader.error(error.span(), shown.split_once(": ").map_or(&*shown, |it| it.1));
            None
        }
    }
}

struct Reader<'a> {
    file: FileId,
    text: &'a str,
    problems: &'a mut Problems,
    /// Those that have not been given out.
    comments: VecDeque<Span>,
    depth: usize,
}

impl Reader<'_> {
    fn module(&mut self, module: &tree::Module) -> Module {
        let ends = module.dependencies.iter().map(|it| it.span.end);
        let ends = ends.chain(module.sections.iter().map(|it| it.span.end));
        let end = ends.chain(module.options.iter().map(|it| it.span.end)).max();
        let body = module.sections.iter().find(|it| it.choice == tree::SectionChoice::Body);
        let options = module.options.iter().flat_map(|it| &it.attributes);
        Module {
            comments: self.comments_before(end.unwrap_or(module.name.span.end)),
            name: self.word(module.name.span),
            parameters: self.names(module.parameters.as_ref()),
            dependencies: module.dependencies.iter().map(|it| self.dependency(it)).collect(),
            body: body.map(|it| self.inside(it.code.span)),
            options: options.map(|it| self.word(it.name.span)).collect(),
            productions: module.productions.iter().map(|it| self.production(it)).collect(),
            last_comments: self.comments_before(u32::MAX),
        }
    }

    fn dependency(&self, dependency: &tree::Dependency) -> Dependency {
        let tree::Dependency { module, arguments, target, .. } = dependency;
        Dependency {
            relation: match dependency.choice {
                tree::DependencyChoice::Import => Relation::Import,
                tree::DependencyChoice::Modify => Relation::Modify,
                tree::DependencyChoice::Instantiate => Relation::Instantiate,
            },
            module: module.text.to_string(),
            arguments: self.names(arguments.as_ref()).into_iter().map(|it| it.text).collect(),
            visible: target.as_ref().unwrap_or(module).text.to_string(),
            at: self.at(module.span),
        }
    }

    fn production(&mut self, production: &tree::Production) -> Production {
        let mut comments = self.comments_before(production.operator.span.start);
        let change = self.change(production);
        let mut alternatives = Vec::new();
        for alternative in &production.alternatives {
            if alternative.rest.is_none() {
                let end = self.end_of_line(alternative.span.end, production.span.end);
                let comments = self.comments_before(end);
                alternatives.push(Alternative { comments, ..self.alternative(alternative) });
            }
        }
        comments.extend(self.comments_before(production.span.end));
        while let [Alternative { name: None, terms, comments: inner, .. }] = &mut alternatives[..] {
            comments.append(inner);
            let [Term::Group(inner)] = &mut terms[..] else { break };
            alternatives = std::mem::take(inner);
        }
        if production.name.text.contains('.') {
            self.error(production.name.span, "the name of a production cannot be qualified");
        }
        Production {
            comments,
            attributes: production.attributes.iter().map(|it| self.word(it.name.span)).collect(),
            value: production.value.text.split_whitespace().collect(),
            name: self.word(production.name.span),
            change,
            alternatives,
        }
    }

    fn change(&mut self, production: &tree::Production) -> Change {
        let alternatives = &production.alternatives;
        let is_rest = |(_, it): &(usize, &tree::Alternative)| it.rest.is_some();
        let rests = alternatives.iter().enumerate().filter(is_rest);
        let rests: Vec<_> = rests
            .map(|(index, it)| (index, it.tag.as_ref().map(|it| self.inside(it.span))))
            .collect();
        let last = alternatives.len().saturating_sub(1);
        let change = match (production.operator.choice, &rests[..]) {
            (OperatorChoice::Define, []) => return Change::Define,
            (OperatorChoice::Override, [(_, None)]) if last == 0 => return Change::Attributes,
            (OperatorChoice::Remove, _) => {
                Change::Remove(production.removed.iter().map(|it| self.inside(it.span)).collect())
            }
            (OperatorChoice::Override, []) => Change::ReplaceAll,
            (OperatorChoice::Override, [(at, None)]) if [0, last].contains(at) => {
                Change::ReplaceNamed
            }
            (OperatorChoice::Add, [(0, Some(name))]) if last > 0 => Change::AddAfter(name.clone()),
            (OperatorChoice::Add, [(at, Some(name))]) if last > 0 && *at == last => {
                Change::AddBefore(name.clone())
            }
            (OperatorChoice::Add, _) => {
                let message = "`+=` needs `<Name> ...` either before or after its alternatives";
                self.error(production.operator.span, message);
                Change::Attributes
            }
            _ => {
                self.error(production.operator.span, "this production has a misplaced `...`");
                return Change::Attributes;
            }
        };
        if let Some(attribute) = production.attributes.first() {
            self.error(attribute.span, "only `:= ...` can change a production's attributes");
        }
        change
    }

    fn alternative(&mut self, alternative: &tree::Alternative) -> Alternative {
        if let Some(rest) = &alternative.rest {
            self.error(rest.span, "`...` cannot stand in parentheses");
        }
        let mut terms: Vec<Term> = Vec::new();
        for element in &alternative.elements {
            let term = self.term(element);
            if let (Some(Term::Bind(name, bound)), Term::Code(Role::Predicate, code)) =
                (terms.last_mut(), &term)
                && **bound == Term::Any
                && let Some(category) = Category::tested_by(&code.text, name)
            {
                **bound = Term::Category(category);
            } else {
                terms.push(term);
            }
        }
        let name = alternative.tag.as_ref().map(|it| self.inside(it.span).text);
        Alternative { comments: Vec::new(), name, terms, at: Some(self.at(alternative.span)) }
    }

    fn term(&mut self, element: &Element) -> Term {
        if self.depth == MAX_NESTING {
            self.error(element.span(), "this expression is nested too deeply");
            return Term::Null;
        }
        self.depth += 1;
        let term = self.nested_term(element);
        self.depth -= 1;
        term
    }

    fn nested_term(&mut self, element: &Element) -> Term {
        match element {
            Element::Voided(it) => Term::Void(self.term(&it.element).into()),
            Element::Lookahead(it) => match (it.choice, self.term(&it.element)) {
                (tree::LookaheadChoice::And, Term::Code(Role::Action, code)) => {
                    Term::Code(Role::Predicate, code)
                }
                (tree::LookaheadChoice::And, term) => Term::And(term.into()),
                (tree::LookaheadChoice::Not, term) => Term::Not(term.into()),
            },
            Element::Scan(it) => Term::Code(Role::Scan, self.inside(it.code.span)),
            Element::Binding(it) => {
                Term::Bind(it.name.text.to_string(), self.term(&it.element).into())
            }
            Element::Match(it) => {
                let text = Word { text: self.literal(it.expected.span), at: self.at(it.span) };
                Term::Match(text, self.term(&it.operand).into())
            }
            Element::Suffixed(it) => {
                let (min, max) = match it.suffix.choice {
                    tree::suffixed::SuffixChoice::Optional => (0, Some(1)),
                    tree::suffixed::SuffixChoice::Any => (0, None),
                    tree::suffixed::SuffixChoice::Some => (1, None),
                };
                Term::Repeat(self.term(&it.element).into(), min, max)
            }
            Element::Reference(it) if &*it.text == "null" => Term::Null,
            Element::Reference(it) => Term::Name(self.word(it.span)),
            Element::Any(_) => Term::Any,
            Element::Character(it) => {
                self.literal(it.span).chars().next().map_or(Term::Null, Term::Character)
            }
            Element::Text(it) => {
                if &*it.text == "\"\"" {
                    self.error(it.span, "Rats! allows no empty literal");
                }
                Term::Text(self.literal(it.span))
            }
            Element::Class(it) => {
                Term::Class(it.ranges.iter().flat_map(|it| self.range(it)).collect())
            }
            Element::Marker(it) => Term::Marker(it.name.text.to_string()),
            Element::Code(it) => Term::Code(Role::Action, self.inside(it.span)),
            Element::Group(it) => {
                Term::Group(it.alternatives.iter().map(|it| self.alternative(it)).collect())
            }
        }
    }

    fn literal(&mut self, span: Span) -> String {
        String::from_utf16(&java::unescape(&self.inside(span).text)).unwrap_or_else(|_| {
            self.error(span, "half of a surrogate pair has no translation");
            String::new()
        })
    }

    /// A range with all the surrogates in it also gets the characters that they encode.
    fn range(&mut self, range: &tree::class::Range) -> Vec<(char, char)> {
        let high = range.high.as_ref().unwrap_or(&range.low);
        let (&[low], &[high]) = (&*java::unescape(&range.low.text), &*java::unescape(&high.text))
        else {
            self.error(range.span, "a class of Rats! cannot hold a character beyond U+FFFF");
            return Vec::new();
        };
        let (low, high) = (u32::from(low.min(high)), u32::from(low.max(high)));
        let mut pieces = vec![(low, high)];
        if low <= 0xD800 && high >= 0xDFFF {
            pieces = vec![(low, 0xD7FF), (0xE000, high), (0x1_0000, 0x10_FFFF)];
        } else if low <= 0xDFFF && high >= 0xD800 {
            self.error(range.span, "a range with only some of the surrogates has no translation");
        }
        let characters = |(low, high)| Some((char::from_u32(low)?, char::from_u32(high)?));
        pieces.into_iter().filter_map(characters).collect()
    }

    /// Where the line of `offset` ends if only a comment follows there, and else `offset`.
    fn end_of_line(&self, offset: u32, limit: u32) -> u32 {
        let next = self.comments.iter().find(|it| it.start >= offset).filter(|it| it.end <= limit);
        let is_beside = |it: &&Span| {
            self.text[offset as usize..it.start as usize].trim_matches([' ', '\t']).is_empty()
        };
        next.filter(is_beside).map_or(offset, |it| it.end)
    }

    fn comments_before(&mut self, offset: u32) -> Vec<String> {
        let count = self.comments.iter().take_while(|it| it.start < offset).count();
        self.comments.drain(..count).map(|span| comment(&self.text[span])).collect()
    }

    fn names(&self, names: Option<&tree::Names>) -> Vec<Word> {
        names.iter().flat_map(|it| &it.names).map(|it| self.word(it.span)).collect()
    }

    fn word(&self, span: Span) -> Word {
        Word { text: self.text[span].to_owned(), at: self.at(span) }
    }

    /// The text between a pair of brackets or quotes.
    fn inside(&self, span: Span) -> Word {
        let text = &self.text[span];
        Word { text: text[1..text.len() - 1].to_owned(), at: self.at(span) }
    }

    fn at(&self, span: Span) -> Origin {
        self.file.at(span.start as usize..span.end as usize)
    }

    fn error(&mut self, span: Span, message: &str) {
        self.problems.error(Some(self.at(span)), message.into(), None);
    }
}

/// The text of a comment, without its signs.
fn comment(written: &str) -> String {
    if let Some(line) = written.strip_prefix("//") {
        return line.strip_prefix(' ').unwrap_or(line).to_owned();
    }
    let lines = written[2..written.len() - 2].lines();
    let lines: Vec<_> = lines.map(|it| it.trim().trim_start_matches('*').trim_start()).collect();
    lines.join("\n").trim().to_owned()
}
