//! A plan for a handset's bench, walked in virtual time on a reference UE that has only the documents' values.

mod rounding;

use super::*;
use crate::documents::{Documents, RepeatUnit, import};
use crate::engine::{CaseResult, Link, Outcome, Session};
use crate::link::Simulation;
use crate::random::Seed;
use crate::script::{Setting as Value, Suite};
use crate::spec::{Allowance, Control, Profile, Right, Strictness, Switch, Timer, Timing};
use crate::text::Named;
use crate::ue::{Fault, Freedom, Setup};
use std::collections::BTreeMap;
use std::convert::Infallible;
use std::sync::LazyLock;

static SUITE: LazyLock<Suite> = LazyLock::new(|| Suite::built_in().unwrap());
static PLAN: LazyLock<Plan> = LazyLock::new(|| plan(handset(Profile::Mcptt), &[], ""));

/// With an operator and TS 36.508's allowance. Its user starts with no right at all, and its group with no peer.
fn handset(profile: Profile) -> Device {
    Device {
        control: Some(Control::Manual),
        timing: Timing { allowance: Allowance::Ts36508, ..Timing::by_hand() },
        lacks: Right::ALL.iter().copied().collect(),
        other_groups: Vec::new(),
        peers: Vec::new(),
        floor_queueing: false,
        protected: true,
        ..Device::reference(profile)
    }
}

fn plan(device: Device, kept: &[Knob], prefix: &str) -> Plan {
    let cases: Vec<_> = SUITE.cases.iter().filter(|case| case.id.starts_with(prefix)).cloned().collect();
    Plan::new(&Space::new(device, RepeatUnit::Seconds, kept.iter().copied().collect()), &cases)
}

/// What a handset holds once it has read the setting's documents, and has had its switches set by hand.
fn provisioned(planned: &Device) -> Device {
    let files = Documents::default().describing(planned, RepeatUnit::Seconds).unwrap();
    let mut device =
        import(&Documents::parse(&files).unwrap(), Some(planned.profile), Some(RepeatUnit::Seconds)).unwrap().device;
    device.settings.switches = planned.settings.switches.clone();
    Device { address: planned.address, tester: planned.tester, release: planned.release, ..device }
}

/// One UE that stays switched on through a whole setting.
struct Bench {
    session: Session,
    link: Simulation,
    seed: Seed,
    results: BTreeMap<String, CaseResult>,
    runs: usize,
    decision: Decision,
    doubts: Vec<String>,
}

impl Bench {
    fn new(planned: &Device, setup: Setup, fault: Option<&Fault>, seed: Seed) -> Bench {
        let (mut session, mut link) = (Session::new(planned.clone()), Simulation::new(setup, fault, seed));
        // A wrong setting may break the greeting, which ends a real run at once.
        let _ = session.check_bench(&mut link);
        Bench { session, link, seed, results: BTreeMap::new(), runs: 0, decision: Decision::Stop, doubts: Vec::new() }
    }

    fn of(index: usize, actual: &Device, fault: Option<&str>) -> Bench {
        let fault = fault.map(|name| Fault::named(name).unwrap());
        Bench::new(&PLAN.settings[index].device, trial::handset(actual, Seed(7)), fault, Seed(7))
    }

    fn having(&self, verdict: Verdict) -> Vec<String> {
        let results = self.results.values().filter(|result| result.verdict == verdict);
        results.map(|result| format!("{}: {}", result.id, result.reason)).collect()
    }

    fn walk(&mut self, index: usize, cases: &[Arc<Case>]) -> Walked {
        PLAN.walk(index, cases, self).unwrap()
    }
}

impl Laboratory for Bench {
    type Error = Infallible;

    fn run(&mut self, case: &Case) -> Outcome {
        self.runs += 1;
        self.session.run_on_bench(case, self.seed, Strictness::Strict, &mut self.link).0
    }

    fn record(&mut self, case: &Case, outcome: Outcome) -> Result<(), Infallible> {
        self.results.insert(case.id.clone(), outcome.result);
        Ok(())
    }

    fn decide(&mut self, doubt: &Doubt) -> Decision {
        self.doubts.push(doubt.text.clone());
        self.decision
    }
}

/// The setting that has this case, and its cases whose ids start alike.
fn around(id: &str, prefix: &str) -> (usize, Vec<Arc<Case>>) {
    let index = PLAN.settings.iter().position(|setting| setting.cases.iter().any(|case| case.file_id == id)).expect(id);
    (index, PLAN.settings[index].cases.iter().filter(|case| case.id.starts_with(prefix)).cloned().collect())
}

/// `MCXTEST_PROOF_SEEDS` makes the quick sample a long run.
fn seeds() -> impl Iterator<Item = Seed> {
    (0..std::env::var("MCXTEST_PROOF_SEEDS").map_or(1, |count| count.parse().unwrap())).map(|seed| Seed(100 + seed))
}

