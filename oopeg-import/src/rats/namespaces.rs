//! Writes each instance as a namespace, and the modules that modify it as `modify` blocks.
//!
//! A translation depends on a module's arguments and on later changes to it. Instances share a
//! template where it comes out the same, and otherwise each has its own.

use std::collections::HashMap;

use super::Plan;
use super::hooks::Hooks;
use super::labels::Local;
use super::link::{Layer, SpaceId};
use super::naming::{free, last_part};
use super::rules::{Writer, rule};
use super::syntax::RuleId;
use crate::model::{Expr, Item};
use crate::names::Names;
use crate::problems::Origin;

/// The names that a namespace has for others.
pub(super) struct Scope {
    space: SpaceId,
    parameters: Vec<(String, SpaceId)>,
    usings: Vec<SpaceId>,
}

impl Scope {
    /// Of a module's parameters, only those that it imports are still needed.
    fn of(space: SpaceId, plan: &Plan) -> Self {
        let Layer { instance, imports, .. } = &plan.grammar.spaces[space].layers[0];
        let mut scope = Self { space, parameters: Vec::new(), usings: Vec::new() };
        for &import in imports {
            if import != space && !scope.usings.contains(&import) {
                scope.usings.push(import);
            }
        }
        for (parameter, argument) in instance.module.parameters.iter().zip(&instance.arguments) {
            let is_argument = |it: &&SpaceId| plan.grammar.spaces[**it].name == *argument;
            let Some(&argument) = imports.iter().find(is_argument) else { continue };
            let hides = |name: &String| {
                let named = plan.naming.spaces.iter().position(|it| it == name);
                named.is_some_and(|it| it != argument)
                    || scope.parameters.iter().any(|it| it.0 == *name)
            };
            scope.parameters.push((free(last_part(&parameter.text), hides), argument));
        }
        scope
    }

    fn name_of<'a>(&'a self, space: SpaceId, plan: &'a Plan) -> &'a str {
        self.parameters
            .iter()
            .find(|it| it.1 == space)
            .map_or(&plan.naming.spaces[space], |it| &it.0)
    }

    /// A name of another namespace, qualified unless OOPEG finds it without.
    pub(super) fn path(&self, owner: SpaceId, name: &str, plan: &Plan) -> String {
        let has_it = |space: &SpaceId| plan.naming.members[*space].iter().any(|it| it == name);
        let is_only =
            || !has_it(&self.space) && self.usings.iter().copied().filter(has_it).eq([owner]);
        if owner == self.space || is_only() {
            return name.into();
        }
        format!("{}.{name}", self.name_of(owner, plan))
    }
}

/// A namespace that others can be instances or copies of.
struct Template {
    name: String,
    module: String,
    parameters: Vec<String>,
    items: Vec<Item>,
}

pub(super) struct Namespaces<'a> {
    plan: &'a Plan<'a>,
    names: Names,
    templates: Vec<Template>,
    locals: HashMap<RuleId, Local>,
    pub(super) hooks: Hooks,
    pub(super) notes: Vec<(Origin, &'static str)>,
}

impl<'a> Namespaces<'a> {
    pub(super) fn new(plan: &'a Plan<'a>) -> Self {
        let mut names = Names::default();
        plan.naming.spaces.iter().for_each(|it| drop(names.take(it)));
        let hooks = Hooks::new(plan.grammar);
        Self {
            plan,
            names,
            templates: Vec::new(),
            locals: HashMap::new(),
            hooks,
            notes: Vec::new(),
        }
    }

    pub(super) fn space(&mut self, space: SpaceId) -> Vec<Item> {
        let (plan, scope) = (self.plan, Scope::of(space, self.plan));
        let mut items = self.base(&scope);
        for layer in &plan.grammar.spaces[space].layers[1..] {
            let module = &layer.instance.module;
            let edits = self.layer(layer, &scope);
            items.push(Item::Blank);
            items.extend(module.comments.iter().cloned().map(Item::Comment));
            if !edits.is_empty() {
                let head = format!("modify {}", plan.naming.spaces[space]);
                items.push(Item::Comment(format!("From `{}`.", module.name.text)));
                items.push(Item::Block { head, items: edits });
            }
        }
        items
    }

    /// The namespace as it is before any modification.
    fn base(&mut self, scope: &Scope) -> Vec<Item> {
        let plan = self.plan;
        let (layers, name) =
            (&plan.grammar.spaces[scope.space].layers, &plan.naming.spaces[scope.space]);
        let module = &layers[0].instance.module;
        let body = [self.preamble(scope), self.layer(&layers[0], scope)].concat();
        let parameters: Vec<_> = scope.parameters.iter().map(|it| it.0.clone()).collect();
        let arguments = listed(scope.parameters.iter().map(|it| &plan.naming.spaces[it.1]));
        let instance = |of: &str| Item::Line(format!("namespace {name} = {of}{arguments};"));
        let is_same = |it: &&Template| {
            it.module == module.name.text && it.parameters == parameters && it.items == body
        };
        if let Some(template) = self.templates.iter().find(is_same) {
            return vec![instance(&template.name)];
        }
        let own = if parameters.is_empty() {
            name.clone()
        } else {
            self.template_name(&module.name.text)
        };
        let head = format!("namespace {own}{}", listed(&parameters));
        let mut items: Vec<_> = module.comments.iter().cloned().map(Item::Comment).collect();
        items.push(Item::Comment(format!("From `{}`.", module.name.text)));
        items.push(Item::Block { head, items: body.clone() });
        items.extend((own != *name).then(|| instance(&own)));
        // A copy would also get the edits of its source.
        if own != *name || layers.len() == 1 {
            let module = module.name.text.clone();
            self.templates.push(Template { name: own, module, parameters, items: body });
        }
        items
    }

    fn template_name(&mut self, module: &str) -> String {
        let name = last_part(module);
        let is_taken = self.plan.naming.spaces.iter().any(|it| it == name);
        self.names.take(&format!("{name}{}", if is_taken { "Of" } else { "" }))
    }

    fn preamble(&self, scope: &Scope) -> Vec<Item> {
        let plan = self.plan;
        let using = |&it: &SpaceId| Item::Line(format!("using {};", scope.name_of(it, plan)));
        let spacing = plan.facts.spacing[scope.space].map(|id| {
            let source = &plan.grammar.rules[id];
            let path = scope.path(source.space, &plan.naming.rules[id], plan);
            rule("_ =".into(), Expr::atom(path), source.name.at)
        });
        scope.usings.iter().map(using).chain(spacing).collect()
    }

    fn layer(&mut self, layer: &Layer, scope: &Scope) -> Vec<Item> {
        let mut items = Vec::new();
        for &(rule, ref production) in &layer.productions {
            let Self { plan, hooks, notes, locals, .. } = self;
            let local = locals.entry(rule).or_default();
            items.push(Item::Blank);
            items.extend(Writer { plan, scope, rule, local, hooks, notes }.production(production));
        }
        for comment in &layer.instance.module.last_comments {
            items.push(Item::Comment(comment.clone()));
        }
        items
    }
}

/// `<A, B>`, or nothing.
fn listed<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let names: Vec<_> = names.into_iter().map(String::as_str).collect();
    if names.is_empty() { String::new() } else { format!("<{}>", names.join(", ")) }
}
