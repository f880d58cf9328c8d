//! The verdict rules, against a device that does exactly what each test lists.

use super::*;
use crate::random::Seed;
use crate::script::{Source, Suite};
use crate::spec::{Action, Allowance, Device, Profile, Requirement, Severity, Strictness};
use crate::text::parse_hex;
use crate::time::{Instant, Span};
use crate::wire::{Datagram, Ie};
use bytes::Bytes;
use std::collections::{BTreeSet, VecDeque};
use std::net::SocketAddr;

const START: Instant = Instant::after_epoch(Span::secs(1_700_000_000));
const NANOSECOND: Span = Span::nanos(1);
const ALLOWANCE: Span = Span::millis(5);

/// From `sip:b@x` in group `sip:g@x`, for call 0x1234.
const ACCEPT: &str = "03 1234 01 00077369703a674078 00077369703a624078";
const ALERT_ACK: &str = "12 00077369703a674078 00077369703a614078 00077369703a624078";
const PROBE: &str = "01 00077369703a674078";

const ANNOUNCE: &str = "{ send: GROUP CALL ANNOUNCEMENT, new_call: true, ies: { call_id: 4660, confirm_mode: true } }";
const ACCEPTED: &str = "{ expect: GROUP CALL ACCEPT, within: 100ms }";
const QUIET: &str = "{ expect: nothing, for: 1s }";

/// A link on which fixed inputs arrive at fixed times after the start.
#[derive(Default)]
struct Scripted {
    elapsed: Span,
    inputs: VecDeque<Input>,
    /// How long sending takes.
    lateness: Span,
    /// Of the timestamps of the device's datagrams that are added from now on.
    uncertainty: Span,
    opened: BTreeSet<u16>,
    /// Otherwise it acknowledges an alert, which is all that a proof of life needs.
    is_dead: bool,
}

fn datagram(after: Span, source: &str, port: u16, hex: &str) -> Datagram {
    let (source, destination) = (source.parse().unwrap(), ([239, 255, 0, 9], port).into());
    Datagram {
        time: START + after,
        source,
        destination,
        ttl: Some(255),
        payload: parse_hex(hex).unwrap().into(),
        transport: Default::default(),
    }
}

fn device() -> Scripted {
    Scripted::default()
}

impl Scripted {
    fn with(mut self, input: Input) -> Scripted {
        self.inputs.push_back(input);
        self.inputs.make_contiguous().sort_by_key(Input::time);
        self
    }

    fn sends_to(self, port: u16, after: Span, hex: &str) -> Scripted {
        let stamped = Stamped { datagram: datagram(after, "192.0.2.2:8809", port, hex), uncertainty: self.uncertainty };
        self.with(Input::FromDevice(stamped))
    }

    fn sends(self, after: Span, hex: &str) -> Scripted {
        self.sends_to(8809, after, hex)
    }

    fn sends_now(self, hex: &str) -> Scripted {
        let now = self.elapsed;
        self.sends(now, hex)
    }

    fn disturbed(self) -> Scripted {
        self.with(Input::Disturbance(START + Span::millis(1), "the tester lost a datagram".to_owned()))
    }

    fn run_case(&mut self, requirement: &str, body: &str, strictness: Strictness) -> CaseResult {
        let yaml = format!("format: 1\nid: t\ntitle: t\nprofiles: [mcptt]\nrequirements: [{requirement}]\n{body}");
        let suite = Suite::from_sources(&[Source::new("t.yaml", yaml.as_bytes())]).unwrap();
        let mut device = Device::reference(Profile::Mcptt);
        (device.user_id, device.group.id) = ("sip:b@x".to_owned(), "sip:g@x".to_owned());
        device.timing.allowance = Allowance::Fixed(ALLOWANCE);
        let clock = Clock { offset: Span::ZERO, error: Span::ZERO };
        let conditions = Conditions {
            bearers: Default::default(),
            is_unreset: false,
            obstacle: None,
            device,
            configured: Default::default(),
            seed: Seed(1),
            strictness,
            clock,
            start: START,
            rules: Rules::CURRENT,
            hindrances: Default::default(),
            clock_restarts_at: None,
            is_by_hand: true,
            interference: None,
        };
        run(suite.cases().next().unwrap(), conditions, self).result
    }

    /// Runs these steps after the tester's announcement, which leaves at the start.
    fn after_announcement(&mut self, steps: &[&str]) -> CaseResult {
        self.run_case("join-confirmed", &format!("steps: [{ANNOUNCE}, {}]", steps.join(", ")), Strictness::Normal)
    }
}

