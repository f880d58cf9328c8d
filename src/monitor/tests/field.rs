//! Literal exchanges as a capture from the field holds them, and what the weighing makes of them.

use super::*;

const NONE: [&str; 0] = [];

fn audit(premises: Premises, datagrams: impl IntoIterator<Item = Datagram>) -> Summary {
    let (codec, mut audit) = (premises.codec, Audit::new(Premises { from_the_field: true, ..premises }));
    for (number, datagram) in (1..).zip(datagrams) {
        audit.judge(FrameNumber(number), &datagram, &codec.decode(&datagram.payload), Some(Span::ZERO));
    }
    audit.finish()
}

fn said(summary: &Summary) -> Vec<String> {
    summary.findings.iter().map(|found| format!("{} {}: {}", found.severity, found.requirement, found.text)).collect()
}

fn weighed(premises: Premises, lines: &[Line]) -> Vec<String> {
    said(&audit(premises, lines.iter().map(datagram)))
}

/// A's basic call, begun this many seconds into the capture.
fn announcement(begun: i64) -> String {
    let (id, time) = (begun * 7919 % 65_536, 1_700_000_000 + begun);
    format!("02 {id:04x} 01 2710 {time:010x} {time:010x} {G} {} {A} {A}", sdp(GROUP))
}

/// A starts a call each minute. `probes` gives the milliseconds of each call's probes.
fn calls(count: i64, probes: impl Fn(i64) -> &'static [i64]) -> Vec<Line> {
    let call = |number: i64| {
        let probes = probes(number).iter().map(move |time| (60_000 * number + time, HOST_A, GROUP, format!("01 {G}")));
        probes.chain([(60_000 * number + 150, HOST_A, GROUP, announcement(60 * number))])
    };
    (0..count).flat_map(call).collect()
}

#[test]
fn a_doubled_gap_fails_when_it_is_too_regular_for_loss() {
    let doubled = |premises, count| weighed(premises, &calls(count, |_| &[0, 80]));
    let figure =
        |severity, count| format!("{severity} probe-repeated: {count} of {count} probe gaps are 80 ms; TFG3 is 40 ms");
    assert_eq!(doubled(configured(), 68), [figure("fail", 68)]);

    assert_eq!(doubled(configured(), 21), [figure("fail", 21)]);
    assert_eq!(doubled(configured(), 20), [figure("warning", 20)]);
    assert_eq!(doubled(defaults(), 68), [figure("warning", 68)], "without a device file, 80 ms may be the setting");
}

#[test]
fn irregular_gaps_are_put_down_to_the_capture_point() {
    let patterns: [&[i64]; 4] = [&[0, 80, 120], &[40, 120], &[0, 40, 80, 120], &[0, 120]];
    let summary = audit(configured(), calls(400, |number| patterns[number as usize % 4]).iter().map(datagram));
    assert_eq!(said(&summary), NONE);
    let links: Vec<_> =
        summary.links.iter().map(|link| (link.listener, link.sender.to_string(), link.missed)).collect();
    assert_eq!(links, [(None, HOST_A.to_owned(), 500)]);
    let timers: Vec<_> = summary.ues[0].timers.iter().map(|timer| format!("{} {}", timer.name, timer.value)).collect();
    assert_eq!(timers, ["TFG1 150 ms", "TFG3 40 ms"]);
}

#[test]
fn a_capture_point_that_drops_every_second_frame_fails_nobody() {
    let mut lines = calls(400, |_| &[0, 40, 80, 120]);
    lines.extend((0..400).flat_map(|number| {
        [7000, 14_000].map(|time| (60_000 * number + time, HOST_A, GROUP, announcement(60 * number)))
    }));
    lines.sort_by_key(|line| line.0);
    let summary = audit(configured(), lines.iter().step_by(2).map(datagram));
    assert_eq!(summary.counts.failures, 0, "{:?}", said(&summary));
}

