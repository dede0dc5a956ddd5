//! Gives everything its Rust name and module, and reports the names that collide.
//!
//! Names that the grammar asks for come first. One that we add, such as
//! `Visitor`, takes a trailing `_` if a rule has it already.

mod variants;
pub(crate) mod words;

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::ast::Word;
use crate::files::Place;
use crate::grammar::{ExprKind, Grammar, Item, RuleId};
use crate::infer::{Key, Quantity, Shape, Shapes, Type};
use crate::report::Report;

/// The path of a module, from the root of the generated code.
pub(crate) type Module = Vec<String>;

/// A generated type or trait.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Name {
    pub(crate) module: Module,
    pub(crate) ident: String,
}

#[derive(Clone, Default)]
pub(crate) struct Names {
    /// The structs and enums, and for each entry rule that has no struct the type that holds its functions.
    pub(crate) types: HashMap<Type, Name>,
    /// For each struct, its fields.
    pub(crate) fields: HashMap<RuleId, Vec<String>>,
    /// For each struct with a `choice`, its enum and the variants of that.
    pub(crate) choices: HashMap<RuleId, (Name, Vec<String>)>,
    /// What follows `visit_` in the visitors of the whole grammar.
    pub(crate) methods: HashMap<Type, String>,
    /// The same in the traits of each tree-type. A variant has this name too, in camel case.
    pub(crate) tree_methods: Vec<HashMap<Type, String>>,
    pub(crate) hooks: Vec<String>,
    /// The doc comment of each module, and what to say if that is empty.
    pub(crate) modules: HashMap<Module, (Vec<String>, String)>,
    /// The types in each module.
    pub(crate) taken: HashMap<Module, HashSet<String>>,
}

impl Names {
    /// Claims a name for something that we add.
    pub(crate) fn fresh(&mut self, module: &Module, wanted: &str) -> Name {
        let (taken, mut ident) = (self.taken.entry(module.clone()).or_default(), wanted.to_owned());
        while !taken.insert(ident.clone()) {
            ident.push('_');
        }
        Name { module: module.clone(), ident }
    }
}

pub(crate) fn name(grammar: &Grammar, shapes: &Shapes, report: &mut Report) -> Names {
    let mut namer = Namer { grammar, report, reported: HashSet::new(), names: Names::default() };
    let trees = (0..grammar.trees.len()).map(Type::Tree);
    let types: Vec<Type> = trees.chain(shapes.structs().map(|(id, _)| Type::Node(id))).collect();
    namer.types(&types, shapes);
    namer.names.methods = namer.methods(&types);
    for (tree, members) in shapes.members.iter().enumerate() {
        let types: Vec<Type> = std::iter::once(Type::Tree(tree))
            .chain(members.iter().map(|&id| Type::Node(id)))
            .collect();
        let methods = namer.methods(&types);
        namer.names.tree_methods.push(methods);
    }
    for (id, shape) in shapes.structs() {
        namer.fields(id, shape, shapes);
        if let Some(choice) =
            grammar.rules[id].body.recorded_choice().filter(|_| !shape.variants.is_empty())
        {
            let Name { module, ident } = namer.names.types[&Type::Node(id)].clone();
            let name =
                namer.names.fresh(&module, &format!("{}Choice", ident.trim_end_matches('_')));
            namer
                .names
                .choices
                .insert(id, (name, variants::name(grammar, choice, &shape.variants)));
        }
    }
    namer.hooks();
    namer.modules();
    namer.names
}

struct Namer<'a> {
    grammar: &'a Grammar,
    report: &'a mut Report,
    /// The pairs of declarations whose collision has been reported.
    reported: HashSet<(Place, Place)>,
    names: Names,
}

/// Something to be named, with the words that may go before its name to tell it apart.
struct Claim {
    /// Outermost first.
    prefixes: Vec<String>,
    base: String,
    written: String,
    at: Place,
}

