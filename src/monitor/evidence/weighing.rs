//! From the counts of a whole capture to findings, and to an account of what loss explains.

use super::pattern::risk;
use super::readings::rounded;
use super::tally::{Excuse, Held, Lapses, Tally};
use super::{ClockStep, Ledger, Link, Openings, Pattern, Reading, Sender, Spells};
use crate::monitor::subject::{Certainty, Sighting};
use crate::monitor::{Finding, FrameNumber, Premises};
use crate::spec::{Requirement, Severity, Timer};
use serde::Serialize;
use std::collections::BTreeSet;
use std::net::IpAddr;

/// The most that one count may risk of failing a correct UE.
pub const RISK: f64 = 1e-6;
/// The most that all the counts of a capture may risk together.
const RISK_IN_ALL: f64 = 1e-4;
/// What is as unlikely as this is a warning, though it does not fail.
const SUSPICIOUS: f64 = 1e-2;
/// So many frames that UEs seem not to have heard are no accident.
const PLAIN_LOSS: u64 = 10;

const TOO_FEW: &str = "loss is unlikely to be so regular, but it takes more occasions to rule that out";
const IN_STEP: &str = "the capture misses much, and may be missing the same frames each time";
const STEPPED: &str = "a step of the capture's clock could explain this";
const COPIED: &str = "it may only be repeating what another UE wrote";

/// Why a finding rests on many occasions and not on one.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Evidence {
    pub occasions: u64,
    pub violations: u64,
    /// The most that loss and the user can give a correct UE on one occasion.
    pub chance: f64,
    /// The most that they can give it of a count like this one.
    pub risk: f64,
}

/// How often one UE showed one pattern.
#[derive(Clone, Debug, Serialize)]
pub struct Share {
    pub requirement: Requirement,
    pub count: u64,
    pub occasions: u64,
    pub what: String,
}

/// Lapses that are put down to loss, to a user or to the capture's clock.
#[derive(Clone, Debug, Serialize)]
pub struct Explained {
    pub source: IpAddr,
    pub requirement: Requirement,
    pub count: u64,
    /// The first of them.
    pub frame: FrameNumber,
    pub text: String,
}

/// What single frames have proved already.
pub type Proven = BTreeSet<(IpAddr, Requirement)>;

pub struct Outcome {
    pub finding: Finding,
    pub at: Sighting,
    /// The sender's place in the order of appearance.
    pub ue: usize,
    pub call: Option<usize>,
    /// With the first frames that it rests on.
    pub evidence: Option<(Evidence, Vec<FrameNumber>)>,
    /// Further lapses like it, which were not worded.
    pub unlisted: u64,
}

#[derive(Default)]
pub struct Weighed {
    pub outcomes: Vec<Outcome>,
    pub explained: Vec<Explained>,
    pub links: Vec<Link>,
    pub steps: Vec<ClockStep>,
    /// For each sender, in the order of appearance.
    pub senders: Vec<(Vec<Reading>, Vec<Share>)>,
}

/// What the capture as a whole shows.
struct Scales<'a> {
    premises: &'a Premises,
    ledger: &'a Ledger,
    most_risk: f64,
    /// Whether the capture point plainly misses frames.
    is_lossy: bool,
    /// Whether the UEs plainly miss frames, after which they do much that looks odd.
    has_lossy_links: bool,
    /// For each pattern that missed frames explain: the occasions and the lapses of all UEs.
    missing: Vec<(Pattern, u64, u64)>,
}

impl Sender {
    /// A pattern with no count of its own goes by the other counts on its requirement.
    fn occasions(&self, tally: &Tally) -> u64 {
        let is_borrowed = matches!(tally.pattern, Pattern::Unbounded | Pattern::Delay);
        let siblings = self.tallies.iter().filter(|other| is_borrowed && other.requirement == tally.requirement);
        siblings.fold(tally.occasions, |most, other| most.max(other.occasions))
    }

