//! Faults that are derived from the reference UE by rule. `benches/mechanical.py` measures them all.

use super::SUITE;
use crate::engine::Verdict;
use crate::spec::{Area, Profile};
use crate::tester::{Liberty, Tester};
use crate::ue::{Fault, Mechanical};

fn failures(fault: &'static Fault, area: Area) -> Vec<String> {
    let mut tester = Tester::simulating(Some(fault), Liberty::None).with_seed(1).strict();
    let cases = SUITE.cases().filter(|case| case.profile == Profile::Mcptt && case.areas().any(|own| own == area));
    cases
        .map(|case| tester.run(case))
        .filter(|result| result.verdict == Verdict::Fail)
        .map(|result| result.id)
        .collect()
}

#[test]
fn a_mechanical_fault_is_selected_by_name_and_is_not_among_the_seeded_ones() {
    let fault = Fault::named("mechanical/alert/orphan/Tfe2/E2-UserCancelAlert-E1").unwrap();
    assert!(failures(fault, Area::Alert).contains(&"alert/second-alert".to_owned()));
    assert!(Fault::all().all(|seeded| seeded.id != fault.id));
    let error = Fault::named("mechanical/alert/orphan/Tfe2/E1-UserCancelAlert-E1").err().unwrap();
    assert!(error.to_string().contains("E2-UserCancelAlert-E1"), "{error}");
    assert!(Fault::named("mechanical/").is_err());
}

#[test]
fn a_fault_that_cannot_show_is_told_from_one_that_can() {
    let shows = |name| Mechanical::named(name).unwrap().shows_on_the_wire();
    // E1 has no rule for TFE2, and the next alert restarts it.
    assert!(!shows("mechanical/alert/no-stop/Tfe2/E2-UserCancelAlert-E1"));
    assert!(shows("mechanical/alert/no-start/Tfe2/E1-UserRaiseAlert-E2"));
}

#[test]
fn the_suite_fails_three_quarters_of_the_alert_faults_that_show() {
    let visible: Vec<_> = Mechanical::of("alert").unwrap().iter().filter(|each| each.shows_on_the_wire()).collect();
    let survivors: Vec<_> = visible.iter().filter(|each| failures(&each.fault, Area::Alert).is_empty()).collect();
    let names: Vec<_> = survivors.iter().map(|each| each.fault.id).collect();
    assert!(visible.len() > 20 && 4 * survivors.len() <= visible.len(), "of {}: {names:#?}", visible.len());
}
