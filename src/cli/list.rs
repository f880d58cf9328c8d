//! `mcxtest list`

use super::select::Selection;
use super::{Error, Exit, Format, print, print_json};
use crate::script::built_in::FragmentSummary;
use crate::script::{Case, Suite};
use crate::spec::{Profile, Requirement};
use crate::text::{Named, inert, joined, named_enum};
use crate::ue::{Fault, Freedom};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::PathBuf;

named_enum! {
    pub enum Listing: "list" {
        Cases = "cases",
        Fragments = "fragments",
        Faults = "faults",
        Requirements = "requirements",
        Freedoms = "freedoms",
    }
}

/// List the cases, the fragments, the requirements, or the reference UE's faults and freedoms
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  mcxtest list cases --tag call-type\n  mcxtest list faults --format json")]
pub struct Options {
    /// cases, fragments, faults, requirements or freedoms
    #[arg(default_value = "cases")]
    what: Listing,
    /// Case files or folders [default: the built-in suite]
    paths: Vec<PathBuf>,
    /// text or json
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    selection: Selection,
}

pub fn main(options: Options) -> Result<Exit, Error> {
    let wanted = if options.selection.profile.is_empty() { Profile::ALL } else { &options.selection.profile };
    let profiles = |requirement: Requirement| -> Vec<Profile> {
        wanted.iter().copied().filter(|p| requirement.applies_to(*p)).collect()
    };
    // Each row is its JSON object and its line of text.
    let rows: Vec<(Value, String)> = match options.what {
        Listing::Cases => {
            let chosen = options.selection.load(&options.paths)?;
            let mut by_id = BTreeMap::<&str, Vec<&Case>>::new();
            chosen.iter().for_each(|case| by_id.entry(&case.id).or_default().push(case));
            by_id.values().map(|copies| case_row(copies)).collect()
        }
        Listing::Fragments => Suite::fragments(&options.paths)?.iter().map(fragment_row).collect(),
        Listing::Faults => (Fault::all().filter(|fault| !profiles(fault.requirement).is_empty()))
            .map(|Fault { id, requirement, text, .. }| {
                (json!({"id": id, "requirement": requirement, "basis": requirement.basis(profiles(*requirement)[0]), "profiles": profiles(*requirement), "text": text}), text.to_string())
            })
            .collect(),
        Listing::Requirements => (Requirement::ALL.iter().filter(|requirement| !profiles(**requirement).is_empty()))
            .map(|&requirement| {
                let (profiles, text) = (profiles(requirement), requirement.text());
                let clauses: BTreeMap<_, _> = profiles.iter().map(|profile| (*profile, requirement.clause(*profile))).collect();
                let line = format!("{:<15} {text}", clauses[&profiles[0]]);
                (json!({"id": requirement, "basis": requirement.basis(profiles[0]), "profiles": profiles, "clauses": clauses, "text": text}), line)
            })
            .collect(),
        Listing::Freedoms => Freedom::all().map(|Freedom { id, text, .. }| (json!({"id": id, "text": text}), text.to_string())).collect(),
    };
    if options.format == Format::Json {
        print_json(&rows.iter().map(|(object, _)| object).collect::<Vec<_>>())?;
    } else {
        let id = |object: &Value| object["id"].as_str().unwrap_or_default().to_owned();
        let width = rows.iter().map(|(object, _)| id(object).len()).max().unwrap_or(0);
        print(
            rows.iter().map(|(object, text)| format!("{:<width$}  {}\n", id(object), inert(text))).collect::<String>(),
        );
    }
    Ok(Exit::Passed)
}

/// One row for the copies of a case in its profiles.
fn case_row(copies: &[&Case]) -> (Value, String) {
    let Case { id, title, tags, sources, .. } = copies[0];
    let profiles: Vec<_> = copies.iter().map(|case| case.profile).collect();
    let requirements: std::collections::BTreeSet<_> = copies.iter().flat_map(|case| &case.requirements).collect();
    let object = json!({"id": id, "title": title, "profiles": profiles, "tags": tags, "requirements": requirements, "file": sources[0].name});
    (object, title.clone())
}

fn fragment_row(fragment: &FragmentSummary) -> (Value, String) {
    let parameters = fragment.parameters.iter().map(|parameter| match &parameter.default {
        Some(default) => format!("{} = {default}", parameter.name),
        None => format!("{} (required)", parameter.name),
    });
    let with =
        if fragment.parameters.is_empty() { String::new() } else { format!(" With: {}", joined(parameters, ", ")) };
    (json!(fragment), format!("{}{with}", fragment.description))
}
