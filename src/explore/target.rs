//! What the histories run against.

use super::stage::Bench;
use crate::engine::{BenchError, Outcome, Session};
use crate::link::Simulation;
use crate::random::{Random, Seed};
use crate::script::Case;
use crate::spec::{Area, Device, LinkKind, Profile, Right, Strictness};
use crate::tester::{Liberty, Tester};
use crate::text::Named;
use crate::time::Span;
use crate::ue::{Fault, Freedom, Setup};

pub enum Target<'t> {
    Device(&'t mut Tester),
    Reference(Reference),
}

/// The reference UE. Each history meets another: of another profile, with other rights and freedoms.
#[derive(Clone)]
pub struct Reference {
    profiles: Vec<Profile>,
    fault: Option<&'static Fault>,
    liberty: Liberty,
    /// What makes up the present one.
    current: Box<(Device, Vec<&'static Freedom>, Seed)>,
}

impl Reference {
    /// The profiles that can be explored: the off-network ones.
    pub fn profiles() -> impl Iterator<Item = Profile> {
        Profile::ALL.iter().copied().filter(|profile| profile.areas().contains(&Area::GroupCall))
    }

    /// `profiles` is not empty.
    pub fn new(profiles: Vec<Profile>, fault: Option<&'static Fault>, liberty: Liberty) -> Reference {
        Reference { current: Box::new((Device::reference(profiles[0]), Vec::new(), Seed(0))), profiles, fault, liberty }
    }

    fn setup(&self) -> Setup {
        let (device, freedoms, seed) = (*self.current).clone();
        Setup::new(device, freedoms, seed)
    }
}

impl Target<'_> {
    /// The bench for the next history, if it is not the last one's.
    pub fn next_bench(&mut self, last: Option<&Bench>, random: &mut Random) -> Option<Bench> {
        match self {
            Target::Device(tester) => {
                let Session { device, clock, can_reset, can_configure, .. } =
                    tester.session().filter(|_| last.is_none())?;
                let is_virtual = device.link == LinkKind::Lockstep;
                Some(Bench::new(device.clone(), *can_configure, is_virtual, clock.error).with_reset(*can_reset))
            }
            Target::Reference(reference) => {
                // The published profile has the most areas, and the one that follows it the most rows.
                let tickets = |profile: &Profile| match profile {
                    Profile::Mcptt => 5,
                    Profile::McpttPriorityId => 3,
                    _ => 1,
                };
                let profiles: Vec<_> =
                    reference.profiles.iter().flat_map(|it| std::iter::repeat_n(*it, tickets(it))).collect();
                let mut device = Device::reference(random.pick(&profiles));
                device.simultaneous = random.below(3) == 0;
                device.lacks.extend((random.below(8) == 0).then(|| random.pick(Right::ALL)));
                let seed = Seed(random.below(u64::MAX));
                let freedoms = match &reference.liberty {
                    Liberty::None => Vec::new(),
                    Liberty::These(freedoms) => freedoms.clone(),
                    Liberty::Random => Freedom::pick(seed),
                };
                *reference.current = (device, freedoms, seed);
                let setup = reference.setup();
                Some(Bench::new(setup.device, setup.can_configure, true, Span::ZERO).with_reset(setup.can_reset))
            }
        }
    }

    pub fn run(&mut self, case: &Case, seed: Seed, strictness: Strictness) -> Outcome {
        match self {
            Target::Device(tester) => {
                let own =
                    (std::mem::replace(&mut tester.seed, seed), std::mem::replace(&mut tester.strictness, strictness));
                let outcome = tester.outcome(case);
                (tester.seed, tester.strictness) = own;
                outcome
            }
            Target::Reference(reference) => {
                let setup = reference.setup();
                let mut session = Session::new(setup.device.clone());
                let mut link = Simulation::new(setup, reference.fault, seed);
                // Only the clock reading matters here: a fault may well break the greeting.
                let _ = session.check_bench(&mut link);
                session.run(case, seed, strictness, &mut link)
            }
        }
    }

    /// Why nothing more can run.
    pub fn broken(&self) -> Option<BenchError> {
        if let Target::Device(tester) = self { tester.broken.clone() } else { None }
    }
}