#[test]
fn ten_settings_reach_95_per_cent_with_and_without_each_right() {
    let reached: Vec<_> = PLAN.settings.iter().flat_map(|setting| &setting.cases).collect();
    let unreachable: Vec<_> = PLAN.unreachable.iter().map(|(case, reason)| format!("{}: {reason}", case.id)).collect();
    let all: Vec<_> = SUITE.cases().filter(|case| PLAN.before.out_of_scope(case).is_none()).collect();
    assert!(PLAN.settings.len() <= 10, "{} settings", PLAN.settings.len());
    assert!(reached.len() * 100 >= all.len() * 95, "{unreachable:#?}");
    assert_eq!(reached.len() + unreachable.len(), all.len());
    for right in Right::ALL.iter().flat_map(|right| right.parts()) {
        let with = |case: &Case| case.rights().any(|own| own == right);
        let without = |case: &Case| Knob::Right(right).concerns(case) && !with(case);
        assert_eq!(reached.iter().any(|case| with(case)), all.iter().any(|case| with(case)), "with {right}");
        assert_eq!(
            reached.iter().any(|case| without(case)),
            all.iter().any(|case| without(case)),
            "without {right}: {unreachable:#?}"
        );
    }
}

#[test]
fn the_documents_hold_every_value_of_their_setting() {
    let others = [Profile::Mcvideo, Profile::McpttPriorityId].map(|profile| plan(handset(profile), &[], "call-type/a"));
    for Setting { device, .. } in [&*PLAN].into_iter().chain(&others).flat_map(|plan| &plan.settings) {
        let held = provisioned(device);
        let is_in_use = |knob: &Knob| match knob {
            Knob::Value(Value::Timer(timer)) => timer.exists_in(device.profile),
            Knob::Queueing => device.profile != Profile::Mcvideo,
            _ => true,
        };
        assert_eq!(Knob::differing(device, &held).filter(is_in_use).collect::<Vec<_>>(), []);
        assert_eq!((&held.user_id, &held.peers, held.protected), (&device.user_id, &device.peers, false));
        assert!(held.groups().eq(device.groups()));
    }
}

#[test]
fn a_correct_handset_passes_its_plan_in_the_time_estimated() {
    for (seed, (index, setting)) in
        seeds().flat_map(|seed| PLAN.settings.iter().enumerate().map(move |each| (seed, each)))
    {
        let mut setup = trial::handset(&provisioned(&setting.device), seed);
        setup.link_delay = Span::millis(15);
        let mut bench = Bench::new(&setting.device, setup, None, seed);
        let began = bench.link.now();
        assert_eq!(bench.walk(index, &setting.cases), Walked::Through, "{seed:?}: {:#?}", bench.having(Verdict::Error));
        let (taken, late) = (bench.link.now() - began, bench.having(Verdict::Inconclusive));
        assert_eq!(
            bench.having(Verdict::Pass).len() + late.len(),
            setting.cases.len(),
            "{seed:?}: {:#?}",
            [Verdict::Fail, Verdict::Skipped].map(|verdict| bench.having(verdict))
        );
        // The operator takes up to twice the usual time, which now and then is too long.
        assert!(late.len() <= 1 + setting.cases.len() / 25, "{seed:?}: {late:#?}");
        let is_close = (setting.time - taken).abs() < taken.scaled(1, 4);
        assert!(is_close || setting.cases.len() < 5, "{}: {} estimated, {taken} taken", setting.folder, setting.time);
    }
}

#[test]
fn a_handset_that_takes_liberties_fails_no_case_of_its_plan() {
    for (seed, setting) in seeds().flat_map(|seed| PLAN.settings.iter().map(move |setting| (seed, setting))) {
        let actual = provisioned(&setting.device);
        let failures = setting.cases.iter().filter_map(|case| {
            let own = seed.for_purpose(&case.id);
            // Only what the device does: the bench is the plan's.
            let setup = Setup { freedoms: Freedom::pick(own), ..trial::handset(&actual, own) };
            let result = Bench::new(&setting.device, setup, None, own).run(case).result;
            (result.verdict > Verdict::Inconclusive).then(|| format!("{}: {}", case.id, result.reason))
        });
        assert_eq!(failures.collect::<Vec<_>>(), [""; 0], "{seed:?}");
    }
}

#[test]
fn a_handset_that_was_not_provisioned_anew_is_found_out_at_once() {
    for (index, setting) in PLAN.settings.iter().enumerate().skip(1).take(2) {
        let mut bench = Bench::of(index, &provisioned(&PLAN.settings[index - 1].device), None);
        let Walked::Stopped(doubt) = bench.walk(index, &setting.cases) else {
            panic!("{} ran through", setting.folder)
        };
        assert!(doubt.contains("setting-0"), "{doubt}");
        assert!(bench.runs <= 10, "{} cases ran", bench.runs);
        assert_eq!(bench.having(Verdict::Fail), [""; 0]);
        assert!(bench.having(Verdict::Error)[0].contains("not shown to have"));
    }
}

