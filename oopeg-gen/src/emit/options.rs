//! The options for the generated types, and the errors of those that cannot be met.

use crate::Level;
use crate::diagnostic::Error;
use crate::grammar::Grammar;

/// What `Config` says about the types.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) derives: Vec<String>,
    pub(crate) attributes: Vec<String>,
    pub(crate) serde: bool,
    pub(crate) level: Level,
}

impl Options {
    /// Whether there are node types.
    pub(super) fn is_typed(&self) -> bool {
        self.level != Level::NoAlloc
    }

    /// The features of the runtime that the code needs.
    pub(super) fn features(&self, has_general_rules: bool) -> impl Iterator<Item = &'static str> {
        let needed =
            [self.level == Level::Std, self.level == Level::Alloc, self.serde, has_general_rules];
        ["std", "alloc", "serde", "general"]
            .into_iter()
            .zip(needed)
            .filter_map(|(it, is)| is.then_some(it))
    }

    /// Refuses a derive or attribute that is not Rust, or what the level cannot have.
    pub(crate) fn check(&self, grammar: &Grammar) -> Result<(), Error> {
        if !self.is_typed() && grammar.has_general_rules() {
            return Err(Error::other(
                "rules with `|` or `@reflect` need an allocator".into(),
                "write `/` for `|`, or choose `Level::Alloc`",
            ));
        }
        if !self.is_typed() && (self.serde || self.derives.len() + self.attributes.len() > 0) {
            return Err(Error::other(
                "`Level::NoAlloc` has no node types for serde, derives or attributes".into(),
                "leave those options out, or choose `Level::Alloc`",
            ));
        }
        if let Some(derive) =
            self.derives.iter().find(|derive| syn::parse_str::<syn::Path>(derive).is_err())
        {
            return Err(Error::other(
                format!("`{derive}` is not the path of a derive"),
                "call `Config::derive` once for each, as in `derive(\"Hash\")`",
            ));
        }
        let is_attribute =
            |text: &str| syn::parse::Parser::parse_str(syn::Attribute::parse_outer, text).is_ok();
        match self.attributes.iter().find(|attribute| !is_attribute(attribute)) {
            Some(attribute) => Err(Error::other(
                format!("`{attribute}` is not an attribute"),
                "write it whole, as in `#[non_exhaustive]`",
            )),
            None => Ok(()),
        }
    }
}