impl Link for Scripted {
    fn now(&mut self) -> Instant {
        START + self.elapsed
    }

    fn send(&mut self, destination: SocketAddr, payload: Bytes) -> Result<Stamped, BenchError> {
        self.elapsed = self.elapsed + self.lateness;
        if payload.first() == Some(&0x11) && !self.is_dead {
            *self = std::mem::take(self).sends_now(ALERT_ACK);
        }
        let datagram = Datagram { destination, payload, ..datagram(self.elapsed, "192.0.2.1:8809", 0, "00") };
        Ok(Stamped { datagram, uncertainty: Span::ZERO })
    }

    fn listen(&mut self, ports: &BTreeSet<u16>) -> Result<(), BenchError> {
        self.opened.extend(ports);
        Ok(())
    }

    fn request(&mut self, _: &Action) -> Result<Instant, BenchError> {
        Err(BenchError("the control channel is closed".to_owned()))
    }

    fn next(&mut self, deadline: Instant) -> Result<Option<Input>, BenchError> {
        let is_due = self.inputs.front().is_some_and(|input| input.time() <= deadline);
        let input = if is_due { self.inputs.pop_front() } else { None };
        self.elapsed = self.elapsed.max(input.as_ref().map_or(deadline, Input::time) - START);
        Ok(input)
    }
}

#[track_caller]
fn assert_verdict(result: &CaseResult, verdict: Verdict, reason: &str) {
    assert_eq!(result.verdict, verdict, "{}", result.reason);
    assert!(result.reason.contains(reason), "{}", result.reason);
}

#[track_caller]
fn assert_clean_pass(result: &CaseResult) {
    assert_eq!((result.verdict, &result.findings[..]), (Verdict::Pass, &[][..]), "{}", result.reason);
}

#[test]
fn the_last_nanosecond_of_the_allowance_passes_and_the_next_fails() {
    let edge = Span::millis(105);
    let in_time = device().sends(edge, ACCEPT).after_announcement(&[ACCEPTED]);
    assert_clean_pass(&in_time);
    let timing = &in_time.timings[0];
    assert_eq!((timing.measured, timing.most, timing.allowance), (edge, Span::millis(100), ALLOWANCE));
    let late = device().sends(edge + NANOSECOND, ACCEPT).after_announcement(&[ACCEPTED]);
    assert_verdict(&late, Verdict::Fail, "GROUP CALL ACCEPT came 5 ms too late");
    assert_eq!(late.findings[0].requirement, Requirement::JoinConfirmed);
}

#[test]
fn the_allowance_widens_the_start_of_a_window_too() {
    let window = "{ expect: GROUP CALL ACCEPT, between: [50ms, 100ms] }";
    let after = |delay| device().sends(delay, ACCEPT).after_announcement(&[window]);
    assert_clean_pass(&after(Span::millis(45)));
    assert_verdict(&after(Span::millis(45) - NANOSECOND), Verdict::Fail, "too early");
}

#[test]
fn an_excess_within_the_uncertainty_is_inconclusive() {
    let after = |delay| {
        Scripted { uncertainty: Span::millis(2), ..device() }.sends(delay, ACCEPT).after_announcement(&[ACCEPTED])
    };
    assert_clean_pass(&after(Span::millis(105)));
    assert_verdict(&after(Span::millis(105) + NANOSECOND), Verdict::Inconclusive, "the tester's own uncertainty");
    assert_verdict(&after(Span::millis(107)), Verdict::Inconclusive, "the tester's own uncertainty");
    assert_verdict(&after(Span::millis(107) + NANOSECOND), Verdict::Fail, "too late");
}

#[test]
fn a_missing_message_fails_in_the_body_and_is_inconclusive_in_the_preamble() {
    assert_verdict(&device().after_announcement(&[ACCEPTED]), Verdict::Fail, "no GROUP CALL ACCEPT within 100 ms");
    let body = format!("preamble: [{ANNOUNCE}, {ACCEPTED}]\nsteps: [{QUIET}]");
    let result = device().run_case("join-confirmed", &body, Strictness::Normal);
    assert_verdict(&result, Verdict::Inconclusive, "this was in the preamble");
}

