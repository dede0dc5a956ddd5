//! Decides which productions make nodes, and which nodes share a tree-type.
//!
//! None of this changes the language. A family with several kinds of node is a tree-type.

use super::facts::{Facts, fixed_point, is_recursive, references};
use super::families::Families;
use super::link::{Grammar, Rule, Value};
use super::matches::prove;
use super::syntax::{Alternative, RuleId, Term, matched, walk};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// `=`, where each alternative that builds a value is an inline rule.
    PassThrough,
    /// `<-`
    Node,
    /// `?:`
    Cullable,
    /// `=` for its uses inside other text, with a second rule that makes a node of it.
    Twinned,
}

pub(super) struct Shapes<'a> {
    grammar: &'a Grammar,
    facts: &'a Facts,
    /// Its value is a piece of the input, so what it calls makes no nodes.
    pub(super) textual: Vec<bool>,
    /// It can give a node where a value is wanted.
    yields: Vec<bool>,
    pub(super) shapes: Vec<Shape>,
    pub(super) families: Families,
}

impl<'a> Shapes<'a> {
    pub(super) fn of(grammar: &'a Grammar, facts: &'a Facts) -> Self {
        let textual = fixed_point(grammar, true, |id, table| is_textual(id, table, grammar, facts));
        let (yields, shapes, families) = (Vec::new(), Vec::new(), Families::apart(grammar));
        let mut this = Self { grammar, facts, textual, yields, shapes, families };
        this.yields = fixed_point(grammar, false, |id, table| {
            let rule = &grammar.rules[id];
            let mut sources = rule.written_terms().flat_map(|it| this.sources(it, id));
            rule.value != Value::Void || sources.any(|it| table[it])
        });
        this.gather_families();
        let single = fixed_point(grammar, true, |id, table| {
            let is_single = |it| !this.passes(it, id) || this.is_single(it, id, table);
            this.textual[id] || grammar.rules[id].history.iter().all(is_single)
        });
        let (as_value, as_text) = this.uses();
        let shape = |id: RuleId| match (this.textual[id], as_value[id], as_text[id]) {
            (true, true, true) => Shape::Twinned,
            (true, false, true) => Shape::PassThrough,
            (true, ..) => Shape::Node,
            (false, ..) => this.shape(id, &single),
        };
        this.shapes = grammar.ids().map(shape).collect();

        this
    }

    /// Whether a rule has no use for the texts that it calls.
    pub(super) fn is_silent(&self, id: RuleId) -> bool {
        let rule = &self.grammar.rules[id];
        let is_one_text = |it: &Alternative| {
            let mut terms = it.terms.iter().filter(|it| !self.facts.is_spacing(it, rule));
            matches!((terms.next(), terms.next()), (Some(Term::Rule(it)), None) if self.facts.text_only[*it])
        };
        let wraps_text = rule.value == Value::Generic && rule.history.iter().all(is_one_text);
        self.textual[id] || rule.value == Value::Void || wraps_text
    }

    /// The references in a term of a rule whose nodes, if they have any, it gets.
    fn sources(&self, term: &Term, id: RuleId) -> Vec<RuleId> {
        let is_muted = |it: &Term| matches!(it, Term::Void(_) | Term::Match(..));
        let heard = walk([term], |it| !it.is_lookahead() && !is_muted(it));
        let muted =
            heard.iter().filter(|it| is_muted(it)).flat_map(|it| references(matched([*it])));
        let muted: Vec<_> = muted.filter(|&it| !self.textual[it]).collect();
        let is_silent = self.is_silent(id);
        let heard = references(heard).filter(|&it| !(is_silent && self.textual[it]));
        let spacing = self.facts.spacing[self.grammar.rules[id].space];
        heard.chain(muted).filter(|&it| Some(it) != spacing).collect()
    }

    /// The references in a term of a rule that give it nodes.
    pub(super) fn children(&self, term: &Term, id: RuleId) -> Vec<RuleId> {
        self.sources(term, id).into_iter().filter(|&it| self.yields[it]).collect()
    }