#[test]
fn one_wrong_value_is_named_and_fails_nothing() {
    type Change = fn(&mut Device);
    fn scale(device: &mut Device, timer: Timer, times: i64, over: i64) {
        device.settings.timers.entry(timer).and_modify(|span| *span = span.scaled(times, over));
    }
    let slips: [(&str, &str, Change); 4] = [
        ("alert/raise", "TFE2", |device| scale(device, Timer::Tfe2, 2, 1)),
        ("floor/grant-is-repeated", "T205", |device| scale(device, Timer::T205, 1, 1000)),
        ("alert/raising-needs-right", "raise-alert", |device| device.set_right(Right::RaiseAlert, true)),
        ("group-call/user-accepts", "user_ack_required", |device| {
            device.settings.switches.extend([(Switch::UserAckRequired, false)])
        }),
    ];
    for (id, name, change) in slips {
        let (index, cases) = around(id, id);
        let mut actual = provisioned(&PLAN.settings[index].device);
        change(&mut actual);
        let mut bench = Bench { decision: Decision::GoOn, ..Bench::of(index, &actual, None) };
        let unchecked = cases.iter().map(|case| Bench::of(index, &actual, None).run(case).result.verdict).max();
        assert_eq!(unchecked, Some(Verdict::Fail), "{id} would not have blamed the device");
        assert_eq!(bench.walk(index, &cases), Walked::Through);
        assert_eq!(bench.having(Verdict::Fail), [""; 0]);
        assert!(
            bench
                .having(Verdict::Inconclusive)
                .iter()
                .any(|reason| reason.contains(name) || reason.contains("the values of")),
            "{name}: {:?}",
            bench.doubts
        );
    }
}

#[test]
fn a_fault_that_no_value_explains_fails_though_nobody_vouches() {
    let (index, cases) = around("alert/unexpected-messages", "alert/unexpected-messages");
    let faulty = Bench::of(index, &provisioned(&PLAN.settings[index].device), Some("every-cancel-acked"));
    let mut bench = Bench { decision: Decision::GoOn, ..faulty };
    assert_eq!(bench.walk(index, &cases), Walked::Through);
    assert_eq!(bench.results["alert/unexpected-messages"].verdict, Verdict::Fail, "{:?}", bench.doubts);
}

#[test]
fn a_wrong_timer_fails_once_the_laboratory_vouches_for_the_setting() {
    let (index, cases) = around("alert/raise", "alert/raise");
    let mut actual = provisioned(&PLAN.settings[index].device);
    actual.settings.timers.entry(Timer::Tfe2).and_modify(|span| *span = *span * 2);
    let mut bench = Bench { decision: Decision::Vouch, ..Bench::of(index, &actual, None) };
    assert_eq!(bench.walk(index, &cases), Walked::Through);
    assert_eq!((bench.doubts.len(), bench.results["alert/raise"].verdict), (1, Verdict::Fail));
}

#[test]
fn what_no_setting_reaches_has_its_reason() {
    let reason =
        |plan: &Plan, id: &str| plan.unreachable.iter().find(|(case, _)| case.file_id == id).expect(id).1.clone();
    let kept =
        plan(handset(Profile::Mcptt), &[Knob::Value(Value::Switch(Switch::UserAckRequired))], "broadcast/end-frees");
    assert_eq!(
        reason(&kept, "broadcast/end-frees-question"),
        "needs user_ack_required to be true; it is false, and --keep names it"
    );
    assert_eq!(kept.settings[0].device.settings.switch(Switch::UserAckRequired), Some(false));
    let mut slow = handset(Profile::Mcptt);
    slow.timing.reaction = Span::secs(20);
    let too_slow = reason(&plan(slow, &[], "group-call/user-accepts"), "group-call/user-accepts");
    assert!(
        too_slow.contains("TFG4 to be at least") && too_slow.ends_with("a device can have at most 60 s"),
        "{too_slow}"
    );
}

/// A setting that merely lets a case run could leave it unable to fail.
#[test]
#[ignore = "a measurement, which takes minutes"]
fn faults_that_the_plan_catches() {
    let devices: Vec<_> = PLAN.settings.iter().map(|setting| provisioned(&setting.device)).collect();
    let faults: Vec<_> = Fault::all().filter(|fault| fault.requirement.applies_to(Profile::Mcptt)).collect();
    let mut missed = Vec::new();
    'faults: for &fault in &faults {
        let mut doubts = Vec::new();
        for (setting, actual) in PLAN.settings.iter().zip(&devices) {
            let citing = setting.cases.iter().filter(|case| case.requirements.contains(&fault.requirement));
            for (case, seed) in citing.flat_map(|case| trial::SEEDS.map(|seed| (case, seed))) {
                let result =
                    Bench::new(&setting.device, trial::handset(actual, seed), Some(fault), seed).run(case).result;
                if result.verdict == Verdict::Fail
                    || result.warnings().any(|warning| warning.requirement == fault.requirement)
                {
                    continue 'faults;
                }
                doubts.extend(
                    (result.verdict != Verdict::Pass).then(|| format!("{}: {}", result.verdict, result.reason)),
                );
            }
        }
        missed.push(format!("{}: {}", fault.id, doubts.first().map_or("every case passes", String::as_str)));
    }
    println!(
        "{} of {} faults caught, in {} settings; missed: {missed:#?}",
        faults.len() - missed.len(),
        faults.len(),
        PLAN.settings.len()
    );
    assert!(missed.len() * 10 <= faults.len());
}
