//! The last check of a case before a device is blamed with it: a correct UE must pass it.

use crate::engine::Verdict;
use crate::random::Seed;
use crate::script::Case;
use crate::tester::{Liberty, Tester};
use crate::ue::Freedom;

/// The random mixes of freedoms that a case is tried under, besides each by itself.
const MIXES: usize = 8;

/// Why a correct UE does not pass the case, if it does not.
pub fn vet(case: &Case, seed: Seed) -> Result<(), String> {
    let singly = Freedom::all().map(|freedom| (Liberty::These(vec![freedom]), format!(" --freedom {}", freedom.id)));
    let mixes = std::iter::repeat_n((Liberty::Random, " --vary".to_owned()), MIXES);
    for (round, (liberty, flag)) in (0..).zip([(Liberty::None, String::new())].into_iter().chain(singly).chain(mixes)) {
        let result = Tester::simulating(None, liberty).with_seed(seed.0.wrapping_add(round)).strict().run(case);
        let is_clean = result.verdict == Verdict::Pass || (round > 0 && result.verdict == Verdict::Skipped);
        if let Some(problem) =
            result.findings.first().map(|finding| &finding.text).or((!is_clean).then_some(&result.reason))
        {
            return Err(format!("on the reference UE with{flag} --seed {}: {problem}", result.seed.0));
        }
    }
    Ok(())
}
