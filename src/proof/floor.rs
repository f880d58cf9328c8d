//! Floor control where no fault or freedom shows it: protection, the hang time, and what the tester itself sends.

use super::SUITE;
use crate::engine::{self, BenchError, Conditions, Happening, Input, Link, Outcome, Rules, Session, Stamped, Verdict};
use crate::link::Simulation;
use crate::random::Seed;
use crate::script::{Case, Source, Suite};
use crate::spec::{Action, Device, Profile, Strictness, Timer};
use crate::time::{Instant, Span};
use crate::ue::{Fault, Freedom, Setup};
use crate::wire::media::is_floor_control;
use crate::wire::{Datagram, Ie, MessageType};
use bytes::Bytes;
use std::collections::BTreeSet;
use std::net::SocketAddr;

const SEED: Seed = Seed(1);

fn built_in(id: &str) -> &'static Case {
    SUITE.cases().find(|case| case.id == id && case.profile == Profile::Mcptt).unwrap()
}

fn inline(steps: &str) -> Suite {
    let head =
        "format: 1\nid: c\ntitle: c\nprofiles: [mcptt]\ntags: [floor]\nrequirements: [floor-denies]\npeers: [other]";
    Suite::from_sources(&[Source::new("c.yaml", format!("{head}\nsteps: [{steps}]").as_bytes())]).unwrap()
}

fn setup(freedoms: &[&str]) -> Setup {
    let freedoms = freedoms.iter().map(|name| Freedom::named(name).unwrap()).collect();
    Setup::new(Device::reference(Profile::Mcptt), freedoms, SEED)
}

fn run_on<L: Link>(case: &Case, setup: Setup, fault: Option<&str>, link: impl FnOnce(Simulation) -> L) -> Outcome {
    let mut session = Session::new(setup.device.clone());
    let mut link = link(Simulation::new(setup, fault.map(|name| Fault::named(name).unwrap()), SEED));
    session.check_bench(&mut link).unwrap();
    session.run(case, SEED, Strictness::Strict, &mut link)
}

fn run(case: &Case, setup: Setup, fault: Option<&str>) -> Outcome {
    run_on(case, setup, fault, |link| link)
}

fn sent(outcome: &Outcome) -> Vec<&Datagram> {
    let own = outcome.log.iter().filter(|entry| matches!(entry.what, Happening::Sent(_)));
    own.filter_map(|entry| entry.what.datagram()).collect()
}

fn names_both_settings(outcome: &Outcome) -> bool {
    let result = &outcome.result;
    result.verdict == Verdict::Inconclusive
        && ["`protect-floor-control-signalling`", "`protect-media`"].iter().all(|name| result.reason.contains(name))
}

/// A device that protects its floor control: it sends SRTCP, and cannot read what the tester sends in the clear.
struct Protecting(Simulation);

fn scrambled(clear: &[u8]) -> Bytes {
    let hidden = clear[8..].iter().zip(0u8..).map(|(octet, index)| octet ^ index.wrapping_mul(73) ^ 0x1d);
    clear[..8].iter().copied().chain(hidden).chain([0x80, 0, 0, 1]).chain([0xa7; 10]).collect()
}

impl Link for Protecting {
    fn now(&mut self) -> Instant {
        self.0.now()
    }

    fn send(&mut self, destination: SocketAddr, payload: Bytes) -> Result<Stamped, BenchError> {
        let received = if is_floor_control(&payload) { scrambled(&payload) } else { payload.clone() };
        let sent = self.0.send(destination, received)?;
        Ok(Stamped { datagram: Datagram { payload, ..sent.datagram }, ..sent })
    }

    fn listen(&mut self, ports: &BTreeSet<u16>) -> Result<(), BenchError> {
        self.0.listen(ports)
    }

    fn request(&mut self, action: &Action) -> Result<Instant, BenchError> {
        self.0.request(action)
    }

    fn next(&mut self, deadline: Instant) -> Result<Option<Input>, BenchError> {
        let mut input = self.0.next(deadline)?;
        if let Some(Input::FromDevice(Stamped { datagram, .. })) = &mut input
            && is_floor_control(&datagram.payload)
        {
            datagram.payload = scrambled(&datagram.payload);
        }
        Ok(input)
    }
}

#[test]
fn protected_floor_control_is_inconclusive_in_each_case_that_uses_it() {
    let cases = SUITE.cases().filter(|case| case.profile == Profile::Mcptt && case.id.starts_with("floor/"));
    let outcomes = cases.map(|case| run_on(case, setup(&[]), None, Protecting));
    let others: Vec<_> =
        outcomes.filter(|outcome| !names_both_settings(outcome)).map(|outcome| outcome.result).collect();
    let others: Vec<_> = others.iter().map(|result| (result.id.as_str(), result.verdict)).collect();
    // In these a correct device sends no floor control message.
    let unaffected = [
        "floor/broadcast-receiver-only-listens",
        "floor/queueing-is-answered/offered",
        "floor/queueing-is-answered/not-offered",
        "floor/queueing-is-offered",
    ];
    assert_eq!(others, unaffected.map(|id| (id, Verdict::Pass)));
}

#[test]
fn a_device_file_that_says_protected_holds_up_only_the_cases_with_media() {
    let outcome = |id| {
        let mut setup = setup(&[]);
        setup.device.protected = true;
        run(built_in(id), setup, None)
    };
    assert!(names_both_settings(&outcome("floor/yields-to-speech")));
    assert!(names_both_settings(&outcome("private-call/media-establishes")));
    assert_eq!(outcome("group-call/join").result.verdict, Verdict::Pass);
}

