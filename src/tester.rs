//! Runs cases against one target: the reference UE in virtual time, or someone's device.

mod bench;
mod crew;

pub use crew::Crew;

use crate::engine::{BenchError, CaseResult, Outcome, Session, Verdict};
use crate::link::lockstep::{InProcess, Stack};
use crate::link::{Simulation, Watch, served};
use crate::random::Seed;
use crate::script::Case;
use crate::spec::{Device, LinkKind, Profile, Strictness};
use crate::time::Span;
use crate::ue::{Fault, Freedom, Setup};
use bench::Bench;

/// Which of the behaviours that the specification leaves open the reference UE takes.
#[derive(Clone, Default)]
pub enum Liberty {
    #[default]
    None,
    These(Vec<&'static Freedom>),
    /// A choice that follows from the seed.
    Random,
}

enum Target {
    Reference { fault: Option<&'static Fault>, liberty: Liberty },
    Device(Box<Bench>),
}

/// Runs cases, one at a time.
pub struct Tester {
    target: Target,
    pub(crate) crew: Crew,
    pub(crate) seed: Seed,
    pub(crate) strictness: Strictness,
    /// Why no further case can run.
    pub(crate) broken: Option<BenchError>,
}

impl Tester {
    /// A tester for the reference UE, in virtual time.
    pub fn reference() -> Tester {
        Tester::simulating(None, Liberty::None)
    }

    pub(crate) fn simulating(fault: Option<&'static Fault>, liberty: Liberty) -> Tester {
        Tester::new(Target::Reference { fault, liberty })
    }

    /// A tester for the device of a device file, on the wire or in lockstep.
    ///
    /// It fails quickly, saying what to check, unless the two hear each other.
    pub fn connect(device: &Device) -> Result<Tester, BenchError> {
        Tester::connect_in(Session::new(device.clone()))
    }

    /// A tester for a stack in this process, in virtual time. `make` is called again after a panic.
    ///
    /// The device file's `link` and `control` play no part.
    pub fn in_process<S: Stack + Send + 'static>(
        device: &Device,
        make: impl Fn() -> S + Send + 'static,
    ) -> Result<Tester, BenchError> {
        if device.profile == Profile::McpttOnNetwork {
            return Err(BenchError("lockstep is for the off-network profiles".to_owned()));
        }
        let device = Device { link: LinkKind::Lockstep, control: None, launch: None, ..device.clone() };
        let link = Simulation::driving(InProcess::new(make), &device);
        Ok(Tester::new(Target::Device(Box::new(Bench::greet(Session::new(device), Box::new(link), Watch::default())?))))
    }

    pub(crate) fn connect_in(session: Session) -> Result<Tester, BenchError> {
        Tester::connect_for(Crew::default(), session)
    }

    pub(crate) fn connect_for(crew: Crew, session: Session) -> Result<Tester, BenchError> {
        Ok(Tester::new(Target::Device(Box::new(Bench::connect(session, crew.placement)?))).with_crew(crew))
    }

    pub(crate) fn with_crew(mut self, crew: Crew) -> Tester {
        self.crew = crew;
        self
    }

    /// Makes further testers like this one, each with a device of its own.
    fn hiring(&self) -> impl Fn() -> Result<Tester, BenchError> + Sync + use<> {
        let (crew, strictness, device) = (self.crew, self.strictness, self.session().map(|it| it.device.clone()));
        let (fault, liberty) = match &self.target {
            Target::Reference { fault, liberty } => (*fault, liberty.clone()),
            Target::Device(_) => Default::default(),
        };
        move || {
            let mut tester = match &device {
                Some(device) => Tester::connect_for(crew, Session::new(device.clone()))?,
                None => Tester::simulating(fault, liberty.clone()),
            };
            tester.strictness = strictness;
            Ok(tester)
        }
    }

