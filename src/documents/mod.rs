//! The XML documents that a handset is provisioned with (TS 24.484 and TS 24.481).
//!
//! [`import`] reads a device out of them, and [`Documents::describing`] writes one into them. Both go by
//! the tables in `elements`. Elements are always found by their path from the root, since a user profile
//! can embed another system's documents and an `on-network` block repeats the names of the `off-network` one.

mod elements;
mod import;
#[cfg(test)]
mod tests;
mod tree;
mod write;
mod xml;

pub use elements::{Kind, RepeatUnit, Scale};
pub use import::{Import, import};

use crate::script::LoadError;
use crate::text::{inert, shortened};
use elements::Service;
use std::path::Path;
use tree::Element;

/// Any subset of a device's documents.
#[derive(Clone, Default)]
pub struct Documents(Vec<Document>);

#[derive(Clone)]
struct Document {
    kind: Kind,
    /// `None` if it serves them all.
    service: Option<Service>,
    root: Element,
}

impl Documents {
    pub fn read(paths: &[impl AsRef<Path>]) -> Result<Documents, LoadError> {
        let mut documents = Documents::default();
        paths.iter().try_for_each(|path| documents.add(xml::read(path.as_ref())?))?;
        Ok(documents)
    }

    /// From the name and the content of each file.
    #[cfg(test)]
    pub fn parse<N: AsRef<str>, C: AsRef<[u8]>>(files: &[(N, C)]) -> Result<Documents, LoadError> {
        let mut documents = Documents::default();
        files.iter().try_for_each(|(name, content)| documents.add(xml::parse(name.as_ref(), content.as_ref())?))?;
        Ok(documents)
    }

    fn add(&mut self, root: Element) -> Result<(), LoadError> {
        let named = || elements::ROOTS.iter().filter(|known| known.name == root.name);
        let Some(&elements::Root { kind, service, .. }) = named().find(|known| known.namespace == root.namespace)
        else {
            let (name, namespace) = (shortened(&root.name, 80), shortened(&root.namespace, 80));
            return Err(match named().next() {
                Some(known) => root
                    .place
                    .error(format!("the namespace of `{name}` is `{namespace}`, which is none of the standard's"))
                    .hint(format!("its namespace is usually {}", known.namespace)),
                None => root.place.error(format!("`{name}` is not the root of a configuration document")).hint(
                    "give a UE initial configuration, a user profile, a service configuration or a group document",
                ),
            });
        };
        if let Some(other) =
            self.0.iter().find(|other| kind != Kind::Group && (other.kind, other.service) == (kind, service))
        {
            let error =
                root.place.error(format!("this is a second {kind}, after {}", inert(&other.root.place.source.name)));
            return Err(error.hint("give only the one that the device uses"));
        }
        self.0.push(Document { kind, service, root });
        Ok(())
    }

    fn roots(&self, kind: Kind, service: Service) -> impl Iterator<Item = &Element> {
        let fits =
            move |document: &&Document| document.kind == kind && document.service.is_none_or(|own| own == service);
        self.0.iter().filter(fits).map(|document| &document.root)
    }
}
