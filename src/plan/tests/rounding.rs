//! `configure` on a device that holds its timers as coarsely as the documents do, or more so.

use super::SUITE;
use crate::engine::{BenchError, Input, Link, Outcome, Session, Stamped, Verdict};
use crate::link::Simulation;
use crate::random::Seed;
use crate::script::Case;
use crate::spec::{Action, Allowance, Device, Profile, Reply, Settings, Strictness, Timer};
use crate::time::{Instant, Span};
use crate::ue::Setup;
use bytes::Bytes;
use std::collections::BTreeSet;
use std::net::SocketAddr;

/// The reference UE behind an adapter that rounds each timer down to a whole step.
struct Rounding {
    ue: Simulation,
    step: fn(Timer) -> Span,
    states_values: bool,
    asked: Vec<Settings>,
    unstated: Option<Settings>,
}

impl Link for Rounding {
    fn now(&mut self) -> Instant {
        self.ue.now()
    }

    fn send(&mut self, destination: SocketAddr, payload: Bytes) -> Result<Stamped, BenchError> {
        self.ue.send(destination, payload)
    }

    fn listen(&mut self, ports: &BTreeSet<u16>) -> Result<(), BenchError> {
        self.ue.listen(ports)
    }

    fn request(&mut self, action: &Action) -> Result<Instant, BenchError> {
        let Action::Configure(wanted) = action else { return self.ue.request(action) };
        let mut set = wanted.clone();
        for (timer, span) in &mut set.timers {
            let step = (self.step)(*timer);
            *span = step * (span.as_nanos() / step.as_nanos());
        }
        self.asked.push(wanted.clone());
        self.unstated = self.states_values.then(|| set.clone());
        // The reference UE would never get past a repeat timer of 0.
        set.timers.values_mut().for_each(|span| *span = (*span).max(Span::millis(20)));
        self.ue.request(&Action::Configure(set))
    }

    fn next(&mut self, deadline: Instant) -> Result<Option<Input>, BenchError> {
        Ok(self.ue.next(deadline)?.map(|input| match input {
            Input::Reply(time, reply) => Input::Reply(time, self.unstated.take().map_or(reply, Reply::Set)),
            other => other,
        }))
    }
}

fn run(case: &Case, step: fn(Timer) -> Span, states_values: bool) -> (Outcome, Vec<Settings>) {
    let mut device = Device { lacks: case.needs.lacks.clone(), ..Device::reference(Profile::Mcptt) };
    device.timing.allowance = Allowance::Fixed(Span::millis(5));
    let ue = Simulation::new(Setup::new(device.clone(), Vec::new(), Seed(1)), None, Seed(1));
    let (mut link, mut session) =
        (Rounding { ue, step, states_values, asked: Vec::new(), unstated: None }, Session::new(device));
    session.check_bench(&mut link).unwrap();
    (session.run(case, Seed(1), Strictness::Strict, &mut link), link.asked)
}

fn cases() -> impl Iterator<Item = &'static Case> {
    SUITE
        .cases()
        .filter(|case| case.profile == Profile::Mcptt && case.needs.wishes.iter().any(|wish| wish.to.is_some()))
}

#[test]
fn no_case_asks_a_standard_device_for_a_value_that_it_cannot_hold() {
    fn standard(timer: Timer) -> Span {
        use Timer::*;
        let is_in_seconds = [Tfg4, Tfg5, Tfp2, Tfp7, Tfb1, Tfb2, Tfb3, T203, T233, Tfe1, Tfe2].contains(&timer);
        if is_in_seconds { Span::SECOND } else { Span::millis(1) }
    }
    for case in cases() {
        let (outcome, asked) = run(case, standard, false);
        let mut timers = asked.iter().flat_map(|settings| &settings.timers);
        assert!(
            timers.all(|(timer, span)| span.as_nanos() % standard(*timer).as_nanos() == 0),
            "{}: {asked:?}",
            case.id
        );
        assert!(outcome.result.verdict <= Verdict::Pass, "{}: {}", case.id, outcome.result.reason);
    }
}

#[test]
fn a_device_that_rounds_is_judged_by_the_values_that_it_states() {
    let (mut asked_again, mut spared, mut astray) = (0, 0, Vec::new());
    for case in cases().filter(|case| !case.needs.media) {
        let (outcome, asked) = run(case, |_| Span::millis(250), true);
        assert!(
            matches!(outcome.result.verdict, Verdict::Pass | Verdict::Inconclusive),
            "{}: {}",
            case.id,
            outcome.result.reason
        );
        // A preamble may go astray under values that its bounds did not foresee.
        astray.extend((outcome.result.verdict != Verdict::Pass).then_some(&case.id));
        let set = outcome.conditions.unwrap().configured.timers;
        assert!(
            set.values().all(|span| *span > Span::ZERO && span.as_nanos() % 250_000_000 == 0),
            "{}: {set:?}",
            case.id
        );
        asked_again += usize::from(asked.len() > 1);
        if spared < 5 {
            spared += usize::from(run(case, |_| Span::millis(250), false).0.result.verdict == Verdict::Fail);
        }
    }
    assert!(astray.len() <= 3, "{astray:?}");
    assert!(asked_again > 0 && spared == 5, "{asked_again} asked again; {spared} fail if it does not state them");
}
