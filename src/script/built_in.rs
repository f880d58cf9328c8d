//! The files of the suite that is built into the program. Each is named after its case or fragment.

use super::yaml::Node;
use super::{LoadError, Source};
use crate::text::{Unknown, same_name};
use include_dir::{Dir, File, include_dir};
use serde::Serialize;
use std::sync::Arc;

static FOLDER: Dir = include_dir!("$CARGO_MANIFEST_DIR/testcases");
const FRAGMENTS: &str = "fragments/";

/// Each file, with its path in the suite less the ending. The basic procedures come first: if they fail, the rest
/// is hard to read.
fn files() -> Vec<(String, &'static File<'static>)> {
    let files = FOLDER
        .dirs()
        .flat_map(Dir::files)
        .filter_map(|file| Some((file.path().to_str()?.strip_suffix(".yaml")?.replace('\\', "/"), file)));
    let mut files: Vec<_> = files.collect();
    files.sort_by_cached_key(|(name, _)| (!name.starts_with("group-call"), format!("{name}.")));
    files
}

fn source((name, file): &(String, &File)) -> Arc<Source> {
    Source::new(format!("testcases/{name}.yaml"), file.contents())
}

pub fn fragment_sources() -> Vec<Arc<Source>> {
    files().iter().filter(|(name, _)| name.starts_with(FRAGMENTS)).map(source).collect()
}

/// The files that can hold a case whose id starts with one of `prefixes`.
pub fn case_sources(prefixes: &[String]) -> Vec<Arc<Source>> {
    let may_hold = |id: &str| {
        prefixes
            .iter()
            .any(|prefix| id.starts_with(prefix) || prefix.strip_prefix(id).is_some_and(|rest| rest.starts_with('/')))
    };
    files().iter().filter(|(name, _)| !name.starts_with(FRAGMENTS) && may_hold(name)).map(source).collect()
}

/// The file of a case, of one of its variations or of a fragment, or the file that a finding's step names.
pub fn source_named(typed: &str) -> Result<Arc<Source>, Unknown> {
    let bare = typed.rsplit_once("::").map_or(typed, |(_, id)| id).trim_start_matches("testcases/");
    let bare = bare.split(".yaml").next().unwrap_or(bare);
    let files = files();
    let find = |wanted: &str| {
        files.iter().find(|(name, _)| same_name(name, wanted) || same_name(name.trim_start_matches(FRAGMENTS), wanted))
    };
    let found = find(bare).or_else(|| find(bare.rsplit_once('/')?.0)).map(source);
    let names = files.iter().map(|(name, _)| name.trim_start_matches(FRAGMENTS));
    found.ok_or_else(|| Unknown::new("case or fragment", typed, names))
}

/// What the author of a case needs to know of a fragment.
#[derive(Serialize)]
pub struct FragmentSummary {
    pub id: String,
    pub description: String,
    pub parameters: Vec<ParameterSummary>,
    pub file: String,
}

#[derive(Serialize)]
pub struct ParameterSummary {
    pub name: String,
    /// `None` if it must be given.
    pub default: Option<String>,
}

impl FragmentSummary {
    pub(super) fn of(file: &Node) -> Result<FragmentSummary, LoadError> {
        let parameters = file.get("parameters").map_or(Ok(&[][..]), Node::entries)?.iter().map(|(name, default)| {
            let written = || {
                default.place.source.text[default.place.range.clone()].split_whitespace().collect::<Vec<_>>().join(" ")
            };
            Ok(ParameterSummary { name: name.string()?, default: (!default.is_empty()).then(written) })
        });
        Ok(FragmentSummary {
            id: file.required("fragment")?.string()?,
            description: file.read("description", Node::string)?.unwrap_or_default(),
            parameters: parameters.collect::<Result<_, LoadError>>()?,
            file: file.place.source.name.clone(),
        })
    }
}
