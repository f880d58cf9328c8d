//! New values for the peers to send, and what the device's own values must be like.

use super::{Gap, Model, Verdict};
use crate::explore::moves::{IdChoice, TimeChoice};
use crate::explore::script::{Datum, Slot, Stamp, binary, saved, shifted};
use crate::explore::stage::Cast;
use crate::explore::timeline::Point;
use crate::script::Matcher;
use crate::script::expr::{Builtin, Expr, Operator, Term, Variable};
use crate::spec::Requirement;
use crate::time::Span;
use crate::wire::{Dialect, Ie, MessageType};

/// Times this far apart differ only in the fifth octet.
pub const FAR: i64 = 1 << 32;

/// What an IE of the device must be. One that is not named may be anything.
#[derive(Clone, Copy)]
pub enum Want {
    Is(Datum),
    Either(Datum, Datum),
    Among(&'static [Datum]),
    /// A place in the floor queue. A device may count from 0 or from 1, or withhold it.
    Place(u32),
}

pub type Ies = [(Ie, Want)];

pub fn exactly<const N: usize>(values: [(Ie, Datum); N]) -> [(Ie, Want); N] {
    values.map(|(ie, datum)| (ie, Want::Is(datum)))
}

/// What is known of a value before a message has shown it.
#[derive(Clone, Copy)]
pub enum Unseen {
    Anything,
    Among(&'static [Datum]),
    OtherThan(Datum),
    /// The device's clock at a point.
    TimeAt(Point),
    /// A description that the tester makes up.
    Sdp,
    LargeSdp,
}

/// What a failure with such IDs is charged to, where the texts do not lay their length or comparison down.
pub fn requirement_for(cast: Cast) -> Option<Requirement> {
    match cast {
        Cast::Plain | Cast::Prefixes | Cast::LikeTheDevice => None,
        Cast::LetterCase | Cast::NonAscii => Some(Requirement::IdsAreOpaque),
        Cast::Long | Cast::Longer => Some(Requirement::LongValuesKept),
    }
}

impl Model<'_> {
    fn slot(&mut self, unseen: Unseen) -> Slot {
        let slot = Slot(self.state.slots);
        self.state.slots += 1;
        self.state.unseen.push((slot, unseen));
        slot
    }

    pub fn variables(&self) -> usize {
        2 * self.state.slots.max(self.script.steps.len()) + 2
    }

    /// A value that the device chooses. The first message that has it tells it.
    pub(super) fn unknown(&mut self) -> Datum {
        self.unknown_but(Unseen::Anything)
    }

    pub(super) fn unknown_but(&mut self, known: Unseen) -> Datum {
        Datum::Saved(self.slot(known))
    }

    /// The description of the device's own call. It is not that of a peer's call before.
    pub(super) fn own_sdp(&mut self, before: Datum, originator: Datum) -> Datum {
        let is_telling = matches!(originator, Datum::Peer(_)) && self.unseen(before).is_none();
        self.unknown_but(if is_telling { Unseen::OtherThan(before) } else { Unseen::Anything })
    }

    pub(super) fn drawn_id(&mut self, before: Datum) -> Datum {
        let is_telling = before != Datum::Absent && self.unseen(before).is_none();
        self.state.last_id =
            Datum::Saved(self.slot(if is_telling { Unseen::OtherThan(before) } else { Unseen::Anything }));
        self.state.last_id
    }

    /// The device's clock at the cause in hand, or up to `blur` later.
    pub(super) fn device_time(&mut self, blur: Span) -> Stamp {
        let point = self.timeline.after(self.state.cause, Span::ZERO, blur);
        Stamp { base: Some(self.slot(Unseen::TimeAt(point))), point, seconds: 0 }
    }