    /// Which rules are called for their value, and which as part of a text or with no value.
    fn uses(&self) -> (Vec<bool>, Vec<bool>) {
        let mut as_value = vec![false; self.grammar.rules.len()];
        let mut as_text = as_value.clone();
        self.grammar.entries().for_each(|id| as_value[id] = true);
        for (id, rule) in self.grammar.rules.iter().enumerate() {
            let mut pending: Vec<_> =
                rule.written_terms().map(|it| (it, self.is_silent(id))).collect();
            while let Some((term, is_silent)) = pending.pop() {
                match term {
                    Term::Rule(it) if is_silent => as_text[*it] = true,
                    Term::Rule(it) => as_value[*it] = true,
                    Term::And(_) | Term::Not(_) => {}
                    Term::Match(text, operand) => {
                        let proven = prove(&text.text, operand, rule, self.grammar, self.facts);
                        pending.extend(proven.is_none().then_some((&**operand, true)));
                    }
                    Term::Void(term) => pending.push((term, true)),
                    _ => pending.extend(term.parts().into_iter().map(|it| (it, is_silent))),
                }
            }
        }
        (as_value, as_text)
    }

    /// Whether an alternative hands on the nodes of one other rule, or none, and builds nothing.
    pub(super) fn passes(&self, alternative: &Alternative, id: RuleId) -> bool {
        let (rule, terms) = (&self.grammar.rules[id], &alternative.terms);
        if self.textual[id] {
            return true;
        }
        let width = self.width(terms, id);
        let is_computed = matched(terms).iter().any(|it| it.computes_value());
        let is_made_of_text =
            || terms.iter().flat_map(|it| self.children(it, id)).any(|it| self.textual[it]);
        let hands_on = match rule.value {
            Value::Void => true,
            Value::Generic if rule.alternatives.iter().any(|it| is_recursive(it, id)) => {
                !is_recursive(alternative, id)
            }
            Value::Generic => terms.iter().any(Term::binds_value),
            Value::List if width == 1 => true,
            Value::Node if width == 1 && !is_made_of_text() => true,
            _ => !is_computed && (width == 1 || !has_text(terms)),
        };
        hands_on && width <= 1 && !self.wraps(alternative, id)
    }

    /// The most different rules that give nodes in one match of the terms.
    fn width(&self, terms: &[Term], id: RuleId) -> usize {
        let mut all: Vec<_> = terms.iter().flat_map(|it| self.children(it, id)).collect();
        all.sort_unstable();
        all.dedup();
        let of_term = |term: &Term| match term {
            Term::Group(it) => it.iter().map(|it| self.width(&it.terms, id)).max().unwrap_or(0),
            Term::Repeat(it, ..) | Term::Bind(_, it) => self.width(std::slice::from_ref(it), id),
            _ => self.children(term, id).len(),
        };
        if all.len() < 2 { all.len() } else { terms.iter().map(of_term).sum() }
    }

    /// How many nodes an alternative certainly has.
    fn certain(&self, alternative: &Alternative, id: RuleId, single: &[bool]) -> usize {
        let is_certain = |term: &&Term| matches!(term.unbound(), Term::Rule(it) if single[*it] && self.children(term, id) == [*it]);
        alternative.terms.iter().filter(is_certain).count()
    }

    fn is_single(&self, alternative: &Alternative, id: RuleId, single: &[bool]) -> bool {
        let possible = alternative.terms.iter().flat_map(|it| self.children(it, id)).count();
        possible == 1 && self.certain(alternative, id, single) == 1
    }

