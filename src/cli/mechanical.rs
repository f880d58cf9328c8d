//! `mcxtest mechanical`: the measurements behind `benches/mechanical.py`.

use super::{Error, Exit, print};
use crate::engine::Verdict;
use crate::script::{Case, Suite};
use crate::spec::{Area, Profile};
use crate::tester::{Liberty, Tester};
use crate::ue::Mechanical;
use globset::Glob;
use serde::Serialize;
use std::path::PathBuf;

/// Run the suite against each mechanical fault, and print a line of JSON for each
#[derive(clap::Args)]
pub struct Options {
    /// Case files, or folders of them [default: the built-in suite]
    paths: Vec<PathBuf>,
    /// group, private, broadcast, alert or floor (repeatable) [default: all]
    #[arg(long, value_name = "NAME")]
    machine: Vec<String>,
    /// Only the faults whose names match
    #[arg(long, value_name = "GLOB", default_value = "*")]
    fault: Glob,
    /// Name the faults and run nothing
    #[arg(long)]
    list: bool,
    /// Go on after the first case that fails
    #[arg(long)]
    every_case: bool,
    /// The seed of each case
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

#[derive(Serialize)]
struct Row<'a> {
    id: &'a str,
    text: &'a str,
    machine: &'a str,
    operator: &'a str,
    profile: Profile,
    areas: &'a [Area],
    #[serde(flatten)]
    measured: Option<Measured>,
}

#[derive(Serialize)]
struct Measured {
    /// Whether a random history or a case has seen it send something else than the reference UE.
    visible: bool,
    failed: Vec<String>,
    /// Cases that found a deviation on which they can only warn.
    warned: Vec<String>,
}

fn measure(mechanical: &'static Mechanical, suite: &Suite, options: &Options) -> Measured {
    let mut tester = Tester::simulating(Some(&mechanical.fault), Liberty::None).with_seed(options.seed).strict();
    let drives =
        |case: &&Case| case.profile == mechanical.profile && case.areas().any(|area| mechanical.areas.contains(&area));
    let (mut failed, mut warned) = (Vec::new(), Vec::new());
    for result in suite.cases().filter(drives).map(|case| tester.run(case)) {
        if result.verdict == Verdict::Fail {
            failed.push(result.id);
            if !options.every_case {
                break;
            }
        } else if result.warnings().next().is_some() {
            warned.push(result.id);
        }
    }
    Measured { visible: failed.len() + warned.len() > 0 || mechanical.shows_on_the_wire(), failed, warned }
}

pub fn main(options: Options) -> Result<Exit, Error> {
    let suite = if options.paths.is_empty() { Suite::built_in()? } else { Suite::load(&options.paths)? };
    let all = Mechanical::machines().filter(|_| options.machine.is_empty());
    let wanted = options.fault.compile_matcher();
    for machine in all.map(str::to_owned).chain(options.machine.clone()) {
        for mechanical in Mechanical::of(&machine)?.iter().filter(|each| wanted.is_match(each.fault.id)) {
            let Mechanical { fault, machine, operator, profile, areas, .. } = mechanical;
            let measured = (!options.list).then(|| measure(mechanical, &suite, &options));
            let row = Row {
                id: fault.id,
                text: fault.text,
                machine,
                operator: operator.name(),
                profile: *profile,
                areas,
                measured,
            };
            print(serde_json::to_string(&row)? + "\n");
        }
    }
    Ok(Exit::Passed)
}