    /// A peer's clock some time ago.
    pub(super) fn peer_time(&self, age: Span) -> Stamp {
        let now = self.timeline.least(Point::ORIGIN, self.state.passed.last().copied().unwrap_or(self.state.cursor));
        Stamp { base: None, point: Point::ORIGIN, seconds: (now - age).as_nanos().div_euclid(Span::SECOND.as_nanos()) }
    }

    /// A time that is later than `stamp`, and not long ago.
    pub(super) fn later_than(&self, stamp: Stamp) -> Stamp {
        let elapsed = self.timeline.least(stamp.point, self.state.cursor).as_nanos() / Span::SECOND.as_nanos();
        match self.choices.time {
            TimeChoice::Usual if elapsed - stamp.seconds > 12 => Stamp { seconds: elapsed - 5, ..stamp },
            TimeChoice::Usual => stamp.plus(1),
            // The lower four octets go back.
            TimeChoice::Far if self.is_far() && stamp.seconds < FAR / 2 => stamp.plus(FAR - 1),
            _ => Stamp { seconds: elapsed.max(stamp.seconds + 1), ..stamp },
        }
    }

    /// Whether the move asks for a time that needs all five octets.
    pub(super) fn is_far(&self) -> bool {
        self.choices.time == TimeChoice::Far
    }

    pub(super) fn new_sdp(&mut self) -> Datum {
        Datum::Saved(self.slot(if self.choices.large { Unseen::LargeSdp } else { Unseen::Sdp }))
    }

    /// An identifier that no machine holds, and that is as close to `near` as the move asks.
    pub(super) fn new_id(&mut self, near: Datum) -> Verdict<Datum> {
        let near = if near == Datum::Absent || self.unseen(near).is_some() { self.state.last_id } else { near };
        let near = if self.unseen(near).is_some() { Datum::Number(1000) } else { near };
        let id = match self.choices.id {
            IdChoice::Unrelated => near.shifted(1111),
            IdChoice::LowOctet => near.shifted(1),
            IdChoice::HighOctet => near.shifted(256),
            IdChoice::TopBit => near.shifted(0x8000),
            IdChoice::Least => Datum::Number(0),
            IdChoice::Most => Datum::Number(65_535),
        };
        let state = &self.state;
        let is_held = |id: &Datum| {
            state.groups.iter().any(|group| group.holds(*id))
                || state.private.iter().any(|private| private.id == *id)
                || state.broadcasts.iter().any(|broadcast| broadcast.id == *id)
        };
        self.state.last_id = (0..8)
            .map(|tries| if tries == 0 { id } else { id.shifted(tries * 1111) })
            .find(|id| !is_held(id))
            .ok_or(Gap)?;
        Ok(self.state.last_id)
    }

    /// The texts leave open whether a private call can have the identifier 0.
    pub(super) fn new_private_id(&mut self, near: Datum) -> Verdict<Datum> {
        Some(self.new_id(near)?).filter(|id| *id != Datum::Number(0)).ok_or(Gap)
    }

    fn unseen(&self, datum: Datum) -> Option<(usize, Slot, Unseen)> {
        let slot = datum.slot()?;
        let index = self.state.unseen.iter().rposition(|(unseen, _)| *unseen == slot)?;
        Some((index, slot, self.state.unseen[index].1))
    }

    /// What a `send` step names for an IE; `None` leaves it to the engine.
    pub(super) fn value_to_send(
        &mut self,
        ie: Ie,
        datum: Datum,
        save: &mut Vec<(Variable, Ie)>,
    ) -> Verdict<Option<Expr>> {
        let value = match self.unseen(datum) {
            // The engine sends no optional IE of a MONP message unasked.
            None if datum == Datum::Absent && matches!(ie, Ie::ConfirmMode | Ie::ProbeResponse | Ie::Location) => None,
            None if datum == Datum::group(0) => None,
            None => {
                if matches!(datum, Datum::Time(stamp) if stamp.seconds > FAR / 2) {
                    self.rely_on(Requirement::TimesHaveFiveOctets);
                }
                Some(self.script.value(datum))
            }
            Some((index, slot, unseen @ (Unseen::Sdp | Unseen::LargeSdp))) => {
                self.state.unseen.remove(index);
                save.push((saved(slot), ie));
                if matches!(unseen, Unseen::LargeSdp) {
                    self.rely_on(Requirement::LongValuesKept);
                }
                None
            }
            Some(_) => return Err(Gap),
        };
        Ok(value)
    }