#[test]
fn a_disturbance_makes_both_a_failure_and_a_pass_inconclusive() {
    let silent = device().disturbed().after_announcement(&[ACCEPTED]);
    assert_verdict(&silent, Verdict::Inconclusive, "the tester lost a datagram, which could explain this");
    let correct = device().disturbed().sends(Span::millis(10), ACCEPT).after_announcement(&[ACCEPTED]);
    assert_verdict(&correct, Verdict::Inconclusive, "a wrong message could have been missed");
}

#[test]
fn a_late_stimulus_excuses_only_what_it_can_have_caused() {
    // The probe is as late as the announcement, which is then sent at twice that time.
    let second = |mut link: Scripted| {
        let body = format!("steps: [{{ send: GROUP CALL PROBE }}, {ANNOUNCE}, {ACCEPTED}]");
        link.run_case("join-confirmed", &body, Strictness::Normal)
    };
    let late_by = |millis| Scripted { lateness: Span::millis(millis), ..device() };
    assert_verdict(&second(late_by(25)), Verdict::Fail, "no GROUP CALL ACCEPT");
    assert_verdict(&second(late_by(26)), Verdict::Inconclusive, "the tester was 26 ms late");
    // The delay counts from when the stimulus really left.
    assert_clean_pass(&second(late_by(26).sends(Span::millis(157), ACCEPT)));
    assert_verdict(&second(late_by(26).sends(Span::millis(158), ACCEPT)), Verdict::Fail, "too late");
    let for_call_0 = ACCEPT.replace("1234", "0000");
    assert_verdict(&second(late_by(26).sends(Span::millis(60), &for_call_0)), Verdict::Fail, "has call_id 0");
    // An idle device has no timer to run out.
    assert_verdict(&late_by(26).after_announcement(&[ACCEPTED]), Verdict::Fail, "no GROUP CALL ACCEPT");
}

#[test]
fn an_answer_that_misses_an_optional_window_is_late_and_not_early_for_the_next_step() {
    let steps =
        ["{ expect: GROUP CALL ACCEPT, within: 100ms, optional: true }", "{ send: GROUP CALL PROBE }", ACCEPTED];
    let mut link = Scripted { lateness: Span::millis(1), ..device() }.sends(Span::micros(106_400), ACCEPT);
    assert_verdict(&link.after_announcement(&steps), Verdict::Fail, "GROUP CALL ACCEPT came 5.4 ms too late");
}

#[test]
fn a_repeat_that_comes_in_place_of_the_answer_is_named() {
    let body =
        "steps: [{ send_raw: '00' }, { expect: GROUP CALL PROBE }, { send_raw: '00' }, { expect: GROUP CALL ACCEPT }]";
    let mut link = device().sends(Span::millis(1), PROBE).sends(Span::millis(2), PROBE);
    let result = link.run_case("join-confirmed", body, Strictness::Normal);
    assert_verdict(&result, Verdict::Fail, "; the device sent GROUP CALL PROBE instead");
}

#[test]
fn silence_passes_only_a_device_that_then_reacts() {
    assert_clean_pass(&device().after_announcement(&[QUIET]));
    let dead = Scripted { is_dead: true, ..device() }.after_announcement(&[QUIET]);
    assert_verdict(&dead, Verdict::Inconclusive, "did not react after the tester's GROUP CALL ANNOUNCEMENT");
}

#[test]
fn a_reply_is_judged_in_any_group_that_the_tester_has_named() {
    let for_other_group = ACCEPT.replace("3a674078", "3a684078");
    let after = |group: &str, check: &str| {
        let send = format!("{{ send: GROUP CALL PROBE, ies: {{ group_id: '{group}' }} }}");
        device().sends(Span::millis(10), &for_other_group).after_announcement(&[&send, check])
    };
    for check in [QUIET, "{ expect_no: GROUP CALL ACCEPT, for: 1s }", "{ expect_no: GROUP CALL PROBE, for: 1s }"] {
        assert_verdict(&after("sip:h@x", check), Verdict::Fail, "the device sent GROUP CALL ACCEPT");
        assert_clean_pass(&after("sip:i@x", check));
    }
}

#[test]
fn a_check_that_could_not_have_failed_shows_nothing() {
    let deaf = "steps: [{ send_raw: '00' }, { expect_no: FLOOR REQUEST, for: 1s }]";
    assert_verdict(
        &device().run_case("join-confirmed", deaf, Strictness::Normal),
        Verdict::Inconclusive,
        "could not listen",
    );
    assert_verdict(
        &device().after_announcement(&["{ expect: nothing, for: 0s }"]),
        Verdict::Inconclusive,
        "no check applied",
    );
}

