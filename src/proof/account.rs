//! The account that a run gives of a faulty device: crashes, blame, causes and what is tolerated.

mod blame;
mod life;

use super::SUITE;
use crate::engine::{BenchError, Input, Link, Outcome, Session, Stamped};
use crate::link::{Playback, Simulation};
use crate::random::Seed;
use crate::script::{Case, Source, Suite, built_in};
use crate::spec::{Action, Device, Profile, Strictness};
use crate::time::{Instant, Span};
use crate::ue::Setup;
use bytes::Bytes;
use std::collections::BTreeSet;
use std::net::SocketAddr;
use std::sync::Arc;

const SEED: Seed = Seed(1);

#[derive(Clone, Copy, Debug, PartialEq)]
enum Death {
    /// Its adapter says so.
    Announced,
    /// Its adapter goes on saying `ok`, and a reset revives it.
    Hang,
    Final,
}

/// What is wrong with a device that is otherwise the reference UE.
#[derive(Clone, Copy, Default)]
struct Flaws {
    death: Option<(Instant, Death)>,
    /// Changes each datagram that it sends.
    garbling: Option<fn(&mut [u8])>,
    /// What its clock shows after each reset.
    clock_restarts_at: Option<Instant>,
}

struct Flawed {
    inner: Simulation,
    flaws: Flaws,
    /// It dies in a case, not while it is greeted.
    death: Option<(Instant, Death)>,
}

impl Flawed {
    fn new(device: &Device, flaws: Flaws) -> Flawed {
        Flawed { inner: Simulation::new(Setup::new(device.clone(), Vec::new(), SEED), None, SEED), flaws, death: None }
    }
}

impl Link for Flawed {
    fn now(&mut self) -> Instant {
        self.inner.now()
    }

    fn begin_case(&mut self, _: bool) {
        self.death = self.flaws.death;
    }

    fn send(&mut self, destination: SocketAddr, payload: Bytes) -> Result<Stamped, BenchError> {
        self.inner.send(destination, payload)
    }

    fn listen(&mut self, ports: &BTreeSet<u16>) -> Result<(), BenchError> {
        self.inner.listen(ports)
    }

    fn request(&mut self, action: &Action) -> Result<Instant, BenchError> {
        let now = self.now();
        if *action == Action::Reset {
            self.death = self.death.filter(|(time, death)| now <= *time || *death == Death::Final);
            self.flaws.clock_restarts_at.inspect(|shown| self.inner.ue().set_clock_offset(*shown - now));
        }
        self.inner.request(action)
    }

    fn next(&mut self, deadline: Instant) -> Result<Option<Input>, BenchError> {
        loop {
            let death = self.death;
            let announced = death.filter(|(time, death)| *death == Death::Announced && *time < deadline);
            match (self.inner.next(announced.map_or(deadline, |(time, _)| time))?, announced) {
                (Some(Input::FromDevice(sent)), _) if death.is_some_and(|(time, _)| sent.datagram.time >= time) => {}
                (Some(Input::FromDevice(mut sent)), _) => {
                    let mut payload = sent.datagram.payload.to_vec();
                    self.flaws.garbling.inspect(|garble| garble(&mut payload));
                    sent.datagram.payload = payload.into();
                    return Ok(Some(Input::FromDevice(sent)));
                }
                (None, Some((time, _))) => {
                    self.death = None;
                    return Ok(Some(Input::Crashed(time + Span::nanos(1), "assertion failed at 0x7f12".to_owned())));
                }
                (input, _) => return Ok(input),
            }
        }
    }
}

fn cases(profile: Profile) -> impl Iterator<Item = &'static Case> {
    SUITE.cases().filter(move |case| case.profile == profile)
}

fn case(id: &str) -> &'static Case {
    cases(Profile::Mcptt).find(|case| case.id == id).unwrap()
}

fn own_case(yaml: &str) -> Arc<Case> {
    let sources = [built_in::fragment_sources(), vec![Source::new("t.yaml", yaml.as_bytes())]].concat();
    Suite::from_sources(&sources).unwrap().cases[0].clone()
}

fn run(case: &Case, device: &Device, flaws: Flaws) -> Outcome {
    let (mut session, mut link) = (Session::new(device.clone()), Flawed::new(device, flaws));
    session.check_bench(&mut link).unwrap();
    session.run(case, SEED, Strictness::Normal, &mut link)
}

/// The recording must give the verdict of the run, for the same reason.
#[track_caller]
fn assert_judged_alike(case: &Case, Outcome { result, conditions, log, .. }: Outcome) {
    let conditions = conditions.unwrap();
    let mut recording = Playback::new(log, conditions.start + result.duration, None);
    let again = crate::engine::run(case, conditions, &mut recording).result;
    assert_eq!((again.verdict, again.reason), (result.verdict, result.reason), "{}", case.id);
}