#[test]
fn a_ue_that_does_not_hear_another_is_in_the_links_and_has_no_finding() {
    let from =
        |host, offset: i64| (0..50_i64).map(move |number| (7000 * number + offset, host, GROUP, announcement(0)));
    let mut lines: Vec<_> = from(HOST_A, 0).chain(from(HOST_B, 6800)).collect();
    lines.sort_by_key(|line| line.0);
    let summary = audit(configured(), lines.iter().map(datagram));
    assert_eq!(said(&summary), NONE);
    let [Link { listener: Some(listener), sender, missed, spells, .. }] = &summary.links[..] else { panic!() };
    assert_eq!((listener.to_string(), sender.to_string(), *missed), (HOST_A.into(), HOST_B.into(), 49));
    assert_eq!((spells.list().len(), spells.list()[0].first_frame), (1, FrameNumber(2)));
    let lossless = audit(lossless(configured()), lines.iter().map(datagram));
    assert_eq!((lossless.counts.failures, lossless.links.len()), (1, 0));
}

#[test]
fn one_wrong_delay_may_be_a_step_of_the_clock_and_three_are_not() {
    let at = |times: &[i64]| {
        weighed(configured(), &times.iter().map(|time| (*time, HOST_A, GROUP, announcement(0))).collect::<Vec<_>>())
    };
    let early = "it announces 5 s after its own frame 1; TFG2 is at least 6.666667 s";
    assert_eq!(
        at(&[0, 5000]),
        [format!("inconclusive tfg2-range: {early}; but a step of the capture's clock could explain this")]
    );
    assert_eq!(
        at(&[0, 5000, 10_000, 15_000]),
        [format!("fail tfg2-range: 3 of 3 occasions go wrong as here: {early}")]
    );
    assert!(at(&[0, 6600])[0].starts_with("fail"), "no clock is stepped by so little");
}

#[test]
fn the_clocks_of_the_ues_show_a_step_of_the_captures() {
    let mut lines = calls(4, |_| &[0, 40, 80, 120]);
    lines.insert(10, (70_000, HOST_A, GROUP, announcement(60)));
    lines[10..].iter_mut().for_each(|line| line.0 -= 5000);
    let summary = audit(lossless(configured()), lines.iter().map(datagram));
    assert_eq!(said(&summary), NONE);
    let [ClockStep { after_frame, before_frame, by, .. }] = &summary.clock_steps[..] else { panic!() };
    assert_eq!((after_frame.0, before_frame.0, *by), (10, 16, Span::secs(-5)));
}

#[test]
fn a_time_to_live_that_routers_explain_is_inconclusive() {
    let with = |ttl| {
        said(&audit(defaults(), [Datagram { ttl: Some(ttl), ..datagram(&(0, HOST_A, GROUP, format!("01 {G}"))) }]))
    };
    assert!(with(254)[0].starts_with("inconclusive monp-ttl: the IP time-to-live is 254, which a router"));
    assert_eq!([with(64), with(128)].map(|said| said[0].starts_with("fail monp-ttl")), [true; 2]);
}

#[test]
fn only_the_writer_of_an_sdp_fails_for_it() {
    let named =
        |time, host| (time, host, GROUP, announcement(0).replace(&sdp(GROUP), &edited_sdp(GROUP, "s=-", "s=x")));
    let found = |lines: &[Line]| {
        let findings = audit(defaults(), lines.iter().map(datagram)).findings;
        findings.iter().map(|finding| format!("{} {}", finding.severity, finding.source)).collect::<Vec<_>>()
    };
    assert_eq!(found(&[named(0, HOST_A), named(9000, HOST_B)]), ["fail 192.0.2.1"]);
    assert_eq!(found(&[named(0, HOST_B), named(9000, HOST_A)]), ["fail 192.0.2.1"]);
    assert_eq!(found(&[named(0, HOST_B)]), ["inconclusive 192.0.2.2"]);
}

#[test]
fn only_chosen_ues_are_judged() {
    let only = |host: &str| {
        weighed(Premises { chosen: vec![host.parse().unwrap()], ..configured() }, &calls(68, |_| &[0, 80])).len()
    };
    assert_eq!([only(HOST_A), only(HOST_B)], [1, 0]);
}

