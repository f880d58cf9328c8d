//! No case passes a device that has died, and a clock that restarts fails none.

use super::*;
use crate::engine::{Entry, Happening, Role, Verdict};
use crate::spec::{Area, Control, Requirement, Switch};

fn is_stimulus(entry: &Entry) -> bool {
    matches!((&entry.what, &entry.role), (Happening::Sent(_) | Happening::Asked(_), Role::Step(_)))
}

/// The time of a case's last stimulus, if the case passes on a correct device.
fn last_stimulus(case: &Case, device: &Device) -> Option<Instant> {
    let clean = run(case, device, Flaws::default());
    let last = clean.log.iter().rfind(|entry| is_stimulus(entry));
    last.map(|entry| entry.time).filter(|_| clean.result.verdict == Verdict::Pass)
}

fn dying(time: Instant, death: Death) -> Flaws {
    Flaws { death: Some((time, death)), ..Flaws::default() }
}

#[test]
fn a_device_that_dies_of_the_last_stimulus_is_reported_as_crashed_in_every_case() {
    // The draft has only group calls, so it leaves the fewest ways to show life.
    for case in cases(Profile::Mcptt).chain(cases(Profile::McpttDraft)) {
        let device = case.reference_device();
        let Some(time) = last_stimulus(case, &device) else { continue };
        for (death, words) in
            [(Death::Hang, "reacted again only after `reset`"), (Death::Announced, "assertion failed")]
        {
            let outcome = run(case, &device, dying(time, death));
            let (result, name) = (&outcome.result, format!("{} {}, {death:?}", case.profile, case.id));
            assert_eq!(result.verdict, Verdict::Fail, "{name}: {}", result.reason);
            assert_eq!(result.findings[0].requirement, Requirement::KeepsRunning, "{name}: {}", result.reason);
            assert!(
                result.reason.starts_with("after the ") && result.reason.contains(words),
                "{name}: {}",
                result.reason
            );
            assert_judged_alike(case, outcome);
        }
        assert_ne!(run(case, &device, dying(time, Death::Final)).result.verdict, Verdict::Pass, "{}", case.id);
    }
}

#[test]
fn a_device_that_answers_and_then_dies_in_the_closing_silence_does_not_pass() {
    let yaml = "format: 1\nid: t\ntitle: t\nprofiles: [mcptt]\nrequirements: [probe-answered-once]\n\
                steps: [{ use: join-call }, { expect: nothing, for: 2s }]";
    let case = &own_case(yaml);
    let device = case.reference_device();
    let result = run(case, &device, dying(last_stimulus(case, &device).unwrap() + Span::SECOND, Death::Hang)).result;
    assert_eq!(
        result.reason,
        "after the tester's GROUP CALL PROBE, the device crashed or hung: it reacted again only after `reset`"
    );
}

#[test]
fn an_operator_is_asked_for_nothing_more() {
    let (mut shown, mut unshown) = (0, 0);
    for (areas, asks_user) in
        [(None, false), (None, true), (Some(Area::GroupCall), false), (Some(Area::GroupCall), true)]
    {
        for case in cases(Profile::Mcptt).filter(|case| case.id.starts_with("group-call/")) {
            let mut device = Device { control: Some(Control::Manual), ..case.reference_device() };
            device.supports.retain(|area| areas.is_none_or(|only| only == *area));
            device.settings.switches.insert(Switch::UserAckRequired, asks_user);
            let outcome = run(case, &device, Flaws::default());
            assert!(outcome.result.verdict <= Verdict::Pass, "{}: {}", case.id, outcome.result.reason);
            let proof: Vec<_> = outcome.log.iter().filter(|entry| matches!(entry.role, Role::ProofOfLife)).collect();
            assert!(!proof.iter().any(|entry| matches!(entry.what, Happening::Asked(_))), "{}", case.id);
            if !outcome.result.notes.is_empty() {
                // Only a device that needs its user for everything cannot be made to speak.
                assert_eq!((areas, asks_user), (Some(Area::GroupCall), true), "{}", case.id);
                unshown += 1;
            } else if !proof.is_empty() && (areas.is_none() || !asks_user) {
                let time = outcome.log.iter().rfind(|entry| is_stimulus(entry)).unwrap().time;
                assert_ne!(run(case, &device, dying(time, Death::Hang)).result.verdict, Verdict::Pass, "{}", case.id);
                shown += 1;
            }
        }
    }
    assert!(shown > 10 && unshown > 0, "{shown}, {unshown}");
}

#[test]
fn a_clock_that_each_reset_restarts_is_followed() {
    let device = Device::reference(Profile::Mcptt);
    let flaws = Flaws { clock_restarts_at: Some(Instant::after_epoch(Span::secs(100_000))), ..Flaws::default() };
    let (mut session, mut link) = (Session::new(device.clone()), Flawed::new(&device, flaws));
    session.check_bench(&mut link).unwrap();
    let mut tried_twice = 0;
    for case in cases(Profile::Mcptt).filter(|case| case.id.starts_with("call-type/")) {
        let (outcome, bench) = session.run_on_bench(case, SEED, Strictness::Strict, &mut link);
        assert!(bench.is_ok() && outcome.result.verdict <= Verdict::Pass, "{}: {}", case.id, outcome.result.reason);
        tried_twice += outcome.earlier.len();
    }
    assert_eq!(tried_twice, 1);
    let outcome = session.run_on_bench(case("group-call/start-time-is-utc"), SEED, Strictness::Normal, &mut link).0;
    assert_eq!(outcome.result.verdict, Verdict::Fail, "such a clock is still not UTC");
}

#[test]
fn a_crash_between_two_cases_is_reported_and_stops_nothing() {
    let device = Device::reference(Profile::Mcptt);
    let (mut session, mut link) = (Session::new(device.clone()), Flawed::new(&device, Flaws::default()));
    link.death = Some((link.now(), Death::Announced));
    session.check_bench(&mut link).unwrap();
    let result = session.run(case("group-call/join"), SEED, Strictness::Normal, &mut link).result;
    let warnings: Vec<_> = result.warnings().map(|warning| warning.text.as_str()).collect();
    assert_eq!(warnings, ["between two cases, the device crashed: assertion failed at 0x7f12"]);
    assert_eq!(result.verdict, Verdict::Pass);
}
