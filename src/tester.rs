//! Runs cases against one target: the reference UE in virtual time, or a device on the wire.

use crate::engine::{BenchError, CaseResult, Happening, Link, Outcome, Session, Verdict};
use crate::link::lockstep::{InProcess, Stack};
use crate::link::{self, Simulation, served};
use crate::random::Seed;
use crate::script::Case;
use crate::spec::{Device, LinkKind, Profile, Strictness};
use crate::time::Span;
use crate::ue::{Fault, Freedom, Setup};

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
    Wire(Box<(Session, Box<dyn Link + Send>)>),
}

/// Runs cases, one at a time.
pub struct Tester {
    target: Target,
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

    /// A tester for a real device. It fails quickly, saying what to check, unless the two hear each other.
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
        Tester::greeting(Session::new(device), Box::new(link))
    }

    pub(crate) fn connect_in(session: Session) -> Result<Tester, BenchError> {
        let link = link::open(&session.device)?;
        Tester::greeting(session, link)
    }

    fn greeting(mut session: Session, mut link: Box<dyn Link + Send>) -> Result<Tester, BenchError> {
        // On-network every case starts with a call by the device, and a silent one is greeted after it.
        if !session.device.is_on_network() {
            session.check_bench(&mut *link)?;
            session.try_configure(&mut *link)?;
        }
        Ok(Tester::new(Target::Wire(Box::new((session, link)))))
    }

    fn new(target: Target) -> Tester {
        Tester { target, seed: Seed::fresh(), strictness: Strictness::Normal, broken: None }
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
        if let Target::Wire(wire) = &self.target { Some(&wire.0) } else { None }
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
                if !session.device.is_on_network() {
                    // Only the clock reading matters here: a fault may well break the greeting.
                    let _ = session.check_bench(&mut *link);
                }
                session.run(case, seed, strictness, &mut *link)
            }
            Target::Wire(wire) => {
                let (session, link) = (&mut wire.0, &mut *wire.1);
                let mut outcome = session.run(case, seed, strictness, link);
                self.broken = recheck(session, link, &mut outcome).err();
                outcome
            }
        }
    }
}

/// How long a case would take on a correct device like this one: by itself, and with the set-up that it causes.
pub fn rehearse(like: &Session, reaction: Span, case: &Case) -> (Span, Span) {
    let (seed, &Session { ref device, can_reset, can_configure, .. }) = (Seed(0), like);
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

/// Tells a device that failed a case from one that went away during it.
fn recheck(session: &mut Session, link: &mut dyn Link, outcome: &mut Outcome) -> Result<(), BenchError> {
    let result = &mut outcome.result;
    // What shows that the device was still there is a datagram after the last stimulus.
    let mut since_stimulus =
        outcome.log.iter().rev().take_while(|entry| !matches!(entry.what, Happening::Sent(_) | Happening::Asked(_)));
    let alive = since_stimulus.any(|entry| matches!(entry.what, Happening::Received(_)));
    let never_heard = !outcome.log.iter().any(|entry| matches!(entry.what, Happening::Received(_)));
    let suspect = match result.verdict {
        Verdict::Skipped => false,
        Verdict::Pass => never_heard,
        Verdict::Inconclusive | Verdict::Fail => !alive && outcome.conditions.is_some(),
        Verdict::Error => true,
    };
    if !suspect {
        return Ok(());
    }
    if result.verdict == Verdict::Inconclusive && link.standing().obstacle.is_some() {
        // It is known why the device is silent.
        return Ok(());
    }
    if session.device.is_on_network() && result.verdict == Verdict::Error && outcome.conditions.is_none() {
        // The wait for the device has just run out, and would only run out again.
        return Err(BenchError(result.reason.clone()));
    }
    session.check_bench(link).inspect_err(|error| {
        if result.verdict != Verdict::Error {
            let first_line = error.0.split(". Check").next().unwrap_or_default();
            (result.verdict, result.reason) =
                (Verdict::Error, format!("the bench broke during this case: {first_line}"));
        }
    })
}

impl Drop for Tester {
    fn drop(&mut self) {
        if let (Target::Wire(wire), None) = (&mut self.target, &self.broken) {
            wire.0.finish(&mut *wire.1);
        }
    }
}