/// Each minute A ends an emergency that B goes on announcing, and A answers that after `delay`.
fn corrections(delay: impl Fn(i64) -> i64) -> Vec<Line> {
    let round = |number: i64| {
        let (at, id, raised) = (60_000 * number, number * 7919 % 65_536, 1_700_000_000 + 60 * number);
        let emergency = format!("02 1234 03 2710 006553f100 {raised:010x} {G} {} {A} {A} 82 {id:04x}", sdp(GROUP));
        [
            (at, HOST_A, GROUP, emergency.clone()),
            (at + 5000, HOST_A, GROUP, format!("04 1234 {id:04x} {:010x} {A} {G} {A}", raised + 5)),
            (at + 10_000, HOST_B, GROUP, emergency),
            (at + 10_000 + delay(number), HOST_A, GROUP, format!("15 1234 01 {:010x} {G} {A} {A}", raised + 5)),
        ]
    };
    (0..80).flat_map(round).collect()
}

#[test]
fn a_late_reply_fails_when_chance_cannot_put_it_so_near_its_cause_so_often() {
    let failures = |delay: fn(i64) -> i64| {
        let mut said = weighed(Premises::new(Profile::McpttPriorityId), &corrections(delay));
        said.retain(|finding| finding.starts_with("fail"));
        said
    };
    assert_eq!(failures(|number| number * 37 % 83), NONE);
    let late = failures(|number| number * 37 % 166);
    assert!(late.len() == 1 && late[0].starts_with("fail tfg14-range: 3") && late[0].contains(" of 80 "), "{late:?}");
    // It hears another UE than the capture does, whose announcements come at any time.
    assert_eq!(failures(|number| number * 3701 % 10_000), NONE);
}

#[test]
fn alerts_at_twice_their_period_fail() {
    let alerts: Vec<_> = (0..31).map(|number| (10_000 * number, HOST_A, GROUP, format!("11 {G} {A} 0000"))).collect();
    let figure = "fail alert-repeated: 30 of 30 gaps between copies of GROUP EMERGENCY ALERT are 10 s; TFE2 is 5 s";
    assert_eq!(weighed(configured(), &alerts), [figure]);
}

#[test]
fn a_ue_that_acknowledges_each_repeat_of_an_alert_fails() {
    let acknowledging = |acks: usize| {
        let mut lines: Vec<_> =
            (0..30).map(|number| (5000 * number, HOST_A, GROUP, format!("11 {G} {A} 0000"))).collect();
        lines.extend((0..30).take(acks).map(|number| (5000 * number + 2, HOST_B, GROUP, format!("12 {G} {A} {B}"))));
        lines.sort_by_key(|line| line.0);
        weighed(configured(), &lines)
    };
    assert_eq!(acknowledging(1), NONE);
    assert!(acknowledging(30)[0].starts_with("fail alert-acked-once: 29 of 30 acknowledgements"));
}

#[test]
fn a_caller_that_stops_asking_at_the_accept_and_never_acknowledges_it_fails() {
    let with = |is_acknowledged: fn(i64) -> bool| {
        let call = |number: i64| {
            let (at, id) = (60_000 * number, format!("{:04x}", number * 7919 % 65_536));
            let ack = is_acknowledged(number).then(|| (at + 4, HOST_A, HOST_B, format!("0e {id} {A} {B}")));
            let request = (at, HOST_A, HOST_B, format!("08 {id} 00 05 {A} {B} {}", sdp(HOST_A)));
            [request, (at + 2, HOST_B, HOST_A, format!("0a {id} {A} {B} {}", sdp(HOST_B)))].into_iter().chain(ack)
        };
        weighed(configured(), &(0..41).flat_map(call).collect::<Vec<_>>())
    };
    assert_eq!(with(|number| number % 2 == 0), NONE);
    assert_eq!(with(|_| false), ["fail private-accept-acked: 40 of 40 calls lack its PRIVATE CALL ACCEPT ACK"]);
}

#[test]
fn a_member_does_not_fail_for_the_originators_wrong_clock() {
    let outliving = |ahead: i64| {
        let mut lines = calls(1, |_| &[0, 40, 80, 120]);
        lines[4].3 = announcement(ahead);
        lines.extend((1..80).map(|number| (10_000 * number, HOST_B, GROUP, announcement(ahead))));
        weighed(configured(), &lines).iter().filter(|finding| finding.contains("max-duration")).count()
    };
    assert_eq!([outliving(0), outliving(3600)], [1, 0]);
}
