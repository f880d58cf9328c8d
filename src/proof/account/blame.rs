//! One bug is charged to its own requirement, told once, and can be tolerated.

use super::*;
use crate::engine::{CaseResult, Verdict};
use crate::report::causes;
use crate::spec::Requirement::{self, *};
use crate::tester::{Liberty, Tester};
use crate::ue::Fault;

/// Zeroes the call identifier of GROUP CALL ACCEPT, which is message type 3.
const ACCEPT_FOR_CALL_0: Flaws = garbling(|octets| {
    if octets[0] == 3 {
        octets[1..3].fill(0);
    }
});

const fn garbling(garble: fn(&mut [u8])) -> Flaws {
    Flaws { garbling: Some(garble), death: None, clock_restarts_at: None }
}

fn suite_on(flaws: Flaws, tolerate: &[Requirement]) -> Vec<CaseResult> {
    let result = |case: &Case| {
        let device = Device { tolerate: tolerate.iter().copied().collect(), ..case.reference_device() };
        run(case, &device, flaws).result
    };
    cases(Profile::Mcptt).filter(|case| case.id.starts_with("group-call/")).map(result).collect()
}

fn with_fault(id: &str) -> Vec<CaseResult> {
    let mut tester = Tester::simulating(Some(Fault::named(id).unwrap()), Liberty::None).with_seed(1);
    cases(Profile::Mcptt).map(|case| tester.run(case)).collect()
}

#[test]
fn a_garbled_ie_is_charged_to_the_requirement_that_governs_it() {
    let results = suite_on(ACCEPT_FOR_CALL_0, &[]);
    let discards = results.iter().find(|result| result.id == "group-call/idle-discards-messages").unwrap();
    assert_eq!((discards.verdict, discards.findings[0].requirement), (Verdict::Fail, JoinConfirmed));
    let causes = causes::of(&results);
    let requirements: Vec<_> = causes.iter().map(|cause| cause.requirement).collect();
    assert_eq!(requirements, [JoinConfirmed, AcceptConfirmed]);
    assert!(causes[0].text.starts_with("GROUP CALL ACCEPT has call_id 0; wanted ") && causes[0].failed > 10);
    let unpassed = results.iter().filter(|result| result.verdict > Verdict::Pass);
    assert!(unpassed.clone().all(|result| causes.iter().any(|cause| cause.cases.contains(&result.id))));
}

#[test]
fn a_tolerated_deviation_fails_only_the_cases_that_are_about_it() {
    let tolerated = [JoinConfirmed, AcceptConfirmed];
    let results = suite_on(ACCEPT_FOR_CALL_0, &tolerated);
    let unpassed: Vec<_> = results.iter().filter(|result| result.verdict > Verdict::Pass).collect();
    assert!(unpassed.iter().any(|result| result.id.starts_with("group-call/join-in-confirm-mode")));
    for result in unpassed {
        assert!(tolerated.iter().any(|it| result.requirements.contains(it)), "{}: {}", result.id, result.reason);
    }
    let listed = causes::tolerated(&results);
    assert!(listed[0].requirement == JoinConfirmed && listed[0].cases.len() > 10, "{listed:?}");
}

#[test]
fn the_tester_goes_on_with_a_tolerated_value() {
    // An announcement is message type 2, and its call identifier follows.
    let flaws = garbling(|octets| {
        if octets[0] == 2 {
            octets[1..3].fill(0);
        }
    });
    let (probing, mut device) = (case("group-call/second-probe-does-not-delay"), Device::reference(Profile::Mcptt));
    let result = run(probing, &device, flaws).result;
    assert_eq!((result.verdict, result.findings[0].requirement), (Verdict::Inconclusive, AnnouncedCallJoined));
    device.tolerate.insert(AnnouncedCallJoined);
    let outcome = run(probing, &device, flaws);
    assert_eq!(
        (outcome.result.verdict, outcome.result.tolerated.len()),
        (Verdict::Pass, 1),
        "{}",
        outcome.result.reason
    );
    assert_judged_alike(probing, outcome);
}

#[test]
fn a_message_that_never_comes_is_one_cause_whatever_the_cases_are_about() {
    let fault = Fault::all().find(|fault| fault.requirement == ProbeAnswered).unwrap();
    let causes = causes::of(&with_fault(fault.id));
    assert_eq!(causes[0].requirement, ProbeAnswered);
    let others: usize = causes[1..].iter().map(|cause| cause.cases.len()).sum();
    assert!(causes[0].cases.len() > 100 && others < 10, "{causes:#?}");
}

#[test]
fn a_stray_message_that_spoils_many_steps_is_one_cause() {
    let causes = causes::of(&with_fault("automatic-call-rings"));
    let [cause] = &causes[..] else { panic!("{causes:#?}") };
    assert!(cause.requirement == PrivateAutoAccepted && cause.failed > 20, "{cause:?}");
}
