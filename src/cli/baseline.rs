//! `--baseline`: failing only on what got worse.

use super::{Exit, print};
use crate::engine::Verdict;
use crate::report::Results;
use crate::spec::Profile;
use std::collections::BTreeMap;

/// Each case's worst verdict, over all its seeds.
fn verdicts(results: &Results) -> BTreeMap<(Profile, &str), Verdict> {
    let mut worst = BTreeMap::new();
    for result in &results.cases {
        let verdict = worst.entry((result.profile, result.id.as_str())).or_insert(result.verdict);
        *verdict = result.verdict.max(*verdict);
    }
    worst
}

/// Lists the changes, and gives the exit code for the regressions alone. A bench error is never excused.
pub fn compare(baseline: &Results, results: &Results) -> Exit {
    let (before, now) = (verdicts(baseline), verdicts(results));
    let (mut regressions, mut fixed, mut lapsed, mut known, mut worst) =
        (Vec::new(), Vec::new(), Vec::new(), 0, Verdict::Pass);
    for (key @ (profile, id), verdict) in &now {
        let old = before.get(key).copied();
        let change = format!(
            "  {profile} {id}: {} before, {verdict} now\n",
            old.map_or("not run".to_owned(), |old| old.to_string())
        );
        // An error in the baseline says nothing about the device, so it excuses nothing.
        let excused = old.filter(|old| *old != Verdict::Error).unwrap_or(Verdict::Pass).max(Verdict::Pass);
        match (old, *verdict) {
            (_, verdict) if verdict > excused => {
                regressions.push(change);
                worst = worst.max(verdict);
            }
            (Some(old), Verdict::Pass) if old > Verdict::Pass => fixed.push(change),
            (Some(Verdict::Pass), Verdict::Skipped) => lapsed.push(change),
            (_, verdict) => known += usize::from(verdict > Verdict::Pass),
        }
    }
    print(format!("\nAgainst the baseline: {} worse, {} fixed, {known} known\n", regressions.len(), fixed.len()));
    for (title, changes) in [("Regressions", regressions), ("Fixed", fixed), ("No longer run", lapsed)] {
        if !changes.is_empty() {
            print(format!("{title}:\n{}", changes.concat()));
        }
    }
    worst.into()
}
