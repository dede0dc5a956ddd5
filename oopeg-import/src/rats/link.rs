//! Applies modifications and resolves names, by the rules of Rats!.
//!
//! An instance that is only modified lives on as a layer of the one that modifies it.

use std::collections::HashMap;
use std::rc::Rc;

use super::load::{Instance, lineage};
use super::syntax::{
    Alternative, Change, Module, Production, Relation, RuleId, Term, Word, has, walk,
};
use crate::problems::Problems;

/// An index into [`Grammar::spaces`].
pub(super) type SpaceId = usize;

pub(super) struct Grammar {
    /// The top module comes first.
    pub(super) spaces: Vec<Space>,
    pub(super) rules: Vec<Rule>,
}

/// An instance that the top module reaches through imports.
pub(super) struct Space {
    pub(super) name: String,
    /// The modified module, and then each that modifies it.
    pub(super) layers: Vec<Layer>,
    pub(super) rules: HashMap<String, RuleId>,
}

pub(super) struct Layer {
    pub(super) instance: Rc<Instance>,
    pub(super) imports: Vec<SpaceId>,
    pub(super) productions: Vec<(RuleId, Production)>,
}

/// A production after all changes.
pub(super) struct Rule {
    pub(super) name: Word,
    pub(super) space: SpaceId,
    pub(super) value: Value,
    pub(super) attributes: Vec<Word>,
    pub(super) alternatives: Vec<Alternative>,
    /// Every alternative that it has had, which the translation must all write.
    pub(super) history: Vec<Alternative>,
}

/// What sort of value a production has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Value {
    Void,
    Text,
    Generic,
    Node,
    List,
    Other,
}

impl Value {
    fn of(written: &str) -> Self {
        match written.split('<').next().and_then(|it| it.rsplit('.').next()) {
            Some("void") => Self::Void,
            Some("String" | "Token") => Self::Text,
            Some("generic") => Self::Generic,
            Some("Node" | "GNode") => Self::Node,
            Some("Pair") => Self::List,
            _ => Self::Other,
        }
    }
}

impl Rule {
    pub(super) fn is(&self, attribute: &str) -> bool {
        has(&self.attributes, attribute)
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = &Term> {
        self.alternatives.iter().flat_map(|it| &it.terms)
    }

    pub(super) fn written_terms(&self) -> impl Iterator<Item = &Term> {
        self.history.iter().flat_map(|it| &it.terms)
    }
}

pub(super) fn link(instances: &[Rc<Instance>], problems: &mut Problems) -> Option<Grammar> {
    let mut grammar = Grammar { spaces: spaces(instances), rules: Vec::new() };
    for space in 0..grammar.spaces.len() {
        grammar.declare(space, problems);
    }
    for space in 0..grammar.spaces.len() {
        for layer in 0..grammar.spaces[space].layers.len() {
            let mut productions =
                std::mem::take(&mut grammar.spaces[space].layers[layer].productions);
            for (rule, production) in &mut productions {
                let terms = production.alternatives.iter_mut().flat_map(|it| &mut it.terms);
                terms.for_each(|term| grammar.resolve(term, space, layer));
                apply(production, &mut grammar.rules[*rule], problems);
            }
            grammar.spaces[space].layers[layer].productions = productions;
        }
    }
    grammar.report_unresolved(problems);
    (!problems.has_errors()).then_some(grammar)
}

fn spaces(instances: &[Rc<Instance>]) -> Vec<Space> {
    let mut reached = vec![&instances[0]];
    let mut spaces = Vec::new();
    while let Some(&instance) = reached.get(spaces.len()) {
        let mut layers = Vec::new();
        for instance in lineage(instance, instances) {
            let mut imports = Vec::new();
            for name in instance.related(Relation::Import) {
                let known = reached.iter().position(|it| it.name == name);
                imports.push(known.unwrap_or(reached.len()));
                reached.extend(instances.iter().find(|it| known.is_none() && it.name == name));
            }
            layers.push(Layer { instance: instance.clone(), imports, productions: Vec::new() });
        }
        layers.reverse();
        spaces.push(Space { name: instance.name.clone(), layers, rules: HashMap::new() });
    }
    spaces
}

impl Grammar {
    pub(super) fn ids(&self) -> std::ops::Range<RuleId> {
        0..self.rules.len()
    }

    pub(super) fn instances(&self) -> impl Iterator<Item = &Instance> {
        self.spaces.iter().flat_map(|it| &it.layers).map(|it| &*it.instance)
    }

    pub(super) fn top(&self) -> &Module {
        &self.spaces[0].layers.last().expect("a space has its own layer").instance.module
    }

    /// Whether the string matches in a rule ignore case.
    pub(super) fn ignores_case(&self, rule: &Rule) -> bool {
        rule.is("ignoringCase") || has(&self.top().options, "ignoringCase")
    }

    /// The productions at which a parse can start.
    pub(super) fn entries(&self) -> impl Iterator<Item = RuleId> {
        self.ids().filter(|&id| self.rules[id].space == 0 && self.rules[id].is("public"))
    }

