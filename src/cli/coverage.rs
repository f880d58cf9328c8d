//! `mcxtest coverage`

use super::{Error, Exit, print, print_json, select};
use crate::script::Suite;
use crate::spec::{Basis, OfficialCase, Profile, Requirement, UNOBSERVABLE};
use crate::text::{Named, joined, named_enum};
use crate::ue::Fault;
use serde::Serialize;
use std::collections::BTreeSet;
use std::path::PathBuf;

named_enum! {
    pub enum Layout: "format" {
        Text = "text",
        Json = "json",
        Markdown = "markdown",
    }
}

/// Show each requirement with its clause, basis, cases, capture rule and seeded faults
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mcxtest coverage --profile mcptt --format json")]
pub struct Options {
    /// Case files or folders [default: the built-in suite]
    paths: Vec<PathBuf>,
    /// Only this profile (repeatable)
    #[arg(long)]
    profile: Vec<Profile>,
    /// text, json or markdown
    #[arg(long, default_value = "text")]
    format: Layout,
}

#[derive(Serialize)]
struct Row<'a> {
    id: Requirement,
    profile: Profile,
    clause: String,
    basis: Basis,
    text: &'static str,
    /// Case files: their variations are not told apart here.
    cases: BTreeSet<&'a str>,
    capture_rule: bool,
    faults: Vec<&'static str>,
}

fn rows(suite: &Suite, profile: Profile) -> Vec<Row<'_>> {
    let row = |&id: &Requirement| {
        let citing = suite.cases().filter(|case| case.profile == profile && case.requirements.contains(&id));
        Row {
            id,
            profile,
            clause: id.clause(profile),
            basis: id.basis(profile),
            text: id.text(),
            cases: citing.map(|case| case.file_id.as_str()).collect(),
            capture_rule: crate::monitor::has_rule(id),
            faults: Fault::all().filter(|fault| fault.requirement == id).map(|fault| fault.id).collect(),
        }
    };
    Requirement::ALL.iter().filter(|requirement| requirement.applies_to(profile)).map(row).collect()
}

pub fn main(options: Options) -> Result<Exit, Error> {
    let suite = select::load(&options.paths)?;
    let profiles = if options.profile.is_empty() { Profile::ALL } else { &options.profile };
    let tables: Vec<_> = profiles.iter().map(|profile| (*profile, rows(&suite, *profile))).collect();
    match options.format {
        Layout::Json => print_json(&tables.iter().flat_map(|(_, rows)| rows).collect::<Vec<_>>())?,
        Layout::Text => print(
            tables.iter().map(|(profile, rows)| text(*profile, rows)).collect::<String>()
                + &official_text(&suite, profiles)
                + &unobservable_text(),
        ),
        Layout::Markdown => print(markdown(&tables) + &official_markdown(&suite, profiles)),
    }
    Ok(Exit::Passed)
}

fn totals(rows: &[Row]) -> [usize; 4] {
    let count = |has: fn(&Row) -> bool| rows.iter().filter(|row| has(row)).count();
    [rows.len(), count(|row| !row.cases.is_empty()), count(|row| row.capture_rule), count(|row| !row.faults.is_empty())]
}

fn text(profile: Profile, rows: &[Row]) -> String {
    let listed = |names: String| if names.is_empty() { "none".to_owned() } else { names };
    let entries = rows.iter().map(|Row { id, clause, basis, cases, capture_rule, faults, .. }| {
        let (cases, faults) = (listed(joined(cases, ", ")), listed(faults.join(", ")));
        let rule = if *capture_rule { "yes" } else { "no" };
        format!("  {id}: clause {clause}, basis {basis}, capture rule: {rule}\n      cases:  {cases}\n      faults: {faults}\n")
    });
    let [all, cases, rules, faults] = totals(rows);
    let total = format!("{all} requirements; {cases} have a case, {rules} a capture rule, {faults} a seeded fault");
    format!("{profile} ({})\n{}  {total}\n\n", profile.document(), entries.collect::<String>())
}

