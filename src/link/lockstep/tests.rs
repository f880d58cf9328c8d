use super::*;
use crate::engine::{Input, Link, Verdict};
use crate::spec::{Device, Profile};
use crate::time::Span;
use crate::ue::{Fault, Ue};
use crate::{Suite, Tester};
use std::sync::{Arc, Mutex};
use std::time::Duration;

fn reference(fault: Option<&'static Fault>) -> Reference {
    Reference::seeded_by_resets(Seed(0), move |seed| Ue::new(&device(), seed, fault, &[]))
}

fn device() -> Device {
    Device::reference(Profile::Mcptt)
}

fn verdicts<S: Stack + Send + 'static>(make: impl Fn() -> S + Send + 'static, ids: &[&str]) -> Vec<(Verdict, String)> {
    let (suite, mut tester) = (Suite::built_in().unwrap(), Tester::in_process(&device(), make).unwrap().with_seed(1));
    let case = |id: &&str| suite.cases().find(|case| case.id == *id && case.profile == Profile::Mcptt).unwrap();
    ids.iter().map(|id| tester.run(case(id))).map(|result| (result.verdict, result.reason)).collect()
}

/// The reference UE, with a hook on each call that can add to what it sends.
struct Hooked {
    inner: Reference,
    hook: Hook,
    extra: Vec<Outgoing>,
}

type Hook = Arc<dyn Fn(Duration, &str) -> Vec<Outgoing> + Send + Sync>;

fn hooked(hook: impl Fn(Duration, &str) -> Vec<Outgoing> + Send + Sync + 'static) -> impl Fn() -> Hooked {
    let hook: Hook = Arc::new(hook);
    move || Hooked { inner: reference(None), hook: hook.clone(), extra: Vec::new() }
}

impl Stack for Hooked {
    fn reset(&mut self, now: Duration, seed: u64, case: Option<&str>) -> Reply {
        self.extra = (self.hook)(now, &format!("reset {case:?} {seed}"));
        self.inner.reset(now, seed, case)
    }

    fn act(&mut self, now: Duration, action: &Action) -> Reply {
        self.extra = (self.hook)(now, &action.to_string());
        self.inner.act(now, action)
    }

    fn deliver(&mut self, now: Duration, datagram: Incoming<'_>) {
        self.extra = (self.hook)(now, "deliver");
        self.inner.deliver(now, datagram);
    }

    fn wake(&mut self, now: Duration) {
        self.extra = (self.hook)(now, "wake");
        self.inner.wake(now);
    }

    fn take_sent(&mut self) -> Vec<Outgoing> {
        self.inner.take_sent().into_iter().chain(self.extra.drain(..)).collect()
    }

    fn next_wake(&mut self) -> Option<Duration> {
        self.inner.next_wake()
    }
}

const UPGRADE_THEN_JOIN: [&str; 2] = ["call-type/upgrade/to-emergency", "group-call/join"];

#[test]
fn a_stack_in_this_process_passes_and_a_faulty_one_fails() {
    assert_eq!(verdicts(|| reference(None), &["group-call/originate"])[0].0, Verdict::Pass);
    let faulty = || reference(Fault::named("no-probe").ok());
    assert_eq!(verdicts(faulty, &["group-call/originate"])[0].0, Verdict::Fail);
}

#[test]
fn a_panic_is_a_crash_and_the_next_case_gets_a_new_stack() {
    let panicking = hooked(|_, call| if call.starts_with("upgrade") { panic!("index out of range") } else { vec![] });
    let results = verdicts(panicking, &UPGRADE_THEN_JOIN);
    assert!(results[0].0 >= Verdict::Fail && results[0].1.contains("it panicked: index out of range"), "{results:?}");
    assert_eq!(results[1].0, Verdict::Pass);
}

#[test]
fn a_flood_of_datagrams_is_an_error() {
    let junk = Outgoing::new("239.255.0.9:1".parse().unwrap(), vec![0]);
    let flooding = hooked(move |_, call| vec![junk.clone(); if call.starts_with("upgrade") { 5000 } else { 0 }]);
    let results = verdicts(flooding, &UPGRADE_THEN_JOIN);
    assert!(results[0].0 == Verdict::Error && results[0].1.contains("floods"), "{results:?}");
    assert_eq!(results[1].0, Verdict::Pass);
}

#[test]
fn time_is_whole_microseconds_and_never_goes_back_and_each_reset_has_its_own_seed() {
    let calls = Arc::new(Mutex::new(Vec::new()));
    let noted = calls.clone();
    let noting = hooked(move |now, call| (noted.lock().unwrap().push((now, call.to_owned())), vec![]).1);
    verdicts(noting, &["group-call/probe-answer-is-random", "group-call/call-id-is-random"]);
    let calls = calls.lock().unwrap();
    assert!(calls.is_sorted_by_key(|(now, _)| *now) && calls.iter().all(|(now, _)| now.subsec_nanos() % 1000 == 0));
    assert_eq!(calls[0], (Duration::from_secs(1_790_000_000), "reset None 0".to_owned()));
    let resets: Vec<_> = calls.iter().filter_map(|(_, call)| call.strip_prefix("reset ")?.rsplit_once(' ')).collect();
    assert!(resets.iter().any(|(case, _)| *case == r#"Some("group-call/call-id-is-random")"#));
    let seeds: std::collections::BTreeSet<u64> = resets.iter().map(|(_, seed)| seed.parse().unwrap()).collect();
    assert!(seeds.len() == resets.len() && seeds.iter().all(|seed| *seed < 1 << 53));
}

#[test]
fn the_tester_hears_only_what_it_would_have_a_socket_for() {
    let destinations = ["239.255.0.9:8809", "239.255.0.9:8810", "239.1.1.1:8809", "192.0.2.1:8809", "192.0.2.7:8809"];
    let sending = hooked(move |_, _| destinations.map(|to| Outgoing::new(to.parse().unwrap(), vec![0])).into());
    let mut link = Simulation::driving(InProcess::new(sending), &device());
    let deadline = link.request(&Action::Release).unwrap() + Span::SECOND;
    let heard = std::iter::from_fn(|| link.next(deadline).unwrap()).filter_map(|input| match input {
        Input::FromDevice(stamped) => Some(stamped.datagram.destination.to_string()),
        _ => None,
    });
    assert_eq!(heard.collect::<Vec<_>>(), ["239.255.0.9:8809", "192.0.2.1:8809"]);
}
