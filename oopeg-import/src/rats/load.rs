//! Finds the modules of a grammar and instantiates them, breadth first as Rats! does.
//!
//! Afterwards every dependency names an instance, and no instance modifies itself.

use std::collections::{HashMap, VecDeque};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::read::read;
use super::syntax::{Dependency, Module, Relation};
use crate::problems::{FileId, Problems};

/// A module with its arguments, under the name by which others know it.
pub(super) struct Instance {
    pub(super) name: String,
    pub(super) module: Rc<Module>,
    pub(super) arguments: Vec<String>,
}

impl Instance {
    /// What the name of a module means here.
    pub(super) fn rename<'a>(&'a self, name: &'a str) -> &'a str {
        match self.module.parameters.iter().position(|it| it.text == name) {
            Some(index) => &self.arguments[index],
            None if name == self.module.name.text => &self.name,
            None => name,
        }
    }

    /// The names of the instances to which it has this relation.
    pub(super) fn related(&self, relation: Relation) -> impl Iterator<Item = &str> {
        let dependencies = self.module.dependencies.iter();
        dependencies.filter(move |it| it.relation == relation).map(|it| self.rename(&it.visible))
    }

    fn dependencies(&self) -> impl Iterator<Item = Dependency> {
        self.module.dependencies.iter().map(|it| Dependency {
            module: self.rename(&it.module).into(),
            arguments: it.arguments.iter().map(|it| self.rename(it).into()).collect(),
            visible: self.rename(&it.visible).into(),
            ..*it
        })
    }
}

/// The instances, with that of the top module first.
pub(super) fn load(
    file: FileId,
    path: &Path,
    search_path: &[PathBuf],
    problems: &mut Problems,
) -> Option<Vec<Rc<Instance>>> {
    let module = Rc::new(read(file, problems)?);
    if let Some(parameter) = module.parameters.first() {
        let help = "import the module that instantiates this one".into();
        problems.error(Some(parameter.at), "the top module has parameters".into(), Some(help));
        return None;
    }
    let roots = [&roots(path, &module.name.text), search_path].concat();
    let mut loader = Loader { roots, modules: HashMap::new(), problems };
    let top = Instance { name: module.name.text.clone(), module, arguments: Vec::new() };
    let mut pending: VecDeque<_> = top.dependencies().collect();
    let mut made = HashMap::from([(top.name.clone(), (top.name.clone(), Vec::new()))]);
    let mut instances = vec![Rc::new(top)];
    while let Some(dependency) = pending.pop_front() {
        let Dependency { module, arguments, visible, at, .. } = dependency.clone();
        let is_bare = arguments.is_empty() && module == visible;
        let recipe = (module, arguments);
        match made.get(&visible) {
            Some(earlier) if is_bare || *earlier == recipe => {}
            Some(_) => {
                let message = format!("`{visible}` is already instantiated in another way");
                loader.problems.error(Some(at), message, Some("rename one with `as`".into()));
            }
            None => {
                made.insert(visible, recipe);
                let instance = loader.instantiate(dependency);
                pending.extend(instance.iter().flat_map(Instance::dependencies));
                instances.extend(instance.map(Rc::new));
            }
        }
    }
    instances.iter().for_each(|it| check_modifications(it, &instances, problems));
    (!problems.has_errors()).then_some(instances)
}

/// The folder in which the top module's qualified name starts, and the module's own.
fn roots(path: &Path, name: &str) -> Vec<PathBuf> {
    let folder = path.parent().unwrap_or(Path::new("")).to_owned();
    let mut qualifiers = name.rsplit('.').skip(1);
    let up = |folder: PathBuf, name: &str| {
        folder.parent().filter(|_| folder.ends_with(name)).map(Path::to_owned)
    };
    let absolute = || folder.join(".").canonicalize().ok();
    let root = qualifiers.clone().try_fold(folder.clone(), up);
    let root = root.or_else(|| qualifiers.try_fold(absolute()?, up));
    root.into_iter().chain([folder]).collect()
}

struct Loader<'a> {
    roots: Vec<PathBuf>,
    modules: HashMap<String, Option<Rc<Module>>>,
    problems: &'a mut Problems,
}

impl Loader<'_> {
    fn instantiate(&mut self, dependency: Dependency) -> Option<Instance> {
        if !self.modules.contains_key(&dependency.module) {
            let module = self.find(&dependency).map(Rc::new);
            self.modules.insert(dependency.module.clone(), module);
        }
        let module = self.modules[&dependency.module].clone()?;
        let Dependency { module: name, arguments, visible, at, .. } = dependency;
        let (given, wanted) = (arguments.len(), module.parameters.len());
        if given != wanted {
            let message =
                format!("wrong number of arguments: `{name}` takes {wanted}, not {given}");
            self.problems.error(Some(at), message, None);
            return None;
        }
        Some(Instance { name: visible, module, arguments })
    }

    fn find(&mut self, Dependency { module: name, at, .. }: &Dependency) -> Option<Module> {
        let relative = format!("{}.rats", name.replace('.', "/"));
        let Some(path) = self.roots.iter().map(|it| it.join(&relative)).find(|it| it.is_file())
        else {
            let help = format!("pass `-I` the folder that has `{relative}`");
            self.problems.error(Some(*at), format!("cannot find the module `{name}`"), Some(help));
            return None;
        };
        let module = read(self.problems.read(&path, Some(*at))?, self.problems)?;
        if module.name.text != *name {
            let message = format!("the module in `{relative}` must be called `{name}`");
            self.problems.error(Some(module.name.at), message, None);
        }
        for (index, parameter) in module.parameters.iter().enumerate() {
            let mut others = module.parameters[..index].iter().chain([&module.name]);
            if others.any(|it| it.text == parameter.text) {
                let message = format!("the name `{}` is already in use", parameter.text);
                self.problems.error(Some(parameter.at), message, None);
            }
        }
        Some(module)
    }
}

/// An instance, the one that it modifies, and so on.
pub(super) fn lineage<'a>(
    instance: &'a Rc<Instance>,
    instances: &'a [Rc<Instance>],
) -> impl Iterator<Item = &'a Rc<Instance>> {
    std::iter::successors(Some(instance), |it| {
        let name = it.related(Relation::Modify).next()?;
        instances.iter().find(|it| it.name == name)
    })
}

fn check_modifications(instance: &Rc<Instance>, all: &[Rc<Instance>], problems: &mut Problems) {
    let dependencies = instance.module.dependencies.iter();
    let mut places = dependencies.filter(|it| it.relation == Relation::Modify).map(|it| it.at);
    let first = places.next();
    if lineage(instance, all).skip(1).take(all.len()).any(|it| it.name == instance.name) {
        problems.error(first, format!("`{}` comes to modify itself", instance.name), None);
    }
    for at in places {
        problems.error(Some(at), "a module can modify only one other".into(), None);
    }
}