    /// The length to fill a new description up to. It is more than a frame of Ethernet holds.
    pub(super) fn padding(&self, datum: Datum) -> Option<usize> {
        matches!(self.unseen(datum)?, (_, _, Unseen::LargeSdp)).then_some(2500)
    }

    /// The IEs of a step that judges a message. With `save`, it learns the values that it is the first to show.
    pub(super) fn matchers(
        &mut self,
        kind: MessageType,
        wanted: &Ies,
        mut save: Option<&mut Vec<(Variable, Ie)>>,
    ) -> Vec<(Ie, Matcher)> {
        let mut matchers = Vec::new();
        for ie in self.bench.device.codec().ies_of(kind) {
            let Some((_, want)) = wanted.iter().find(|(name, _)| *name == ie) else { continue };
            let is = |model: &mut Self, datum| Matcher::Is(model.script.value(datum));
            let matcher = match (*want, save.as_mut()) {
                (Want::Among(choices), _) => {
                    Some(Matcher::OneOf(choices.iter().map(|datum| is(self, *datum)).collect()))
                }
                (Want::Place(place), _) => {
                    Some(Matcher::OneOf([place, place + 1, 255].map(|it| is(self, Datum::Number(it))).into()))
                }
                (Want::Either(one, other), _) if self.unseen(one).or(self.unseen(other)).is_none() => {
                    Some(Matcher::OneOf(vec![is(self, one), is(self, other)]))
                }
                (Want::Is(datum), _) if self.unseen(datum).is_none() => Some(is(self, datum)),
                (Want::Is(datum), Some(save)) => self.learn(ie, datum, save),
                (Want::Is(_) | Want::Either(..), _) => None,
            };
            matchers.extend(matcher.map(|matcher| (ie, matcher)));
        }
        matchers
    }

    fn learn(&mut self, ie: Ie, datum: Datum, save: &mut Vec<(Variable, Ie)>) -> Option<Matcher> {
        let (index, slot, unseen) = self.unseen(datum)?;
        // The dialect's times have milliseconds, which a case can neither send nor compare.
        let is_fine = self.bench.device.dialect != Dialect::Standard && matches!(unseen, Unseen::TimeAt(_));
        if !is_fine {
            self.state.unseen.remove(index);
            save.push((saved(slot), ie));
        }
        match unseen {
            Unseen::Among(choices) => {
                Some(Matcher::OneOf(choices.iter().map(|it| Matcher::Is(self.script.value(*it))).collect()))
            }
            Unseen::OtherThan(before) => Some(Matcher::Not(Box::new(Matcher::Is(self.script.value(before))))),
            Unseen::TimeAt(point) => {
                let (anchor, line) = self.timeline.anchor(point);
                let (time, lag) = (Term::Variable(self.script.time_of(line)), self.bench.message_lag());
                let least = self.timeline.least(anchor, point) - lag;
                let most = self.timeline.most(anchor, point) + lag + if is_fine { Span::SECOND } else { Span::ZERO };
                let bound = |operator, offset: Span| {
                    let offset = Span::from_millis(offset.as_millis().round());
                    self.script.expr(binary(
                        operator,
                        shifted(time.clone(), offset),
                        Term::Builtin(Builtin::ClockError),
                    ))
                };
                Some(Matcher::Range(bound(Operator::Subtract, least), bound(Operator::Add, most)))
            }
            Unseen::Anything | Unseen::Sdp | Unseen::LargeSdp => None,
        }
    }
}
