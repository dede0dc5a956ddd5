//! Follows the declarations of a file through its text, and groups the tokens for layout.

mod exprs;

use std::mem::{self, discriminant};

use super::cursor::{Cursor, Mark};
use super::node::{Entry, Node, Rule};
use crate::ast::{self, Declaration, DeclarationKind, Edit, RuleKind, Word};

/// The entries of a file, and its marks unless the declarations do not account for its text.
pub(super) fn shape<'a>(
    text: &'a str,
    declarations: &'a [Declaration],
) -> (Vec<Entry<'a>>, Option<Vec<Mark<'a>>>) {
    let mut cursor = Cursor::new(text);
    (cursor.entries(declarations), cursor.finish())
}

impl<'a> Cursor<'a> {
    fn entries(&mut self, declarations: &'a [Declaration]) -> Vec<Entry<'a>> {
        let mut entries = Vec::new();
        for Declaration { meta, kind, .. } in declarations {
            self.lead_in(&mut entries);
            self.marks.extend([Mark::Declaration(discriminant(kind)), Mark::Docs(&meta.docs)]);
            for attribute in &meta.attributes {
                let is_alone = meta.attributes.len() == 1;
                entries.push(Entry::Attribute { node: self.attribute(attribute), is_alone });
                entries.extend(self.above.drain(..).map(|remark| Entry::Comment(remark.text)));
            }
            entries.push(self.declaration(kind));
            self.marks.push(Mark::End);
        }
        self.lead_in(&mut entries);
        entries.pop_if(|entry| matches!(entry, Entry::Blank));
        entries
    }

    /// Adds the comments and empty lines before the next token.
    fn lead_in(&mut self, entries: &mut Vec<Entry<'a>>) {
        let blank = |is_there: bool, entries: &mut Vec<_>| {
            entries.extend((is_there && !entries.is_empty()).then_some(Entry::Blank));
        };
        for remark in mem::take(&mut self.above) {
            blank(remark.follows_blank, entries);
            entries.push(Entry::Comment(remark.text));
        }
        blank(self.follows_blank, entries);
    }

    fn attribute(&mut self, attribute: &'a ast::Attribute) -> Node<'a> {
        let mut parts = vec![self.node("#["), self.word(&attribute.name)];
        if let Some(open) = self.take_if("(") {
            let body = match &attribute.number {
                Some(number) => self.word(number),
                None => Node::stacked(self.commas(&attribute.arguments, Self::expr)),
            };
            parts.push(Node::group(open.into(), body, self.node(")")));
        }
        parts.push(self.take_last("]").into());
        Node::joined(parts)
    }

    fn declaration(&mut self, kind: &'a DeclarationKind) -> Entry<'a> {
        let words = match kind {
            DeclarationKind::Import(path) => vec![self.node("import"), self.word(path)],
            DeclarationKind::Tree(name) => vec![self.node("tree"), self.word(name)],
            DeclarationKind::Extern(name) => vec![self.node("extern"), self.word(name)],
            DeclarationKind::Using { alias: None, path } => {
                vec![self.node("using"), self.path(path)]
            }
            DeclarationKind::Using { alias: Some(alias), path } => {
                vec![self.node("using"), self.word(alias), self.node("="), self.path(path)]
            }
            DeclarationKind::Instance(ast::Instance { path, source, arguments }) => {
                let head = [self.node("namespace"), self.path(path), self.node("=")];
                let source = self.path(source);
                head.into_iter().chain([self.applied(source, arguments, Self::path)]).collect()
            }
            DeclarationKind::Namespace { path, parameters, body } => {
                let (keyword, path) = (self.node("namespace"), self.path(path));
                let name = self.applied(path, parameters, Self::word);
                return self.block(keyword, name, body);
            }
            DeclarationKind::Modify { target, body } => {
                let (keyword, name) = (self.node("modify"), self.path(target));
                return self.block(keyword, name, body);
            }
            DeclarationKind::Rule(rule) => {
                return Entry::Rule { rule: self.rule(rule).into(), end: self.take_last(";") };
            }
            DeclarationKind::Edit { rule, edit } => {
                return Entry::Rule {
                    rule: self.edit(rule, edit).into(),
                    end: self.take_last(";"),
                };
            }
        };
        Entry::Plain(Node::joined([Node::spaced(words), self.take_last(";").into()]))
    }

    fn block(&mut self, keyword: Node<'a>, name: Node<'a>, body: &'a [Declaration]) -> Entry<'a> {
        let head = Node::spaced([keyword, name, self.take_last("{").into()]);
        Entry::Block { head, entries: self.entries(body), end: self.take_last("}") }
    }

    fn rule(&mut self, rule: &'a ast::Rule) -> Rule<'a> {
        let name = self.word(&rule.name);
        let name = self.applied(name, &rule.parameters, Self::word);
        let member = match &rule.kind {
            RuleKind::Node { tree: Some(tree), .. } => {
                let sign = self.take_if("?").map(Node::from).into_iter().chain([self.node(":")]);
                Some(Node::spaced([Node::joined(sign), self.path(tree)]))
            }
            _ => None,
        };
        let arrow = self.take_one(&["<-", "==", "="]).into();
        Rule { name, member, arrow, body: self.expr(&rule.body) }
    }

    fn edit(&mut self, rule: &Word, edit: &'a Edit) -> Rule<'a> {
        let (name, arrow) = (self.word(rule), self.take_one(&["+=", ":=", "-="]).into());
        let body = match edit {
            Edit::Add(body) | Edit::Replace(body) => self.expr(body),
            Edit::Remove(targets) => Node::filled(self.commas(targets, |this, target| {
                if this.is_at("<") { this.tag(target) } else { this.word(target) }
            })),
        };
        Rule { name, member: None, arrow, body }
    }

    /// A name with its parameters or arguments, if it has any.
    fn applied<T>(
        &mut self,
        name: Node<'a>,
        items: &'a [T],
        item: impl Fn(&mut Self, &'a T) -> Node<'a>,
    ) -> Node<'a> {
        if items.is_empty() {
            return name;
        }
        let (open, body) = (self.node("<"), Node::filled(self.commas(items, item)));
        Node::joined([name, Node::group(open, body, self.node(">"))])
    }

    /// Items, each with the comma that follows it.
    fn commas<T>(
        &mut self,
        items: &'a [T],
        item: impl Fn(&mut Self, &'a T) -> Node<'a>,
    ) -> Vec<Node<'a>> {
        let with_comma = |it| match (item(self, it), self.take_if(",")) {
            (item, Some(comma)) => Node::joined([item, comma.into()]),
            (item, None) => item,
        };
        items.iter().map(with_comma).collect()
    }

    /// A path in a declaration, where comments may stand around the dots.
    fn path(&mut self, path: &ast::Path) -> Node<'a> {
        let name = |name| [Some(self.word(name)), self.take_if(".").map(Node::from)];
        Node::joined(path.names.iter().flat_map(name).flatten())
    }

    /// `<Name>`
    fn tag(&mut self, name: &Word) -> Node<'a> {
        Node::joined([self.node("<"), self.word(name), self.node(">")])
    }

    fn word(&mut self, word: &Word) -> Node<'a> {
        self.node(&word.text)
    }

    fn node(&mut self, text: &str) -> Node<'a> {
        self.take(text).into()
    }
}