#[test]
fn a_stranger_excuses_a_failure_only_if_it_spoke_in_the_group() {
    let with_stranger = |hex| {
        let stranger = Input::FromStranger(datagram(Span::millis(1), "192.0.2.77:8809", 8809, hex));
        device().with(stranger).after_announcement(&[ACCEPTED])
    };
    assert_verdict(&with_stranger(PROBE), Verdict::Inconclusive, "192.0.2.77 also spoke in the group");
    assert_verdict(&with_stranger("01 00077369703a684078"), Verdict::Fail, "no GROUP CALL ACCEPT");
}

#[test]
fn a_purpose_with_a_weak_basis_is_inconclusive_and_only_a_single_source_fails_when_strict() {
    let body = format!("steps: [{ANNOUNCE}, {ACCEPTED}]");
    let weighed = |requirement, strictness| {
        let result = device().run_case(requirement, &body, strictness);
        (result.verdict, result.findings.iter().map(|finding| finding.severity).collect::<Vec<_>>())
    };
    assert_eq!(weighed("unknown-ie-skipped", Strictness::Normal), (Verdict::Inconclusive, vec![Severity::Warning]));
    assert_eq!(weighed("unknown-ie-skipped", Strictness::Strict), (Verdict::Fail, vec![Severity::Fail]));
    assert_eq!(weighed("malformed-discarded", Strictness::Strict), (Verdict::Inconclusive, vec![Severity::Warning]));
}

#[test]
fn a_warning_beside_a_purpose_that_was_met_stays_a_warning() {
    let body =
        format!("steps: [{ANNOUNCE}, {ACCEPTED}, {{ expect: GROUP CALL PROBE, requirement: unknown-ie-skipped }}]");
    let result = device().sends(Span::millis(10), ACCEPT).run_case(
        "join-confirmed, unknown-ie-skipped",
        &body,
        Strictness::Normal,
    );
    assert_eq!((result.verdict, result.warnings().count()), (Verdict::Pass, 1));
}

#[test]
fn an_unexpected_message_fails_wherever_it_comes() {
    let probing = |at| device().sends(Span::millis(10), ACCEPT).sends(Span::millis(at), PROBE);
    let instead = probing(5).after_announcement(&[ACCEPTED]);
    assert_verdict(&instead, Verdict::Fail, "expected GROUP CALL ACCEPT, but the device sent GROUP CALL PROBE");
    let in_silence = probing(500).after_announcement(&[ACCEPTED, QUIET]);
    assert_verdict(&in_silence, Verdict::Fail, "the device sent GROUP CALL PROBE 490 ms after");
    let at_the_end = probing(500).after_announcement(&[ACCEPTED, "{ wait: 1s }"]);
    assert_verdict(&at_the_end, Verdict::Fail, "GROUP CALL PROBE, which no step expects");
}

#[test]
fn an_ie_that_no_step_names_must_have_the_calls_value() {
    let result = device().sends(Span::millis(10), &ACCEPT.replace("1234", "1235")).after_announcement(&[ACCEPTED]);
    assert_verdict(&result, Verdict::Fail, "GROUP CALL ACCEPT has call_id 4661; wanted 4660");
    let differences = &result.findings[0].differences;
    assert_eq!(differences.iter().map(|difference| difference.ie).collect::<Vec<_>>(), [Ie::CallId]);
}

#[test]
fn speech_and_floor_control_do_not_disturb_a_call_control_case() {
    let (rtp, request) = ("8061 0002 00000280 11111111 f7c0", "80cc0003 22222222 4d435054 00020300");
    let mut link = device().sends(Span::millis(10), ACCEPT);
    for at in [5, 500] {
        link = link.sends_to(30_000, Span::millis(at), rtp).sends_to(30_002, Span::millis(at), request);
    }
    assert_clean_pass(&link.after_announcement(&[ACCEPTED, QUIET]));
    assert!(link.inputs.is_empty());
    assert_eq!(link.opened, BTreeSet::new());
}

#[test]
fn a_case_whose_checks_are_all_switched_off_does_not_pass() {
    let result = device().after_announcement(&["{ expect: GROUP CALL ACCEPT, when: user_ack_required }"]);
    assert_verdict(&result, Verdict::Inconclusive, "no check applied");
}

#[test]
fn a_broken_link_is_an_error_and_no_finding() {
    let result = device().after_announcement(&["{ user: accept }", ACCEPTED]);
    assert_verdict(&result, Verdict::Error, "the control channel is closed");
    assert_eq!(result.findings, []);
}
