use super::model::{Model, Situation};
use super::moves::{BroadcastEvent, Choices, Event, GroupEvent, Machine, Move};
use super::report::Explored;
use super::stage::{Bench, Stage};
use super::*;
use crate::engine::Verdict;
use crate::random::{Random, Seed};
use crate::script::{Source, Suite};
use crate::spec::{Area, CallKind, Device, Profile, Strictness};
use crate::tester::{Liberty, Tester};
use crate::time::Span;
use crate::ue::Fault;

fn search(
    profiles: &[Profile],
    areas: &[Area],
    fault: Option<&str>,
    liberty: Liberty,
    steps: u64,
) -> (Explored, Vec<Found>) {
    let reference = Reference::new(profiles.to_vec(), fault.map(|name| Fault::named(name).unwrap()), liberty);
    let (seed, strictness, duration) = (Seed(1), Strictness::Strict, Span::secs(3600));
    let limits = Limits {
        areas: areas.to_vec(),
        seed,
        strictness,
        duration,
        steps: Some(steps),
        stops_early: fault.is_some(),
        jobs: if fault.is_some() { 1 } else { 2 },
    };
    let mut all = Vec::new();
    let mut tell = |found| {
        all.push(found);
        true
    };
    (explore(&mut Target::Reference(reference), &limits, &mut tell).unwrap(), all)
}

#[test]
fn no_mix_of_freedoms_fails_a_history() {
    let profiles: Vec<_> = Reference::profiles().collect();
    let (explored, found) = search(&profiles, &AREAS, None, Liberty::Random, 20_000);
    let found: Vec<_> = found.iter().map(Found::listing).collect();
    assert_eq!((found, explored.withdrawn, explored.unrepeated), (vec![], 0, 0), "{explored}");
    assert!(explored.passed * 100 > explored.histories * 95, "{explored}");
}

#[test]
fn a_seed_repeats_a_search() {
    let steps = || search(&[Profile::Mcptt], &AREAS, None, Liberty::None, 2000).0.steps;
    assert_eq!(steps(), steps());
}

#[test]
fn faults_that_need_a_history_are_found() {
    let faults = [
        (Area::PrivateCall, "tfp2-outlives-accept"),
        (Area::GroupCall, "cfg11-not-reset"),
        (Area::GroupCall, "end-repeated-after-release"),
        (Area::Broadcast, "broadcast-repeated-after-end"),
    ];
    for (area, fault) in faults {
        let (explored, found) = search(&[Profile::Mcptt], &[area], Some(fault), Liberty::None, 100_000);
        let [Found { case, outcome }] = &found[..] else { panic!("{fault} is not found: {explored}") };
        assert!(!outcome.result.findings.is_empty(), "{fault}");
        assert_eq!(Tester::reference().strict().run(case).verdict(), Verdict::Pass, "{fault}");
    }
}

#[test]
fn a_second_call_begins_only_on_a_device_that_can_be_in_several() {
    let step = |machine, event| Move { machine, event, choices: Choices::default() };
    let join = step(Machine::Group(0), Event::Group(GroupEvent::Announce { kind: CallKind::Basic, confirm: false }));
    let broadcast = step(Machine::Broadcast(1), Event::Broadcast(BroadcastEvent::Start));
    for simultaneous in [false, true] {
        let bench = Bench::new(Device { simultaneous, ..Device::reference(Profile::Mcptt) }, false, true, Span::ZERO);
        let stage = Stage::draw(&bench, false, false, &mut Random::new(Seed(1)));
        let model = Model::of(&bench, &stage, &[join, broadcast]);
        assert_eq!(model.situation(Machine::Broadcast(1)) != Situation(Area::Broadcast, 0), simultaneous);
    }
}

/// The verdict on the reference UE of a case that starts a group call, whose probes go at 0, 40, 80 and 120 ms.
fn verdict_while_probing(header: &str, steps: &str) -> Verdict {
    let text = format!(
        "format: 1\nid: t\ntitle: t\nprofiles: mcptt\nrequirements: probe-repeated\n{header}\nsteps:\n\
         - user: start_group_call\n- expect: GROUP CALL PROBE\n{steps}\n- expect: nothing\n  for: 130ms\n"
    );
    let suite = Suite::from_sources(&[Source::new("t.yaml", text.as_bytes())]).unwrap();
    Tester::reference().run(suite.cases().next().unwrap()).verdict()
}

#[test]
fn an_explicit_case_has_only_the_background_that_it_allows() {
    let allow = "- allow: GROUP CALL PROBE";
    for (header, steps, verdict) in [
        ("", String::new(), Verdict::Pass),
        ("", "- forbid: GROUP CALL PROBE".to_owned(), Verdict::Fail),
        ("explicit: true", String::new(), Verdict::Fail),
        ("explicit: true", allow.to_owned(), Verdict::Pass),
        ("explicit: true", format!("{allow}\n  for: 120ms"), Verdict::Pass),
        ("explicit: true", format!("{allow}\n  for: 119ms"), Verdict::Fail),
        ("explicit: true", format!("{allow}\n  ies: {{ group_id: $other_group }}"), Verdict::Fail),
        ("explicit: true", format!("{allow}\n- forbid: GROUP CALL PROBE\n  at: 100ms"), Verdict::Fail),
        ("explicit: true", format!("{allow}\n- forbid: GROUP CALL PROBE\n  at: 125ms"), Verdict::Pass),
    ] {
        assert_eq!(verdict_while_probing(header, &steps), verdict, "{header}\n{steps}");
    }
}