    fn shape(&self, id: RuleId, single: &[bool]) -> Shape {
        let rule = &self.grammar.rules[id];
        let (passing, building): (Vec<_>, Vec<_>) =
            rule.history.iter().partition(|it| self.passes(it, id));
        let first_marker = building.first().and_then(|it| marker(it));
        let is_taken = |name| self.grammar.rules.iter().any(|it| it.name.text == name);
        let is_one_kind = building.iter().all(|it| marker(it) == first_marker)
            && first_marker.is_none_or(is_taken);
        let is_childless = rule.written_terms().all(|it| self.children(it, id).is_empty());
        // Culling must drop exactly the nodes that Rats! does not make.
        let culls_exactly = passing.iter().all(|it| self.is_single(it, id, single))
            && building.iter().all(|it| self.certain(it, id, single) > 1);
        let is_union = rule.value != Value::Generic
            && rule.history.len() > 1
            && building.iter().all(|it| self.wraps(it, id));
        if !is_one_kind
            || (is_union && !is_childless)
            || (rule.value == Value::Void && building.is_empty())
        {
            Shape::PassThrough
        } else if passing.is_empty() || is_childless {
            Shape::Node
        } else if !building.is_empty() && culls_exactly {
            Shape::Cullable
        } else {
            Shape::PassThrough
        }
    }

    fn gather_families(&mut self) {
        let rules = &self.grammar.rules;
        let passes_of = |id: RuleId| {
            let passing = rules[id].history.iter().enumerate().filter(|it| self.passes(it.1, id));
            let children =
                |it: &Alternative| it.terms.iter().flat_map(|it| self.children(it, id)).collect();
            passing.map(|(index, it)| (index, children(it))).collect()
        };
        let passes = self.grammar.ids().map(passes_of).collect();
        self.families.gather(&passes);
        // A repeated choice keeps the order of its nodes only if they have one type.
        for (id, rule) in rules.iter().enumerate() {
            for term in matched(rule.written_terms()) {
                if let Term::Repeat(body, _, None) = term
                    && self.width(std::slice::from_ref(body), id) == 1
                {
                    self.families.join(&self.children(body, id));
                }
            }
        }
    }

    /// Whether an alternative makes a node only to keep two families apart.
    pub(super) fn wraps(&self, alternative: &Alternative, id: RuleId) -> bool {
        let history = &self.grammar.rules[id].history;
        self.families.wrapped.iter().any(|it| it.0 == id && history[it.1].at == alternative.at)
    }

    /// How many kinds of node a rule adds to its family.
    pub(super) fn kinds(&self, id: RuleId) -> usize {
        let alternatives = self.grammar.rules[id].alternatives.iter();
        match self.shapes[id] {
            Shape::PassThrough => alternatives.filter(|it| !self.passes(it, id)).count(),
            _ => 1,
        }
    }
}

/// The name that an alternative gives its node.
pub(super) fn marker(alternative: &Alternative) -> Option<&str> {
    let mut terms = alternative.terms.iter().rev();
    terms.find_map(|term| if let Term::Marker(name) = term { Some(&**name) } else { None })
}

/// Whether the terms have a value that is a terminal's.
pub(super) fn has_text<'a>(terms: impl IntoIterator<Item = &'a Term>) -> bool {
    walk(terms, |it| !it.is_lookahead() && !matches!(it, Term::Void(_))).iter().any(|it| {
        matches!(
            it,
            Term::Character(_)
                | Term::Text(_)
                | Term::Class(_)
                | Term::Category(_)
                | Term::Any
                | Term::Match(..)
        )
    })
}

/// Whether a production's value is what it matches, give or take spacing. One that picks its
/// value out of more, as in `void:'"' Characters void:'"'`, leaves the node to that part.
fn is_textual(id: RuleId, textual: &[bool], grammar: &Grammar, facts: &Facts) -> bool {
    let rule: &Rule = &grammar.rules[id];
    let is_void = |id: RuleId| grammar.rules[id].value == Value::Void;
    let is_text = |it: &Alternative| {
        let terms = walk(&it.terms, |it| {
            !it.is_lookahead() && !matches!(it, Term::Void(_) | Term::Match(..))
        });
        let discards = |term: &&Term| match term {
            Term::Rule(id) => is_void(*id) && !facts.is_nullable(term),
            _ => matches!(term, Term::Void(_)),
        };
        let picks = terms.iter().any(discards)
            || (terms.iter().any(|it| it.binds_value()) && has_text(&it.terms));
        let mut values = references(terms).filter(|&it| !is_void(it));
        values.all(|it| textual[it] && !picks)
    };
    facts.text_only[id] || (rule.value == Value::Text && rule.history.iter().all(is_text))
}
