//! The rules that make a fault of something that a machine does, and a machine that has such a fault.

use super::Subject;
use super::field::{Field, Likeness, cut};
use super::survey::timer_name;
use crate::time::{Instant, Span};
use crate::ue::machine::{Context, Event};
use crate::ue::quirk::{Around, Hook, Turn};
use crate::wire::Value;
use std::collections::BTreeMap;
use std::fmt;

/// A timer that a fault makes run out at once, again and again, would never let time pass.
const SHORTEST_PERIOD: Span = Span::millis(10);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operator {
    NoStop,
    Orphan,
    NoStart,
    Restart,
    NoAssignment,
    NoReset,
    Stale,
    SharedField,
    SharedTimer,
    Cut(u32),
    Confused(Likeness),
}

impl Operator {
    pub fn name(self) -> &'static str {
        match self {
            Operator::NoStop => "no-stop",
            Operator::Orphan => "orphan",
            Operator::NoStart => "no-start",
            Operator::Restart => "restart",
            Operator::NoAssignment => "no-assignment",
            Operator::NoReset => "no-reset",
            Operator::Stale => "stale",
            Operator::SharedField | Operator::SharedTimer => "shared",
            Operator::Cut(_) => "cut",
            Operator::Confused(_) => "confused",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mutation {
    pub operator: Operator,
    /// The name of a field or a timer.
    pub item: String,
    /// `None` if it holds in every transition.
    pub transition: Option<String>,
}

impl fmt::Display for Mutation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}/{}", self.operator.name(), self.item)?;
        match (self.operator, &self.transition) {
            (Operator::Cut(size), _) => write!(f, "/{size}"),
            (Operator::Confused(likeness), _) => write!(f, "/{likeness:?}"),
            (_, Some(transition)) => write!(f, "/{transition}"),
            (_, None) => Ok(()),
        }
    }
}

impl Mutation {
    pub fn text(&self) -> String {
        let (item, at) = (&self.item, self.transition.as_deref().unwrap_or_default());
        match self.operator {
            Operator::NoStop => format!("{item} is not stopped in {at}."),
            Operator::Orphan => format!("{item} is not stopped in {at}, nor replaced when it is next started."),
            Operator::NoStart => format!("{item} is not started in {at}."),
            Operator::Restart => format!("{item} is restarted in {at}."),
            Operator::NoAssignment => format!("`{item}` is not assigned in {at}."),
            Operator::NoReset => format!("`{item}` counts on from its old value in {at}."),
            Operator::Stale => format!("`{item}` keeps the value of the call before in {at}."),
            Operator::SharedField => format!("All groups or peers share one `{item}`."),
            Operator::SharedTimer => format!("Starting {item} stops it for every other group or peer."),
            Operator::Cut(size) => format!("`{item}` is cut to {size} octets if it is text, or else to {size} bits."),
            Operator::Confused(likeness) => {
                let how = match likeness {
                    Likeness::Longer => "starts with it",
                    Likeness::Shorter => "is a prefix of it",
                    Likeness::Case => "differs in letter case",
                    Likeness::LowOctet => "has the same low octet",
                    Likeness::HighOctet => "has the same high octet",
                };
                format!("A received value is taken for `{item}` if it {how}.")
            }
        }
    }
}

#[derive(Clone)]
pub struct Mutant<M: Subject> {
    mutation: Mutation,
    /// A machine as it last was in a call.
    last_call: Option<M>,
    /// What each machine last started each timer with.
    values: BTreeMap<(usize, M::Timer), Span>,
    orphans: BTreeMap<(usize, M::Timer), Instant>,
}

impl<M: Subject> Mutant<M> {
    pub fn new(mutation: Mutation) -> Mutant<M> {
        Mutant { mutation, last_call: None, values: BTreeMap::new(), orphans: BTreeMap::new() }
    }

