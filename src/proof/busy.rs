//! A busy bench in virtual time: other hosts' datagrams reach both the tester and the UE.

use super::{SUITE, catches};
use crate::engine::{BenchError, Happening, Input, Link, Outcome, Session, Stamped, Verdict};
use crate::link::{Playback, Simulation};
use crate::random::{Random, Seed};
use crate::script::Case;
use crate::spec::{Action, Device, Group, Profile, Requirement, Strictness};
use crate::time::{Instant, Span};
use crate::ue::{Fault, Setup};
use crate::wire::sdp::Session as Sdp;
use crate::wire::{CallType, Datagram, Identifier, Ie, Message, MessageType, MessageType::*, Value, WireTime};
use bytes::Bytes;
use std::collections::BTreeSet;
use std::net::SocketAddr;

const SEED: Seed = Seed(1);
/// A group that the device is not in.
const FOREIGN: &str = "sip:police@example.org";
/// A group that the device is in, on the tested group's address, and that its device file leaves out.
const UNLISTED: &str = "sip:medics@example.org";

/// Makes a stranger's next datagram.
type Noise = fn(&Device, Instant, &mut Random) -> Vec<u8>;

/// A stranger sends to the group's address `gap` apart, `left` more times.
struct Busy {
    inner: Simulation,
    device: Device,
    noise: Noise,
    random: Random,
    due: Instant,
    gap: Span,
    left: u64,
}

impl Link for Busy {
    fn now(&mut self) -> Instant {
        self.inner.now()
    }

    fn send(&mut self, destination: SocketAddr, payload: Bytes) -> Result<Stamped, BenchError> {
        self.inner.send(destination, payload)
    }

    fn listen(&mut self, ports: &BTreeSet<u16>) -> Result<(), BenchError> {
        self.inner.listen(ports)
    }

    fn request(&mut self, action: &Action) -> Result<Instant, BenchError> {
        self.inner.request(action)
    }

    fn next(&mut self, deadline: Instant) -> Result<Option<Input>, BenchError> {
        if self.left == 0 || deadline < self.due {
            return self.inner.next(deadline);
        }
        if let Some(input) = self.inner.next(self.due)? {
            return Ok(Some(input));
        }
        let payload = (self.noise)(&self.device, self.due, &mut self.random);
        let sent = self.inner.send(SocketAddr::new(self.device.group.address, self.device.port), payload.into())?;
        (self.due, self.left) = (self.due + self.gap, self.left - 1);
        Ok(Some(Input::FromStranger(Datagram { source: ([192, 0, 2, 77], 8809).into(), ..sent.datagram })))
    }
}

#[derive(Clone, Copy)]
struct Stranger {
    noise: Noise,
    /// From when the tester starts to prepare the case.
    first: Span,
    gap: Span,
    count: u64,
}

impl Stranger {
    const ABSENT: Stranger = Stranger::once(junk, Span::secs(1_000_000));

    const fn once(noise: Noise, first: Span) -> Stranger {
        Stranger { noise, first, gap: Span::ZERO, count: 1 }
    }

    fn per_second(rate: i64, noise: Noise) -> Stranger {
        Stranger { noise, first: Span::ZERO, gap: Span::SECOND.scaled(1, rate), count: u64::MAX }
    }

    fn during(self, case: &Case, fault: Option<&Fault>) -> Outcome {
        let mut device = case.reference_device();
        let mut actual = device.clone();
        actual.other_groups.push(Group { id: UNLISTED.to_owned(), address: device.group.address });
        // The tester waits this long after its reset, while the device already hears.
        device.timing.settle = Span::millis(5);
        let mut inner = Simulation::new(Setup::new(actual, Vec::new(), SEED), fault, SEED);
        let mut session = Session::new(device.clone());
        // Only the clock reading matters here: a fault may well break the greeting.
        let _ = session.check_bench(&mut inner);
        let Stranger { noise, first, gap, count: left } = self;
        let mut link = Busy { due: inner.now() + first, inner, device, noise, random: Random::new(SEED), gap, left };
        session.run(case, SEED, Strictness::Strict, &mut link)
    }
}

/// A message of a call that outranks any other. Its SDP breaks a rule, which the device's repeats of it do not.
fn message(kind: MessageType, group: &str, device: &Device, now: Instant) -> Vec<u8> {
    let sdp = Sdp { id: 1, author: device.tester, connection: device.group.address, port: 40_000 };
    let call_type = if kind == Broadcast { CallType::Broadcast } else { CallType::Emergency };
    let values = Message::new(kind)
        .with(Ie::GroupId, group)
        .with(Ie::CallId, Identifier(7))
        .with(Ie::PriorityId, Identifier(7))
        .with(Ie::CallType, call_type)
        .with(Ie::RefreshInterval, 100u32)
        .with(Ie::CallStartTime, WireTime::at(now - Span::secs(30)))
        .with(Ie::LastChangeTime, WireTime::at(now))
        .with(Ie::Sdp, sdp.write(device.codec()).lossy().replace("s=-", "s=named").as_str())
        .with(Ie::Organization, "others")
        .with(Ie::ConfirmMode, Value::Present);
    let users = [Ie::OriginatingUser, Ie::LastChangeUser, Ie::SendingUser];
    let values = users.into_iter().fold(values, |values, ie| values.with(ie, "sip:stranger@example.org"));
    device.codec().encode(&device.codec().message_from(kind, &values.ies)).unwrap()
}