impl Namer<'_> {
    fn path(&self, item: &Item, owner: Option<RuleId>) -> Vec<String> {
        let namespaces = self.grammar.namespaces[item.namespace].path.iter().map(|name| &name.text);
        namespaces
            .chain(owner.map(|owner| &self.grammar.rules[owner].item.name))
            .map(|name| words::snake(name))
            .collect()
    }

    fn claim(&self, ty: Type) -> Claim {
        let item = ty.item(self.grammar);
        let owner = if let Type::Node(id) = ty { self.grammar.rules[id].owner } else { None };
        Claim {
            prefixes: self.path(item, owner),
            base: words::snake(&item.name),
            written: item.name.clone(),
            at: item.at,
        }
    }

    fn types(&mut self, types: &[Type], shapes: &Shapes) {
        let entries = self.grammar.callable().filter(|&(id, rule)| {
            rule.is_entry() && shapes.nodes[id].is_none() && shapes.yields[id].is_some()
        });
        let mut owners: HashMap<(Module, String), Type> = HashMap::new();
        for ty in types.iter().copied().chain(entries.map(|(id, _)| Type::Node(id))) {
            let claim = self.claim(ty);
            let name = Name {
                module: claim.prefixes.iter().map(|it| words::escape(it)).collect(),
                ident: words::camel(&claim.written),
            };
            let owner = *owners.entry((name.module.clone(), name.ident.clone())).or_insert(ty);
            // With `tree Expr; Expr = …;` the functions of the rule go on the enum.
            let shares = matches!((ty, owner), (Type::Node(id), Type::Tree(_)) if shapes.nodes[id].is_none() && shapes.yields[id] == Some(owner));
            if shares {
                owners.insert((name.module.clone(), name.ident.clone()), ty);
            } else if owner != ty {
                let help = match owner {
                    _ if [ty, owner].iter().any(|ty| ty.is_added(self.grammar)) => {
                        "rename yours; `@reflect` adds the types `Extension` and `AnyNode`"
                    }
                    Type::Tree(_) if matches!(ty, Type::Node(_)) => {
                        "rename one; only a rule with `=` that yields one node of a tree-type can share its name"
                    }
                    _ => "rename one of them",
                };
                self.collide(
                    &self.claim(owner),
                    &claim,
                    &format!("the type `{}`", name.ident),
                    help,
                );
            }
            self.names.taken.entry(name.module.clone()).or_default().insert(name.ident.clone());
            self.names.types.insert(ty, name);
        }
    }

    fn modules(&mut self) {
        let escape =
            |path: Vec<String>| path.iter().map(|name| words::escape(name)).collect::<Module>();
        for owner in self.grammar.rules.iter().filter_map(|rule| rule.owner) {
            let item = &self.grammar.rules[owner].item;
            self.names.modules.insert(
                escape(self.path(item, Some(owner))),
                (Vec::new(), format!("The inline rules of `{}`.", item.name)),
            );
        }
        for namespace in &self.grammar.namespaces {
            let Some(name) = namespace.path.last() else { continue };
            let module =
                escape(namespace.path.iter().map(|name| words::snake(&name.text)).collect());
            self.names.modules.insert(
                module,
                (namespace.docs.clone(), format!("The namespace `{}`.", name.text)),
            );
        }
    }

    fn methods(&mut self, types: &[Type]) -> HashMap<Type, String> {
        let claims: Vec<Claim> = types.iter().map(|&ty| self.claim(ty)).collect();
        let describe = |name: &str| format!("the method `visit_{name}`");
        types
            .iter()
            .copied()
            .zip(self.settle(&claims, words::camel, &describe, "rename one of them"))
            .collect()
    }

    fn fields(&mut self, id: RuleId, shape: &Shape, shapes: &Shapes) {
        let rule = &self.grammar.rules[id];
        let mut labels = HashMap::new();
        rule.body.walk(&mut |expr| {
            if let ExprKind::Label(label, _) = &expr.kind {
                labels.entry(&label.text).or_insert(expr.at);
            }
        });
        let claims = shape.fields.iter().map(|field| match field.key {
            Key::Label(label) => {
                let Word { text, at } = &shapes.labels[label];
                let at = *labels.get(text).unwrap_or(at);
                let written = format!("{text}:");
                Claim { prefixes: Vec::new(), base: words::snake(text), written, at }
            }
            Key::Type(ty) => {
                let claim = self.claim(ty);
                let is_list = matches!(field.quantity, Quantity::Array(_) | Quantity::Many);
                Claim {
                    base: if is_list { words::plural(&claim.base) } else { claim.base },
                    ..claim
                }
            }
        });
        let claims: Vec<Claim> = claims.collect();
        let describe = |name: &str| format!("the field `{name}` of `{}`", rule.item.name);
        let names = self.settle(
            &claims,
            str::to_owned,
            &describe,
            &format!(
                "in `{}`, give one of them a label of its own, as in `other:Name`",
                rule.item.name
            ),
        );
        let finish = |name: String| {
            if matches!(&*name, "span" | "id" | "text" | "choice") {
                name + "_"
            } else {
                words::escape(&name)
            }
        };
        let names = if self.grammar.is_extension(id) { vec!["children".into()] } else { names };
        self.names.fields.insert(id, names.into_iter().map(finish).collect());
    }

    fn hooks(&mut self) {
        let claim = |item: &Item| Claim {
            prefixes: self.path(item, None),
            base: words::snake(&item.name),
            written: item.name.clone(),
            at: item.at,
        };
        let claims: Vec<Claim> = self.grammar.hooks.iter().map(|hook| claim(&hook.item)).collect();
        let names = self.settle(
            &claims,
            str::to_owned,
            &|name| format!("the method `{name}` of `Hooks`"),
            "rename one of them",
        );
        let finish = |name: String| {
            if matches!(&*name, "checkpoint" | "rollback") {
                name + "_"
            } else {
                words::escape(&name)
            }
        };
        self.names.hooks = names.into_iter().map(finish).collect();
    }

    /// Names the claims, with as few prefixes as make `key` of each name unique.
    fn settle(
        &mut self,
        claims: &[Claim],
        key: fn(&str) -> String,
        describe: &dyn Fn(&str) -> String,
        help: &str,
    ) -> Vec<String> {
        let mut used = vec![0; claims.len()];
        loop {
            let spell = |(claim, &used): (&Claim, &usize)| {
                [&claim.prefixes[claim.prefixes.len() - used..], std::slice::from_ref(&claim.base)]
                    .concat()
                    .join("_")
            };
            let names: Vec<String> = claims.iter().zip(&used).map(spell).collect();
            let mut holders: BTreeMap<String, Vec<usize>> = BTreeMap::new();
            names
                .iter()
                .enumerate()
                .for_each(|(at, name)| holders.entry(key(name)).or_default().push(at));
            holders.retain(|_, holders| holders.len() > 1);
            let growing: Vec<usize> = holders
                .values()
                .flatten()
                .copied()
                .filter(|&at| used[at] < claims[at].prefixes.len())
                .collect();
            if growing.is_empty() {
                for holders in holders.values() {
                    self.collide(
                        &claims[holders[0]],
                        &claims[holders[1]],
                        &describe(&names[holders[0]]),
                        help,
                    );
                }
                return names;
            }
            growing.into_iter().for_each(|at| used[at] += 1);
        }
    }

    fn collide(&mut self, a: &Claim, b: &Claim, what: &str, help: &str) {
        let (first, second) = if a.at <= b.at { (a, b) } else { (b, a) };
        if self.reported.insert((first.at, second.at)) {
            self.report
                .error(
                    second.at,
                    format!(
                        "`{}` and `{}` would both be {what} in Rust",
                        first.written, second.written
                    ),
                )
                .label(first.at, "the other one")
                .help(help);
        }
    }
}
