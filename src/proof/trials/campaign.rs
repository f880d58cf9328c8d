//! Many trials, and the figures that come of them.

use super::*;
use crate::capture::Writer;
use crate::random::{Random, Seed};
use crate::spec::Profile;
use std::collections::BTreeMap;

const PROFILES: [Profile; 4] = [Profile::Mcptt, Profile::McpttPriorityId, Profile::McpttDraft, Profile::Mcvideo];

/// With this fault a UE can rejoin a call that never was, and announces it without pause and without end.
const SPINS: &str = "idle-release-ignores-group";

fn setting<T: std::str::FromStr>(name: &str, default: T) -> T {
    std::env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} cannot be `{text}`")))
}

/// Each 36 seeds in a row have each sort of link with each sort of capture point. `longest` is in minutes.
fn drawn(seed: u64, longest: i64) -> Trial {
    let mut random = Random::new(Seed(seed).for_purpose("trial"));
    Trial {
        profile: random.pick(&[PROFILES[0], PROFILES[0], PROFILES[1], PROFILES[1], PROFILES[2], PROFILES[3]]),
        ues: 2 + random.below(5) as usize,
        length: Span::secs(60 * longest).scaled(1, random.pick(&[1, 4, 4, 12, 12, 12, 12, 40])),
        links: Links::ALL[seed as usize % 6],
        capture: Capture::ALL[seed as usize / 6 % 6],
        has_freedoms: random.below(4) > 0,
        pace: Span::secs(random.pick(&[8, 40, 40, 150])),
        ..Trial::new(seed)
    }
}

/// `MCXTEST_TRIALS`, `MCXTEST_TRIAL_MINUTES` and `MCXTEST_TRIAL_SEED` make it a long run.
#[test]
fn a_correct_ue_never_fails() {
    let (first, longest) = (setting("MCXTEST_TRIAL_SEED", 0), setting("MCXTEST_TRIAL_MINUTES", 60));
    let (mut wrong, mut warned, mut frames, mut hours) = (Vec::new(), BTreeMap::<_, (u64, u64, u64)>::new(), 0, 0.0);
    for seed in first..first + setting("MCXTEST_TRIALS", 72) {
        let trial = drawn(seed, longest);
        let (captured, device) = (trial.run(), trial.device());
        (frames, hours) = (frames + captured.len(), hours + trial.length.as_millis() / 3.6e6);
        for has_file in [true, false] {
            let summary = judged(&captured, premises(&device, has_file));
            let context =
                |finding| format!("seed {seed}, {:?}, {:?}: {}", trial.links, trial.capture, described(finding));
            wrong.extend(summary.findings.iter().filter(|finding| finding.severity > Severity::Warning).map(context));
            if has_file {
                let (trials, with_warning, warnings) = warned.entry(format!("{:?}", trial.capture)).or_default();
                let count = summary.counts.warnings;
                (*trials, *with_warning, *warnings) =
                    (*trials + 1, *with_warning + u64::from(count > 0), *warnings + count);
                with_severity(&summary, Severity::Warning).take(3).for_each(|finding| println!("{}", context(finding)));
            }
        }
    }
    println!(
        "{hours:.0} h, {frames} frames. By what the capture misses: trials, those with a warning, warnings: {warned:?}"
    );
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// One UE of four has each fault in turn. Nobody else may fail for it.
#[test]
#[ignore = "it measures for docs/figures.md, and takes minutes"]
fn the_share_of_faults_that_is_pinned_on_the_right_ue() {
    let (length, only) =
        (Span::secs(60 * setting("MCXTEST_TRIAL_MINUTES", 660)), setting("MCXTEST_TRIAL_FAULT", String::new()));
    let (seed, capture) = (setting("MCXTEST_TRIAL_SEED", 0), Capture::ALL[setting("MCXTEST_TRIAL_CAPTURE", 1)]);
    let (mut tally, mut wrong) = (BTreeMap::<_, Vec<&str>>::new(), Vec::new());
    for fault in Fault::all().filter(|fault| fault.id.contains(&only) && fault.id != SPINS) {
        let Some(profile) = PROFILES.into_iter().find(|profile| fault.requirement.applies_to(*profile)) else {
            continue;
        };
        let trial = Trial { profile, length, links: Links::Drifting, capture, fault: Some(fault), ..Trial::new(seed) };
        let (summary, faulty) = (judged(&trial.run(), premises(&trial.device(), true)), trial.address(0));
        let others = with_severity(&summary, Severity::Fail).filter(|finding| finding.source != faulty);
        let said = wrong.len();
        wrong.extend(others.take(2).map(|finding| format!("{}: {}", fault.id, described(finding))));
        wrong[said..].iter().for_each(|wrong| println!("another UE fails for {wrong}"));
        let own = summary.findings.iter().filter(|finding| finding.source == faulty);
        let gravest = own.max_by_key(|finding| {
            (finding.severity, finding.requirement == fault.requirement, finding.evidence.is_some())
        });
        println!("{}: {}", fault.id, gravest.map_or("nothing".to_owned(), described));
        tally.entry(gravest.map(|finding| finding.severity)).or_default().push(fault.id);
    }
    tally.iter().for_each(|(severity, faults)| println!("{severity:?}: {} faults", faults.len()));
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// For benchmarks, and for trying `check` by hand.
#[test]
#[ignore = "it writes the file that MCXTEST_TRIAL_OUT names"]
fn write_a_trial() {
    let Some(path) = std::env::var_os("MCXTEST_TRIAL_OUT") else { return println!("MCXTEST_TRIAL_OUT names no file") };
    let fault = std::env::var("MCXTEST_TRIAL_FAULT").ok().map(|name| Fault::named(&name).unwrap());
    let trial = Trial {
        profile: setting("MCXTEST_TRIAL_PROFILE", Profile::Mcptt),
        ues: setting("MCXTEST_TRIAL_UES", 6),
        length: Span::secs(60 * setting("MCXTEST_TRIAL_MINUTES", 660)),
        links: Links::Drifting,
        capture: Capture::ALL[setting("MCXTEST_TRIAL_CAPTURE", 1)],
        fault,
        ..Trial::new(setting("MCXTEST_TRIAL_SEED", 0))
    };
    // One of the trials of correct UEs, to look into.
    let longest = setting("MCXTEST_TRIAL_MINUTES", 60);
    let trial = std::env::var("MCXTEST_TRIAL_DRAWN").map_or(trial, |seed| drawn(seed.parse().unwrap(), longest));
    println!("profile {}, {:?}, {:?}", trial.profile, trial.device().timing.allowance, trial.device().settings);
    let (mut writer, captured) = (Writer::new(Vec::new()).unwrap(), trial.run());
    assert!(!captured.is_empty());
    captured.iter().for_each(|datagram| writer.add(datagram, "").unwrap());
    std::fs::write(path, writer.finish()).unwrap();
}
