//! Simulated field trials: several UEs on links that lose datagrams.

mod campaign;
mod field;
mod radio;
mod users;

use crate::monitor::{Audit, FrameNumber, Grouped, Premises, Summary};
use crate::report::console::Style;
use crate::report::{Exhibits, traffic::TrafficReport};
use crate::spec::{Counter, Device, Severity, Strictness, Timer};
use crate::time::Span;
use crate::ue::Fault;
use crate::wire::Datagram;
use field::Trial;
use radio::{Capture, Links};

/// What `check` takes for granted in a capture from the field, with or without `--device`.
fn premises(device: &Device, has_file: bool) -> Premises {
    let Premises { timing, .. } = Premises::of(device, Strictness::Strict);
    let bare = Premises { timing, strictness: Strictness::Strict, ..Premises::new(device.profile) };
    Premises { from_the_field: true, ..if has_file { Premises::of(device, Strictness::Strict) } else { bare } }
}

fn judged(captured: &[Datagram], premises: Premises) -> Summary {
    let (codec, mut audit) = (premises.codec, Audit::new(premises));
    for (frame, datagram) in (1..).map(FrameNumber).zip(captured) {
        audit.judge(frame, datagram, &codec.decode_shared(&datagram.payload), Some(Span::ZERO));
    }
    audit.finish()
}

fn with_severity(summary: &Summary, severity: Severity) -> impl Iterator<Item = &Grouped> {
    summary.findings.iter().filter(move |finding| finding.severity == severity)
}

fn described(finding: &Grouped) -> String {
    format!(
        "{} {} {}, frame {}: {}",
        finding.severity, finding.source, finding.requirement, finding.frame, finding.text
    )
}

/// Busy users who drift out of range, and a capture point that misses a tenth.
fn lossy(minutes: i64) -> Trial {
    let (length, pace) = (Span::secs(60 * minutes), Span::secs(20));
    Trial { length, pace, ues: 3, links: Links::Drifting, capture: Capture::Tenth, ..Trial::new(1) }
}

/// The failures, all of which must be the first UE's.
fn failures(trial: Trial) -> Vec<String> {
    let summary = judged(&trial.run(), premises(&trial.device(), true));
    let failures: Vec<_> = with_severity(&summary, Severity::Fail).collect();
    let is_right = failures.iter().all(|failure| failure.source == trial.address(0));
    let failures: Vec<_> = failures.into_iter().map(described).collect();
    assert!(is_right, "{failures:?}");
    failures
}

fn assert_says(failures: &[String], words: &str) {
    assert!(failures.iter().any(|failure| failure.contains(words)), "no `{words}` in {failures:?}");
}

#[test]
fn wrong_settings_that_look_like_loss_fail_their_ue() {
    let misconfigure = |device: &mut Device| {
        let doubled = [(Timer::Tfg3, 80), (Timer::Tfb2, 6000), (Timer::T201, 80)];
        device.settings.timers.extend(doubled.map(|(timer, millis)| (timer, Span::millis(millis))));
        device.settings.counters.insert(Counter::Cfg11, 3);
    };
    let failures = failures(Trial { misconfigure, ..lossy(480) });
    assert_says(&failures, "probe gaps are 80 ms; TFG3 is 40 ms");
    assert_says(&failures, "GROUP CALL BROADCAST are 6 s; TFB2 is 3 s");

    assert_says(&failures, "FLOOR REQUEST are 80 ms; T201 is 40 ms");
    assert_says(&failures, "GROUP CALL EMERGENCY END have 3 copies; CFG11 is 5");
}

#[test]
fn faults_that_look_like_loss_fail_their_ue() {
    let faults = [
        ("probe-response-sticks", 360, "have probe_response again"),
        ("probe-response-missing", 360, "without probe_response"),
        ("receiver-ends-broadcast", 300, "BROADCAST END messages name the wrong user"),
    ];
    let missed = faults.into_iter().filter_map(|(name, minutes, words)| {
        let failures = failures(Trial { fault: Some(Fault::named(name).unwrap()), ..lossy(minutes) });
        (!failures.iter().any(|failure| failure.contains(words))).then(|| format!("{name}: {failures:?}"))
    });
    assert_eq!(missed.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn a_lossy_trial_of_correct_ues_reads_as_an_account_of_the_links() {
    let trial = Trial { links: Links::Deaf, ..lossy(120) };
    let premises = premises(&trial.device(), false);
    let report = TrafficReport::new("trial".to_owned(), &premises, judged(&trial.run(), premises.clone()));
    let (text, deaf) = (report.text(Style::Plain), trial.address(0));
    assert_eq!(report.summary.findings.iter().map(described).collect::<Vec<_>>(), [""; 0]);
    assert!(text.contains("\nLinks\n  The capture point seems not to have heard "), "{text}");
    assert!(text.contains(&format!("\n  {deaf} seems not to have heard ")), "{text}");
    assert!(text.contains("measured: TFG1 150 ms (") && text.contains("TFG3 40 ms ("), "{text}");
    assert_eq!(text.lines().find(|line| line.chars().count() > 120), None);
    let signs = |is_deaf: bool| -> u64 {
        let links = report.summary.links.iter().filter(|link| link.listener.is_some_and(|ue| (ue == deaf) == is_deaf));
        links.map(|link| link.missed).sum()
    };
    assert!(signs(true) > 5 * signs(false), "{} of the deaf UE, {} of the others", signs(true), signs(false));
    let html = crate::report::html::traffic_report(&report, &Exhibits::new(&premises));
    let timeline =
        html.split("aria-label=\"Timeline of calls and UEs\"").nth(1).unwrap().split("</svg>").next().unwrap();
    for wanted in ["sip:fire@example.org<", "private calls<", &format!(">{deaf}<"), "seemingly not heard"] {
        assert!(timeline.contains(wanted), "the timeline lacks `{wanted}`");
    }
}