    fn new(target: Target) -> Tester {
        Tester { target, crew: Crew::default(), seed: Seed::fresh(), strictness: Strictness::Normal, broken: None }
    }

    /// Sets the seed that all random choices follow from. It is a fresh one otherwise.
    pub fn with_seed(mut self, seed: u64) -> Tester {
        self.seed = Seed(seed);
        self
    }

    /// Makes requirements with a single source fail a device, as `--strict` does.
    pub fn strict(mut self) -> Tester {
        self.strictness = Strictness::Strict;
        self
    }

    /// Runs one case.
    pub fn run(&mut self, case: &Case) -> CaseResult {
        self.outcome(case).result
    }

    /// What is known of a real device.
    pub(crate) fn session(&self) -> Option<&Session> {
        if let Target::Device(bench) = &self.target { Some(&bench.session) } else { None }
    }

    /// What could not be checked in the cases so far, such as a TTL that a device in lockstep did not state.
    pub fn caveat(&self) -> Option<String> {
        if let Target::Device(bench) = &self.target { bench.caveat() } else { None }
    }

    fn into_caveats(mut self) -> Vec<String> {
        if let Target::Device(bench) = &mut self.target { std::mem::take(&mut bench.caveats) } else { Vec::new() }
    }

    pub(crate) fn outcome(&mut self, case: &Case) -> Outcome {
        let (seed, strictness) = (self.seed, self.strictness);
        if let Some(error) = &self.broken {
            let result = CaseResult::new(case, seed, Verdict::Error, error.to_string());
            return Outcome::new(result, None, Vec::new());
        }
        match &mut self.target {
            Target::Reference { fault, liberty } => {
                let own_seed = seed.for_purpose(&format!("{} {}", case.profile, case.id));
                let mut freedoms = match liberty {
                    Liberty::None => Vec::new(),
                    Liberty::These(freedoms) => freedoms.clone(),
                    Liberty::Random => Freedom::pick(own_seed),
                };
                // A wrong hop limit needs IPv6 to show.
                let needs_ipv6 =
                    fault.is_some_and(|fault| fault.requirement == crate::spec::Requirement::MonpTtlAssumed);
                freedoms.extend(Freedom::named("ipv6").ok().filter(|_| needs_ipv6));
                let setup = Setup::new(case.reference_device(), freedoms, own_seed);
                let mut session = Session::new(setup.device.clone());
                let mut link = served(Simulation::new(setup, *fault, own_seed), &session.device, own_seed);
                if session.greets_first() {
                    // Only the clock reading matters here: a fault may well break the greeting.
                    let _ = session.check_bench(&mut *link);
                }
                session.run(case, seed, strictness, &mut *link)
            }
            Target::Device(bench) => {
                let (outcome, broken) = bench.run(case, seed, strictness, self.crew.tries);
                self.broken = broken;
                outcome
            }
        }
    }
}

/// How long a case would take on a correct device like this one: by itself, and with the set-up that it causes.
pub fn rehearse(like: &Session, reaction: Span, case: &Case) -> (Span, Span) {
    let (seed, &Session { ref device, can_reset, can_configure, .. }) = (Seed(0).for_purpose(&case.id), like);
    let setup =
        Setup { can_reset, can_configure, reply_delay: reaction * 2, ..Setup::new(device.clone(), Vec::new(), seed) };
    let (link, mut session) =
        (&mut *served(Simulation::new(setup, None, seed), device, seed), Session::new(device.clone()));
    session.clock.error = Span::millis(500);
    session.finish(link);
    let began = link.now();
    let outcome = session.run(case, seed, Strictness::Normal, link);
    if outcome.conditions.is_some() && !can_reset {
        session.finish(link);
    }
    (outcome.result.duration, link.now() - began)
}

impl Drop for Tester {
    fn drop(&mut self) {
        if let (Target::Device(bench), None) = (&mut self.target, &self.broken) {
            bench.finish();
        }
    }
}
