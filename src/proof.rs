//! The tester under test: every fault is caught, and no freedom is.

mod account;
mod busy;
mod floor;
mod mechanical;
mod trials;

use crate::engine::{CaseResult, Conditions, Verdict};
use crate::monitor::{Audit, FrameNumber, Premises};
use crate::report::console::{self, Style};
use crate::script::{Case, Suite};
use crate::spec::{Basis, Profile, Requirement, Severity, Strictness};
use crate::tester::{Liberty, Tester};
use crate::text::Named;
use crate::time::Span;
use crate::ue::{Fault, Freedom};
use std::collections::BTreeSet;
use std::sync::LazyLock;

static SUITE: LazyLock<Suite> = LazyLock::new(|| Suite::built_in().unwrap());

/// `MCXTEST_PROOF_SEEDS` makes the quick sample a long run.
fn seeds(quick: u64) -> std::ops::Range<u64> {
    0..std::env::var("MCXTEST_PROOF_SEEDS").map_or(quick, |count| count.parse().unwrap())
}

/// A requirement with no sure source can only warn, even in a strict run.
fn catches(result: &CaseResult, fault: &Fault) -> bool {
    match fault.requirement.basis(result.profile) {
        Basis::Unconfirmed => result.warnings().any(|warning| warning.requirement == fault.requirement),
        _ => result.verdict == Verdict::Fail,
    }
}

#[test]
fn each_fault_is_caught_by_a_case_that_cites_its_requirement() {
    let mut survivors = Vec::new();
    for fault in Fault::all() {
        for profile in Profile::ALL.iter().filter(|profile| fault.requirement.applies_to(**profile)) {
            let cites = |case: &&Case| case.profile == *profile && case.requirements.contains(&fault.requirement);
            let caught = |seed: &u64| {
                let mut tester = Tester::simulating(Some(fault), Liberty::None).with_seed(*seed).strict();
                SUITE.cases().filter(cites).any(|case| catches(&tester.run(case), fault))
            };
            survivors.extend(
                seeds(8).find(|seed| !caught(seed)).map(|seed| format!("{} in {profile}, seed {seed}", fault.id)),
            );
        }
    }
    assert_eq!(survivors, [""; 0]);
}

#[test]
fn each_requirement_has_a_fault() {
    let faulted: BTreeSet<_> = Fault::all().map(|fault| fault.requirement).collect();
    let bare: Vec<_> = Requirement::ALL.iter().filter(|requirement| !faulted.contains(requirement)).collect();
    // The tests in `account` kill the device in every case.
    assert_eq!(bare, [&Requirement::KeepsRunning]);
    assert_eq!(
        Fault::all().map(|fault| fault.id).collect::<BTreeSet<_>>().len(),
        Fault::all().count(),
        "an id is used twice"
    );
}

#[test]
fn a_fault_with_a_weak_basis_fails_no_case_unless_strict() {
    let mut failed = Vec::new();
    for fault in Fault::all() {
        let is_weak = |case: &&Case| {
            fault.requirement.applies_to(case.profile)
                && fault.requirement.severity(case.profile, Strictness::Normal) == Severity::Warning
        };
        let mut tester = Tester::simulating(Some(fault), Liberty::None).with_seed(1);
        let results = SUITE.cases().filter(is_weak).map(|case| tester.run(case));
        failed.extend(
            results
                .filter(|result| result.verdict >= Verdict::Fail)
                .map(|r| format!("{}: {} {}", fault.id, r.profile, r.id)),
        );
    }
    assert_eq!(failed, [""; 0]);
}

/// Every case that applies must pass, with no warning.
fn assert_clean(liberty: &Liberty, seed: u64, context: &str) {
    let mut tester = Tester::simulating(None, liberty.clone()).with_seed(seed).strict();
    for case in SUITE.cases() {
        let outcome = tester.outcome(case);
        let clean = outcome.result.verdict <= Verdict::Pass && outcome.result.findings.is_empty();
        assert!(clean, "{context}, seed {seed}:\n{}", console::case(&outcome, Style::Plain));
    }
}

#[test]
fn no_single_freedom_fails_a_case() {
    Freedom::all().for_each(|freedom| assert_clean(&Liberty::These(vec![freedom]), 1, freedom.id));
}

#[test]
fn no_mix_of_freedoms_fails_a_case() {
    seeds(20).for_each(|seed| assert_clean(&Liberty::Random, seed, "--vary"));
}

/// The capture rules must not fail a correct device either, even when told that nothing was lost.
#[test]
fn the_capture_rules_fail_no_correct_traffic() {
    for seed in seeds(10) {
        let mut tester = Tester::simulating(None, Liberty::Random).with_seed(seed);
        for outcome in SUITE.cases().map(|case| tester.outcome(case)) {
            let Some(Conditions { device, .. }) = &outcome.conditions else { continue };
            let mut audit = Audit::new(Premises { lossless: true, ..Premises::of(device, Strictness::Strict) });
            let datagrams = outcome.log.iter().filter_map(|entry| entry.what.datagram());
            for (frame, datagram) in (1..).map(FrameNumber).zip(datagrams) {
                let Some(decoded) = device.decode(datagram).into_iter().next() else { continue };
                if datagram.source.ip() == device.address {
                    audit.judge(frame, datagram, &decoded, Some(Span::ZERO));
                } else {
                    audit.overhear(frame, datagram, &decoded);
                }
            }
            let failures = audit.summary.findings.iter().filter(|finding| finding.severity == Severity::Fail);
            let failures: Vec<_> =
                failures.map(|finding| format!("frame {}: {}", finding.frame, finding.text)).collect();
            assert_eq!(failures, [""; 0], "{} {}, seed {seed}", device.profile, outcome.result.id);
        }
    }
}

#[test]
fn a_seed_repeats_a_run_exactly_and_another_seed_does_not() {
    let run = |seed| {
        let mut tester = Tester::simulating(None, Liberty::Random).with_seed(seed);
        SUITE.cases().step_by(7).map(|case| tester.run(case).timings).collect::<Vec<_>>()
    };
    assert_eq!(run(5), run(5));
    assert_ne!(run(5), run(6));
}

#[test]
fn cases_that_take_over_ten_seconds_are_tagged_slow() {
    for case in SUITE.cases() {
        let durations = (0..6).map(|seed| Tester::reference().with_seed(seed).run(case).duration);
        let (longest, tagged) = (durations.max().unwrap(), case.tags.iter().any(|tag| tag == "slow"));
        assert_eq!(tagged, longest > Span::secs(9), "{} takes {longest}", case.id);
    }
}

#[test]
fn each_official_purpose_has_a_case_but_for_transmission_control() {
    let purposes = Profile::ALL.iter().flat_map(|profile| crate::spec::OfficialCase::of(*profile));
    let purposes = purposes.flat_map(|case| case.each_purpose().map(|(purpose, _)| (case.profile, purpose)));
    let bare = purposes.filter(|(profile, purpose)| {
        !SUITE.cases().any(|case| case.profile == *profile && case.official.contains(purpose))
    });
    let bare: Vec<_> = bare.map(|(profile, purpose)| format!("{profile} {purpose}")).collect();
    assert_eq!(bare, ["mcvideo 7.1.1.1 TP2", "mcvideo 7.1.1.1 TP4"]);
}