const DIAL: &str = "{ user: start_private_call }, { expect: PRIVATE CALL SETUP REQUEST, new_call: true }, \
                    { send: PRIVATE CALL ACCEPT }, { expect: PRIVATE CALL ACCEPT ACK }";

#[test]
fn a_key_in_the_offer_excuses_a_wrong_answer_to_media_in_the_clear() {
    let suite = inline(&format!("{DIAL}, {{ send: FLOOR REQUEST }}, {{ expect: FLOOR TAKEN }}"));
    let outcome = |freedoms| run(suite.cases().next().unwrap(), setup(freedoms), None);
    assert_eq!(outcome(&[]).result.verdict, Verdict::Fail);
    assert!(names_both_settings(&outcome(&["keys-and-location"])));
}

#[test]
fn a_call_that_ends_after_the_hang_time_fails_no_case() {
    let result = |millis, can_configure| {
        let mut setup = Setup { can_configure, ..setup(&["hang-time-ends-call"]) };
        setup.device.settings.timers.insert(Timer::T230, Span::millis(millis));
        run(built_in("group-call/member-announces/joined"), setup, None).result
    };
    let ended = result(100, false);
    assert_eq!(ended.verdict, Verdict::Skipped);
    assert!(ended.reason.starts_with("needs T230 to be longer than 100 ms"), "{}", ended.reason);
    assert_eq!(result(100, true).verdict, Verdict::Pass);
    assert_eq!(result(60_000, false).verdict, Verdict::Pass);
}

#[test]
fn the_number_of_levels_caps_a_request() {
    let verdict = |fault| run(built_in("floor/priority-is-capped/by-levels"), setup(&["few-priority-levels"]), fault);
    assert_eq!(verdict(None).result.verdict, Verdict::Pass);
    assert_eq!(verdict(Some("priority-field-is-believed")).result.verdict, Verdict::Fail);
}

#[test]
fn a_repeat_that_names_another_user_is_no_background() {
    let suite = inline(
        "{ send: GROUP CALL ANNOUNCEMENT, new_call: true }, { user: ptt_press }, { expect: FLOOR REQUEST }, \
         { expect: FLOOR TAKEN }, { send: FLOOR REQUEST, ies: { floor_indicator: 4096 } }, { expect: FLOOR GRANTED }, \
         { expect: nothing, for: 1s }",
    );
    let verdict = |fault| run(suite.cases().next().unwrap(), setup(&[]), fault).result.verdict;
    assert_eq!([verdict(None), verdict(Some("repeated-grant-names-talker"))], [Verdict::Pass, Verdict::Fail]);
}

/// What the tester sends in a case, under the present rules and under those of the first release.
fn sent_now_and_first(steps: &str, freedoms: &[&str]) -> [Vec<Bytes>; 2] {
    let suite = inline(steps);
    let case = suite.cases().next().unwrap();
    let now = run(case, setup(freedoms), None);
    let mut link = Simulation::new(setup(freedoms), None, SEED);
    let conditions = Conditions { rules: Rules::First, start: link.now(), ..now.conditions.clone().unwrap() };
    let first = engine::run(case, conditions, &mut link);
    [now, first].map(|outcome| sent(&outcome).iter().map(|datagram| datagram.payload.clone()).collect())
}

#[test]
fn floor_messages_have_their_ssrc_field_except_in_old_evidence() {
    let steps = "{ send: GROUP CALL ANNOUNCEMENT, new_call: true }, \
                 { send: FLOOR TAKEN, ies: { ssrc: 7, user_id: ab, floor_indicator: absent } }, \
                 { send: FLOOR RELEASE, ies: { ssrc: 7, user_id: ab, floor_indicator: absent }, insert: 63010100 }, \
                 { expect: nothing, for: 1ms }";
    let [now, first] = sent_now_and_first(steps, &[]).map(|sent| [hex::encode(&sent[1]), hex::encode(&sent[2])]);
    assert_eq!(now, ["82cc0005000000074d435054060261620e06000000070000", "84cc0004000000074d4350546301010006026162"]);
    assert_eq!(first, ["82cc0003000000074d43505406026162", "84cc0003000000074d4350546301010006026162"]);
}

#[test]
fn the_testers_answer_has_mc_queueing_only_if_it_was_offered() {
    let answers = |freedoms| {
        sent_now_and_first(DIAL, freedoms).map(|sent| String::from_utf8_lossy(&sent[0]).contains("mc_queueing"))
    };
    assert_eq!(answers(&[]), [true, true]);
    assert_eq!(answers(&["no-floor-queue"]), [false, true]);
}

#[test]
fn the_reference_ue_sends_floor_control_and_rtp_from_the_ports_of_the_call() {
    let outcome = run(built_in("floor/talk-and-release"), setup(&[]), None);
    let (device, mut kinds) = (Device::reference(Profile::Mcptt), BTreeSet::new());
    let received = outcome.log.iter().filter(|entry| matches!(entry.what, Happening::Received(_)));
    for datagram in received.filter_map(|entry| entry.what.datagram()) {
        let message = device.decode(datagram).swap_remove(0).message.unwrap();
        assert_eq!(datagram.source.port(), datagram.destination.port(), "{}", message.kind);
        kinds.extend(message.ies.has(Ie::Ssrc).then_some(message.kind));
    }
    assert!(kinds.is_superset(&[MessageType::FloorTaken, MessageType::Rtp].into()));
}