    /// Gives the productions of each layer their rules. Definitions precede changes.
    fn declare(&mut self, space: SpaceId, problems: &mut Problems) {
        let Space { layers, rules: names, .. } = &mut self.spaces[space];
        let mut types = HashMap::new();
        for (depth, layer) in layers.iter_mut().enumerate() {
            let mut productions = layer.instance.module.productions.clone();
            let defined = productions.iter().filter(|it| it.change == Change::Define);
            let defined: Vec<_> = defined.map(|it| it.name.text.clone()).collect();
            productions
                .sort_by_key(|it| it.change != Change::Define && defined.contains(&it.name.text));
            for production in productions {
                let Production { name, value, .. } = &production;
                let problem = match (production.change == Change::Define, types.get(&name.text)) {
                    (true, Some(_)) => Some("is defined twice".into()),
                    (true, None) => {
                        types.insert(name.text.clone(), value.clone());
                        names.insert(name.text.clone(), self.rules.len());
                        self.rules.push(Rule {
                            name: name.clone(),
                            space,
                            value: Value::of(value),
                            attributes: production.attributes.clone(),
                            alternatives: Vec::new(),
                            history: Vec::new(),
                        });
                        None
                    }
                    _ if depth == 0 => Some("is changed in a module that modifies no other".into()),
                    (_, None) => Some("is not in the modified module".into()),
                    (_, Some(was)) => (was != value).then(|| format!("has the type `{was}`")),
                };
                match problem {
                    Some(it) => {
                        problems.error(Some(name.at), format!("`{}` {it}", name.text), None)
                    }
                    None => layer.productions.push((names[&name.text], production)),
                }
            }
            for (rule, production) in &layer.productions {
                if production.change == Change::Attributes {
                    self.rules[*rule].attributes.clone_from(&production.attributes);
                }
            }
        }
    }

    fn resolve(&self, term: &mut Term, space: SpaceId, layer: usize) {
        if let Term::Name(name) = term {
            if let Some((qualifier, last)) = name.text.rsplit_once('.') {
                let qualifier = self.spaces[space].layers[layer].instance.rename(qualifier);
                name.text = format!("{qualifier}.{last}");
            }
            if let [rule] = self.candidates(&name.text, space, Some(layer))[..] {
                *term = Term::Rule(rule);
            }
        }
        term.parts_mut().into_iter().for_each(|part| self.resolve(part, space, layer));
    }

    /// The rules that a name can mean: one's own, and otherwise those imported and not private.
    fn candidates(&self, name: &str, space: SpaceId, layer: Option<usize>) -> Vec<RuleId> {
        let (qualifier, name) = name.rsplit_once('.').map_or((None, name), |it| (Some(it.0), it.1));
        let here = &self.spaces[space];
        let imports = here.layers.iter().flat_map(|it| &it.imports).map(|&it| &self.spaces[it]);
        let imports: Vec<_> =
            imports.filter(|it| qualifier.is_none_or(|name| it.name == name)).collect();
        let is_own = qualifier.is_none_or(|qualifier| {
            let named = here.layers.iter().position(|it| it.instance.name == qualifier);
            named.is_some() && (named == layer || imports.is_empty())
        });
        if let Some(&rule) = here.rules.get(name).filter(|_| is_own) {
            return vec![rule];
        }
        let mut found: Vec<_> =
            imports.iter().filter_map(|it| it.rules.get(name).copied()).collect();
        found.retain(|&rule| !self.rules[rule].is("private"));
        found.sort_unstable();
        found.dedup();
        found
    }

    fn report_unresolved(&self, problems: &mut Problems) {
        for rule in &self.rules {
            for term in walk(rule.terms(), |_| true) {
                let Term::Name(Word { text, at }) = term else { continue };
                let owner = |&it: &RuleId| &self.spaces[self.rules[it].space].name;
                let (message, help) = match &self.candidates(text, rule.space, None)[..] {
                    [first, second, ..] => (
                        format!("`{text}` is in both `{}` and `{}`", owner(first), owner(second)),
                        Some("qualify it with the name of its module".into()),
                    ),
                    _ => (format!("no production `{text}` is visible here"), None),
                };
                problems.error(Some(*at), message, help);
            }
        }
    }
}

fn apply(production: &Production, rule: &mut Rule, problems: &mut Problems) {
    let new = &production.alternatives;
    rule.history.extend_from_slice(new);
    let Rule { alternatives, name: owner, .. } = rule;
    let mut find = |among: &[Alternative], name: Option<&String>, at| {
        let found = among.iter().position(|it| name.is_some() && it.name.as_ref() == name);
        if found.is_none() {
            let message = match name {
                Some(name) => format!("`{}` has no alternative `<{name}>`", owner.text),
                None => "an alternative that replaces another needs its name".into(),
            };
            problems.error(at, message, None);
        }
        found
    };
    match &production.change {
        Change::Define | Change::ReplaceAll => alternatives.clone_from(new),
        Change::AddBefore(name) | Change::AddAfter(name) => {
            if let Some(index) = find(alternatives, Some(&name.text), Some(name.at)) {
                let index = index + usize::from(matches!(production.change, Change::AddAfter(_)));
                alternatives.splice(index..index, new.iter().cloned());
            }
        }
        Change::Remove(names) => {
            for name in names {
                find(alternatives, Some(&name.text), Some(name.at))
                    .map(|it| alternatives.remove(it));
            }
        }
        Change::ReplaceNamed => {
            for alternative in new {
                if let Some(index) = find(alternatives, alternative.name.as_ref(), alternative.at) {
                    alternatives[index] = alternative.clone();
                }
            }
        }
        Change::Attributes => {}
    }
}