    fn field(&self) -> Option<&'static Field<M>> {
        M::FIELDS.iter().find(|field| field.name == self.mutation.item)
    }

    fn change_field(&self, field: &Field<M>, mut was: M, all: &mut [M], index: usize) {
        let is = &mut all[index];
        match (self.mutation.operator, &self.last_call) {
            (Operator::NoAssignment, _) => (field.copy)(is, &was),
            (Operator::NoReset, _) => {
                let sum = field.count(&mut was).saturating_add(field.count(is));
                (field.map)(is, &mut |_| Value::Number(sum));
            }
            (Operator::Stale, Some(last_call)) => (field.copy)(is, last_call),
            (Operator::Cut(size), _) => (field.map)(is, &mut |value| cut(value, size)),
            (Operator::SharedField, _) if (field.differs)(&was, is) => {
                let is = is.clone();
                all.iter_mut().for_each(|other| (field.copy)(other, &is));
            }
            _ => {}
        }
    }

    fn change_timer(&mut self, timer: M::Timer, old: Option<Instant>, all: &mut [M], index: usize, now: Instant) {
        let timers = all[index].timers();
        let new = timers.deadline(timer);
        let is_started = new.is_some() && new != old;
        match (self.mutation.operator, old) {
            (Operator::NoStop, _) if new.is_none() => timers.set(timer, old),
            (Operator::Orphan, Some(old)) if new.is_none() => drop(self.orphans.insert((index, timer), old)),
            (Operator::NoStart, _) if is_started => timers.set(timer, old),
            (Operator::Restart, _) if new == old => {
                timers.set(timer, self.values.get(&(index, timer)).map(|value| now + *value).or(old));
            }
            (Operator::SharedTimer, _) if is_started => {
                let others = all.iter_mut().enumerate().filter(|(other, _)| *other != index);
                others.for_each(|(_, other)| other.timers().stop(timer));
            }
            _ => {}
        }
    }
}

impl<M: Subject> Around<M> for Mutant<M> {
    fn turn(&mut self, all: &mut [M], index: usize, mut event: Event<M::Timer>, hooks: &[Hook<M>], cx: &mut Context) {
        let (mut was, field) = (all[index].clone(), self.field());
        if let (Operator::Confused(likeness), Some(field), Event::Message(received)) =
            (self.mutation.operator, field, &mut event)
        {
            for (stored, ie) in
                field.values(&mut was).iter().flat_map(|v| field.compared.iter().map(move |ie| (v, *ie)))
            {
                if received.message.get(ie).is_some_and(|received| likeness.confuses(received, stored)) {
                    received.message.ies.set(ie, stored.clone());
                }
            }
        }
        Turn::take(&mut all[index], event.clone(), hooks, cx);
        let (old, new) = (was.timers().clone(), all[index].timers().clone());
        for (timer, deadline) in new.running().filter(|(timer, deadline)| old.deadline(*timer) != Some(*deadline)) {
            self.values.insert((index, timer), deadline - cx.now);
        }
        let is_own = !matches!(&event, Event::Message(received) if !was.is_addressed_by(&received.message));
        let is_here = |transition: &String| is_own && *transition == M::transition(&was, &event, &all[index]);
        let applies = self.mutation.transition.as_ref().is_none_or(is_here);
        if was.has_call() {
            self.last_call = Some(was.clone());
        }
        if let (true, Some(field)) = (applies, field) {
            self.change_field(field, was, all, index);
        } else if applies {
            let timers = old.running().chain(new.running()).map(|(timer, _)| timer);
            let timers: std::collections::BTreeSet<_> =
                timers.filter(|t| timer_name(t) == self.mutation.item).collect();
            timers.into_iter().for_each(|timer| self.change_timer(timer, old.deadline(timer), all, index, cx.now));
        }
        let timers = all[index].timers();
        self.orphans.retain(|_, deadline| *deadline > cx.now);
        for ((_, timer), orphan) in self.orphans.iter().filter(|((owner, _), _)| *owner == index) {
            timers.set(*timer, Some(timers.deadline(*timer).map_or(*orphan, |own| own.min(*orphan))));
        }
        if let Event::Expiry(timer) = event {
            timers.set(timer, timers.deadline(timer).map(|at| if at > cx.now { at } else { cx.now + SHORTEST_PERIOD }));
        }
    }

    fn reset(&mut self) {
        *self = Mutant::new(self.mutation.clone());
    }
}