    fn is_irregular(&self, tally: &Tally) -> bool {
        let is_unbounded = tally.pattern == Pattern::Unbounded;
        let occasions = self.occasions(tally);
        tally.count() < occasions && 2 * if is_unbounded { tally.count() } else { tally.telling() } <= occasions
    }
}

impl Ledger {
    pub fn weigh(mut self, premises: &Premises, proven: &Proven) -> Weighed {
        let mut weighed = Weighed { links: std::mem::take(&mut self.links).into_list(), ..Weighed::default() };
        let scales = Scales::new(premises, &self, &weighed.links);
        for sender in &self.senders {
            scales.weigh_sender(sender, proven, &mut weighed);
        }
        weighed.links.sort_by_key(|link| (link.listener, link.sender));
        Weighed { steps: self.steps, ..weighed }
    }
}

impl<'a> Scales<'a> {
    fn new(premises: &'a Premises, ledger: &'a Ledger, links: &[Link]) -> Scales<'a> {
        let tallies =
            || ledger.senders.iter().flat_map(|sender| sender.tallies.iter().map(move |tally| (sender, tally)));
        let bounded = tallies().filter(|(_, tally)| tally.pattern != Pattern::Unbounded).count();
        let is_lossy = tallies().any(|(sender, tally)| tally.rests_on_missed_frames() && sender.is_irregular(tally));
        let mut missing = Vec::<(Pattern, u64, u64)>::new();
        for (_, tally) in tallies().filter(|(_, tally)| tally.rests_on_missed_frames()) {
            missing.extend(missing.iter().all(|known| known.0 != tally.pattern).then_some((tally.pattern, 0, 0)));
        }
        for (_, tally) in tallies() {
            if let Some((_, occasions, lapses)) = missing.iter_mut().find(|known| known.0 == tally.pattern) {
                (*occasions, *lapses) = (*occasions + tally.occasions, *lapses + tally.count());
            }
        }
        Scales {
            premises,
            ledger,
            most_risk: RISK.min(RISK_IN_ALL / bounded.max(1) as f64),
            is_lossy: !premises.lossless && (is_lossy || ledger.openings.seen.min(ledger.openings.unseen) > 0),
            has_lossy_links: links.iter().map(|link| link.missed).sum::<u64>() >= PLAIN_LOSS,
            missing,
        }
    }

    /// A capture point that drops every second frame doubles every gap, of every UE. So where the capture misses much,
    /// a UE must do clearly worse than the others.
    fn chance(&self, sender: &Sender, tally: &Tally) -> f64 {
        let of_others = |(pattern, occasions, lapses): &(Pattern, u64, u64)| {
            let own = sender.tallies.iter().filter(|own| own.pattern == *pattern);
            own.fold((*occasions, *lapses), |(all, lapses), own| (all - own.occasions, lapses - own.count()))
        };
        // One wrong TFG3 shows in all three.
        let is_of_probes =
            |pattern| matches!(pattern, Pattern::ProbingCutShort | Pattern::Wait | Pattern::Gap(_, Timer::Tfg3));
        let is_other_gap = |known: &&(Pattern, u64, u64)| {
            matches!(known.0, Pattern::Gap(..))
                && known.0 != tally.pattern
                && !(is_of_probes(known.0) && is_of_probes(tally.pattern))
        };
        // The UE's own other timers may be wrong too, so they are the measure only if there is no other.
        let gaps = self.missing.iter().filter(is_other_gap);
        let gaps = gaps.map(|known| Some(of_others(known)).filter(|(all, _)| *all >= 8).unwrap_or((known.1, known.2)));
        let Openings { seen, unseen, unfollowed } = self.ledger.openings;
        let mut shares = gaps.chain([unseen, unfollowed].map(|missed| (seen + missed, missed)));
        let misses_much = !self.premises.lossless && shares.any(|(all, missed)| missed > 0 && 4 * missed >= all);
        // Such a capture point leaves holes in a series, and those with holes do not count.
        let is_open = misses_much && tally.rests_on_missed_frames() && !matches!(tally.pattern, Pattern::Copies(..));
        let others = self.missing.iter().find(|known| is_open && known.0 == tally.pattern).map(of_others);
        let share = others.map(|(all, lapses)| (lapses + 2) as f64 / (all + 2) as f64);
        tally.pattern.chance().max(share.map_or(0.0, |share| 0.5 + share / 2.0))
    }

    fn weigh_sender(&self, sender: &Sender, proven: &Proven, weighed: &mut Weighed) {
        let (is_chosen, mut missed) = (self.premises.is_chosen(sender.address), Spells::default());
        let lapsed = || sender.tallies.iter().filter_map(|tally| Some((tally, tally.lapses.as_deref()?)));
        let regular: Vec<_> = lapsed().filter_map(|(tally, lapses)| self.regularity(sender, tally, lapses)).collect();
        for (tally, lapses) in lapsed() {
            let is_said = regular.iter().any(|outcome| outcome.finding.requirement == tally.requirement)
                || proven.contains(&(sender.address, tally.requirement));
            if !is_said && !self.premises.lossless && (self.is_lossy || sender.is_irregular(tally)) {
                missed.join(&lapses.missed);
            }
            for held in lapses.held.iter().filter(|_| is_chosen && !is_said) {
                self.weigh_held(sender, tally, held, proven, weighed);
            }
        }
        weighed.outcomes.extend(regular.into_iter().filter(|_| is_chosen));
        if let count @ 1.. = missed.total() {
            weighed.links.push(Link {
                listener: None,
                sender: sender.address,
                missed: count,
                answered: 0,
                spells: missed,
            });
        }
        let mut gauges: Vec<_> = sender.gauges.iter().collect();
        gauges.sort_by_key(|gauge| gauge.quantity);
        let counted =
            sender.tallies.iter().filter(|tally| !matches!(tally.pattern, Pattern::Unbounded | Pattern::Delay));
        let shares = counted.filter(|tally| tally.occasions > 0).map(|tally| Share {
            requirement: tally.requirement,
            count: tally.count(),
            occasions: tally.occasions,
            what: match tally.pattern {
                Pattern::Gap(..) | Pattern::Copies(..) | Pattern::Wait => {
                    tally.pattern.phrase() + " are not as configured"
                }
                pattern => pattern.phrase(),
            },
        });
        weighed.senders.push((gauges.into_iter().map(|gauge| gauge.reading()).collect(), shares.collect()));
    }

    /// The finding, if the lapses are too regular for a correct UE.
    fn regularity(&self, sender: &Sender, tally: &Tally, lapses: &Lapses) -> Option<Outcome> {
        let Tally { requirement, pattern, .. } = *tally;
        let steps = if pattern == Pattern::Delay { self.ledger.steps.len() as u64 } else { 0 };
        let (occasions, chance) = (sender.occasions(tally), self.chance(sender, tally));
        let risk_at =
            |chance| risk(lapses.telling.saturating_sub(steps), occasions - u64::from(lapses.has_yardstick), chance);
        let (risk, plain_risk) = (risk_at(chance), risk_at(pattern.chance()));
        if plain_risk > SUSPICIOUS || (pattern == Pattern::Delay && risk > self.most_risk) {
            return None;
        }
        let doubt = match risk <= self.most_risk {
            _ if pattern.is_configured() && self.premises.device.is_none() => Certainty::Unconfigured.doubt(),
            true => None,
            false => Some(if risk > plain_risk { IN_STEP } else { TOO_FEW }),
        };
        let severity =
            doubt.map_or(requirement.severity(self.premises.profile, self.premises.strictness), |_| Severity::Warning);
        let (at, text) = (lapses.first, self.figure(tally, lapses, occasions));
        let finding = Finding { frame: at.frame, source: at.source, requirement, severity, text, doubt, ie: None };
        let evidence = Evidence { occasions, violations: lapses.count, chance, risk };
        Some(Outcome {
            finding,
            at,
            ue: sender.position,
            call: lapses.call,
            evidence: Some((evidence, lapses.frames.clone())),
            unlisted: 0,
        })
    }

    fn figure(&self, tally: &Tally, lapses: &Lapses, occasions: u64) -> String {
        let (settings, phrase, count) = (&self.premises.settings, tally.pattern.phrase(), lapses.count);
        let timer = match (tally.pattern, lapses.values.commonest()) {
            (Pattern::Gap(_, timer), Some(commonest)) => Some((timer, commonest)),
            (Pattern::Wait, Some(commonest)) => Some((Timer::Tfg1, commonest)),
            (Pattern::Copies(_, counter), Some((copies, alike))) => {
                let (copies, limit) = (copies.as_nanos(), settings.counter(counter));
                let noun = if copies == 1 { "copy" } else { "copies" };
                return format!("{alike} of {occasions} {phrase} have {copies} {noun}; {counter} is {limit}");
            }
            (Pattern::Delay, _) => {
                let first = lapses.held.iter().flat_map(|held| &held.examples).next();
                return format!(
                    "{count} of {occasions} {phrase} as here: {}",
                    first.map_or("", |example| &example.text)
                );
            }
            _ => None,
        };
        let Some((timer, (value, alike))) = timer else { return format!("{count} of {occasions} {phrase}") };
        let (value, wanted) = (rounded(value), settings.timer(timer).unwrap_or_default());
        if 2 * alike > count {
            format!("{alike} of {occasions} {phrase} are {value}; {timer} is {wanted}")
        } else {
            format!("{count} of {occasions} {phrase} are wrong, most often {value}; {timer} is {wanted}")
        }
    }

    /// Lapses that are not too regular are explained if the capture bears their excuse out, and listed otherwise.
    fn weigh_held(&self, sender: &Sender, tally: &Tally, held: &Held, proven: &Proven, weighed: &mut Weighed) {
        let (requirement, occasions) = (tally.requirement, sender.occasions(tally));
        let is_rare = 20 * held.count <= occasions;
        let (is_explained, unproven) = match held.excuse {
            Excuse::None => (false, None),
            Excuse::Unheard(_) => (!self.premises.lossless, None),
            Excuse::Missed(_) => (self.is_lossy || (self.has_lossy_links && sender.is_irregular(tally)), None),
            Excuse::Unseen => {
                (self.is_lossy || self.has_lossy_links || (occasions >= 8 && sender.is_irregular(tally)), None)
            }
            Excuse::Step => (held.count <= 2 * self.ledger.steps.len() as u64, Some(STEPPED)),
            Excuse::Copied => (proven.iter().any(|(_, failed)| *failed == requirement), Some(COPIED)),
        };
        let Some(first) = held.examples.first() else { return };
        if is_explained {
            let (source, frame, text) = (sender.address, first.at.frame, first.text.clone());
            return weighed.explained.push(Explained { source, requirement, count: held.count, frame, text });
        }
        let could_fail = requirement.severity(self.premises.profile, self.premises.strictness) == Severity::Fail;
        for (number, example) in (1..).zip(&held.examples) {
            let (severity, text, doubt) = match unproven {
                Some(why) if could_fail && !(is_rare && held.excuse == Excuse::Step) => {
                    (Severity::Inconclusive, format!("{}; but {why}", example.text), None)
                }
                why => (Severity::Warning, example.text.clone(), why.or(example.certainty.doubt())),
            };
            let (at, call) = (example.at, example.call);
            let finding = Finding { frame: at.frame, source: at.source, requirement, severity, text, doubt, ie: None };
            let unlisted = if number == held.examples.len() { held.count - number as u64 } else { 0 };
            weighed.outcomes.push(Outcome { finding, at, ue: sender.position, call, evidence: None, unlisted });
        }
    }
}