fn any_of(kinds: &[MessageType], group: &str, device: &Device, now: Instant, random: &mut Random) -> Vec<u8> {
    let kinds: Vec<_> = kinds.iter().copied().filter(|kind| device.codec().edition.has(*kind)).collect();
    message(random.pick(&kinds), group, device, now)
}

/// Up to 63 random octets. Half of the datagrams begin with a message type.
fn junk(_: &Device, _: Instant, random: &mut Random) -> Vec<u8> {
    let first = if random.coin() { 22 } else { 256 };
    (0..random.below(64)).map(|position| random.below(if position == 0 { first } else { 256 }) as u8).collect()
}

fn foreign_calls(device: &Device, now: Instant, random: &mut Random) -> Vec<u8> {
    let kinds =
        [Probe, Announcement, Accept, EmergencyEnd, ImminentPerilEnd, PriorityEnded, Broadcast, BroadcastEnd, Alert];
    any_of(&kinds, FOREIGN, device, now, random)
}

fn junk_and_foreign_calls(device: &Device, now: Instant, random: &mut Random) -> Vec<u8> {
    if random.below(10) == 0 { foreign_calls(device, now, random) } else { junk(device, now, random) }
}

fn unlisted_calls(device: &Device, now: Instant, random: &mut Random) -> Vec<u8> {
    any_of(&[Probe, Announcement, EmergencyEnd, Alert, AlertCancel], UNLISTED, device, now, random)
}

fn call_in_the_group(device: &Device, now: Instant, _: &mut Random) -> Vec<u8> {
    message(Announcement, &device.group.id, device, now)
}

/// On-network, a device and the tester talk by unicast, which no stranger shares.
fn cases() -> impl Iterator<Item = &'static Case> {
    SUITE.cases().filter(|case| case.profile != Profile::McpttOnNetwork)
}

fn name(case: &Case) -> String {
    format!("{} {}", case.profile, case.id)
}

fn count(outcome: &Outcome, is_counted: fn(&Happening) -> bool) -> usize {
    outcome.log.iter().filter(|entry| is_counted(&entry.what)).count()
}

/// `MCXTEST_PROOF_SEEDS` has it take every case.
#[test]
fn ten_thousand_datagrams_a_second_change_no_result_and_are_not_kept() {
    let stride = if std::env::var_os("MCXTEST_PROOF_SEEDS").is_some() { 1 } else { 23 };
    let mut most_kept = 0;
    for case in cases().step_by(stride) {
        let quiet = Stranger::ABSENT.during(case, None);
        let busy = Stranger::per_second(10_000, junk_and_foreign_calls).during(case, None);
        let essence =
            |Outcome { result, .. }: &Outcome| (result.verdict, result.findings.len(), result.timings.clone());
        assert_eq!(essence(&busy), essence(&quiet), "{}: {}", name(case), busy.result.reason);
        let kept = count(&busy, |what| matches!(what, Happening::Stranger(_)));
        assert_eq!(busy.log.len() - kept, quiet.log.len(), "{}", name(case));
        most_kept = most_kept.max(kept);
    }
    assert_eq!(most_kept, 100);
}

#[test]
fn a_busy_bench_hides_no_fault() {
    // The simulated bench is IPv4, where a wrong hop limit does not show.
    let faults = Fault::all().filter(|fault| !fault.requirement.applies_to(Profile::McpttOnNetwork));
    for fault in faults.filter(|fault| fault.requirement != Requirement::MonpTtlAssumed) {
        let mut citing = cases().filter(|case| {
            fault.requirement.applies_to(case.profile) && case.requirements.contains(&fault.requirement)
        });
        let stranger = Stranger::per_second(100, junk_and_foreign_calls);
        assert!(citing.any(|case| catches(&stranger.during(case, Some(fault)).result, fault)), "{}", fault.id);
    }
}

#[test]
fn the_devices_part_in_an_unlisted_group_changes_no_verdict() {
    let (mut changed, mut took_part) = (Vec::new(), 0);
    for case in cases() {
        let (quiet, busy) =
            (Stranger::ABSENT.during(case, None), Stranger::per_second(20, unlisted_calls).during(case, None));
        let received = |outcome| count(outcome, |what| matches!(what, Happening::Received(_)));
        took_part += usize::from(received(&busy) > received(&quiet));
        if busy.result.verdict != quiet.result.verdict || !busy.result.findings.is_empty() {
            changed.push(format!("{}: {}", name(case), busy.result.reason));
        }
    }
    assert_eq!(changed, [""; 0]);
    assert!(took_part > cases().count() / 2, "the device spoke in that group in only {took_part} cases");
}

/// The first of the two times lies between the tester's reset and the case.
#[test]
fn a_stranger_in_the_group_never_fails_the_device() {
    for first in [Span::millis(2), Span::millis(150)] {
        let (mut failed, mut upset) = (Vec::new(), 0);
        for case in cases().filter(|case| case.profile == Profile::McpttPriorityId) {
            let Outcome { result, conditions, log, .. } = Stranger::once(call_in_the_group, first).during(case, None);
            upset += usize::from(result.verdict == Verdict::Inconclusive);
            failed.extend((result.verdict >= Verdict::Fail).then(|| format!("{}: {}", name(case), result.reason)));
            let Some(conditions) = conditions else { continue };
            let mut recording = Playback::new(log, conditions.start + result.duration, None);
            let again = crate::engine::run(case, conditions, &mut recording).result;
            assert_eq!(again.verdict, result.verdict, "{}, judged again: {}", name(case), again.reason);
        }
        assert_eq!(failed, [""; 0], "a stranger after {first}");
        assert!(upset > 10, "a stranger after {first} upset only {upset} cases");
    }
}