/// A row for each official test purpose: its name, its subject, and the case files derived from it.
fn official(suite: &Suite, profiles: &[Profile], row: impl Fn(String, &str, String) -> String) -> String {
    let rows = profiles.iter().flat_map(|profile| OfficialCase::of(*profile)).flat_map(|official| {
        let row = &row;
        official.each_purpose().map(move |(purpose, text)| {
            let derived =
                suite.cases().filter(|case| case.profile == official.profile && case.official.contains(&purpose));
            let cases = joined(derived.map(|case| case.file_id.as_str()).collect::<BTreeSet<_>>(), ", ");
            let name = format!("{} {purpose}", official.document());
            row(name, &format!("{}: {text}", official.title), if cases.is_empty() { "none".to_owned() } else { cases })
        })
    });
    rows.collect()
}

fn official_text(suite: &Suite, profiles: &[Profile]) -> String {
    match official(suite, profiles, |name, what, cases| format!("  {name}. {what}\n      cases:  {cases}\n")) {
        rows if rows.is_empty() => rows,
        rows => format!("Cases derived from the official test purposes\n{rows}\n"),
    }
}

fn official_markdown(suite: &Suite, profiles: &[Profile]) -> String {
    "\n## Official test purposes\n\n| Purpose | Subject | Cases derived from it |\n| --- | --- | --- |\n".to_owned()
        + &official(suite, profiles, |name, what, cases| format!("| {name} | {what} | {cases} |\n"))
}

fn unobservable(row: impl Fn(String, &str, &str) -> String) -> String {
    let clauses =
        |clauses: &[_]| joined(clauses.iter().map(|clause: &crate::spec::Clause| clause.number(Profile::Mcptt)), ", ");
    UNOBSERVABLE.iter().map(|step| row(clauses(step.clauses), step.what, step.why)).collect()
}

fn unobservable_text() -> String {
    "Not visible on the wire (clauses of TS 24.379)\n".to_owned()
        + &unobservable(|clauses, what, why| format!("  {what} ({clauses}). {why}\n"))
}

/// One table for all profiles: most requirements differ only in their clause numbers.
fn markdown(tables: &[(Profile, Vec<Row>)]) -> String {
    let mut page = "# Coverage\n\nGenerated by `mcxtest coverage --format markdown`; a test keeps it current.\n\n\
        | Profile | Clauses of | Requirements | With a case | With a capture rule | With a seeded fault |\n\
        | --- | --- | --- | --- | --- | --- |\n"
        .to_owned();
    for (profile, rows) in tables {
        page += &format!("| `{profile}` | {} | {} |\n", profile.document(), joined(totals(rows), " | "));
    }
    page += "\n## Requirements\n\n| Requirement | Clause | Basis | Cases | Capture rule | Faults |\n| --- | --- | --- | --- | --- | --- |\n";
    for requirement in Requirement::ALL {
        let rows: Vec<&Row> = tables.iter().flat_map(|(_, rows)| rows).filter(|row| row.id == *requirement).collect();
        let Some(Row { id, basis, text, capture_rule, faults, .. }) = rows.first() else { continue };
        let numbers: BTreeSet<_> = rows.iter().map(|row| &row.clause).collect();
        let profiles = |number| joined(rows.iter().filter(|row| row.clause == number).map(|row| row.profile), ", ");
        let clauses = joined(numbers.iter().map(|number| format!("{number} ({})", profiles(number.as_str()))), "<br>");
        let cases: BTreeSet<_> = rows.iter().flat_map(|row| &row.cases).collect();
        let (cases, rule, faults) =
            (joined(cases, "<br>"), if *capture_rule { "yes" } else { "" }, faults.join("<br>"));
        page += &format!("| `{id}`: {text} | {clauses} | {basis} | {cases} | {rule} | {faults} |\n");
    }
    page += "\n## Not visible on the wire\n\n| Step | Clauses of TS 24.379 | Why |\n| --- | --- | --- |\n";
    page + &unobservable(|clauses, what, why| format!("| {what} | {clauses} | {why} |\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_matrix_in_the_docs_is_current() {
        let suite = Suite::built_in().unwrap();
        let tables: Vec<_> = Profile::ALL.iter().map(|profile| (*profile, rows(&suite, *profile))).collect();
        let page = markdown(&tables) + &official_markdown(&suite, Profile::ALL);
        let advice = "run `cargo run -- coverage --format markdown > docs/coverage.md`";
        assert!(page == include_str!("../../docs/coverage.md"), "{advice}");
    }
}
