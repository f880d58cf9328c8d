//! Watches the reference UE through one history, and notes each mutation that would have changed something in it.

use super::Subject;
use super::field::{Likeness, Role, cut};
use super::mutation::{Mutation, Operator};
use super::walk::{History, Walker};
use crate::spec::Profile;
use crate::ue::machine::{Context, Event};
use crate::ue::quirk::{Around, Hook, Turn};
use std::collections::BTreeSet;
use std::fmt::Debug;
use std::sync::mpsc::{Sender, channel};

pub fn survey<M: Subject>(profile: Profile, number: u64) -> (History, BTreeSet<Mutation>) {
    let (found, mutations) = channel();
    let mut walker = Walker::new(M::NAME, profile, number);
    M::among(&mut walker.ue.calls).around = Some(Box::new(Surveyor { found, last_call: None }));
    (walker.walk(M::stimulus), mutations.try_iter().collect())
}

fn words(of: &impl Debug) -> Vec<String> {
    let text = format!("{of:?}");
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| word.starts_with(char::is_alphabetic));
    words.map(str::to_owned).collect()
}

/// `Configured(T201)` is T201, and each user's `Tfe1(3)` is Tfe1.
pub fn timer_name(timer: &impl Debug) -> String {
    words(timer).pop().unwrap_or_default()
}

pub fn event_name(event: &Event<impl Debug>) -> String {
    match event {
        Event::Message(received) => format!("{:?}", received.message.kind),
        Event::User(action) => format!("User{}", words(action).swap_remove(0)),
        Event::Expiry(timer) => timer_name(timer),
        Event::Call(Some(_)) => "CallBegins".to_owned(),
        Event::Call(None) => "CallEnds".to_owned(),
        Event::Malformed(_) | Event::Connected => "Other".to_owned(),
    }
}

#[derive(Clone)]
struct Surveyor<M> {
    found: Sender<Mutation>,
    last_call: Option<M>,
}

impl<M: Subject> Around<M> for Surveyor<M> {
    fn turn(&mut self, all: &mut [M], index: usize, event: Event<M::Timer>, hooks: &[Hook<M>], cx: &mut Context) {
        let (mut was, sent_before, has_siblings) = (all[index].clone(), cx.outbox.len(), all.len() > 1);
        let is = &mut all[index];
        Turn::take(is, event.clone(), hooks, cx);
        let message = if let Event::Message(received) = &event { Some(&received.message) } else { None };
        let (mut here, mut anywhere) = (Vec::new(), Vec::new());
        for field in M::FIELDS {
            let name = || field.name.to_owned();
            for received in field.compared.iter().filter_map(|ie| message?.get(*ie)) {
                for stored in field.values(&mut was) {
                    let likenesses = Likeness::ALL.into_iter().filter(|how| how.confuses(received, &stored));
                    anywhere.extend(likenesses.map(|how| (Operator::Confused(how), name())));
                }
            }
            let is_other = |last_call: &M| field.role == Role::Value && (field.differs)(last_call, is);
            if !was.has_call() && is.has_call() && self.last_call.as_ref().is_some_and(is_other) {
                here.push((Operator::Stale, name()));
            }
            if (field.differs)(&was, is) {
                here.push((Operator::NoAssignment, name()));
                anywhere.extend(has_siblings.then(|| (Operator::SharedField, name())));
                if field.role == Role::Counter && field.count(is) < field.count(&mut was) && field.count(is) > 0 {
                    here.push((Operator::NoReset, name()));
                }
            } else if field.role != Role::Identity {
                continue;
            }
            for value in field.values(is) {
                let sizes = field.cuts.iter().filter(|size| cut(value.clone(), **size) != value);
                anywhere.extend(sizes.map(|size| (Operator::Cut(*size), name())));
            }
        }
        let (old, new) = (was.timers().clone(), is.timers().clone());
        for (timer, _) in old.running().filter(|(timer, _)| new.deadline(*timer).is_none()) {
            here.extend([Operator::NoStop, Operator::Orphan].map(|operator| (operator, timer_name(&timer))));
        }
        let (kept, started): (Vec<_>, Vec<_>) =
            new.running().partition(|(timer, at)| old.deadline(*timer) == Some(*at));
        for (timer, _) in started {
            here.push((Operator::NoStart, timer_name(&timer)));
            anywhere.extend(has_siblings.then(|| (Operator::SharedTimer, timer_name(&timer))));
        }
        // An event that the machine ignores has no code in which a timer could be restarted by mistake.
        let is_repeat = message.is_some_and(|message| message.kind == M::REPEATED && was.is_addressed_by(message));
        let did_something = here.iter().any(|(operator, _)| *operator != Operator::Stale);
        if did_something || is_repeat || cx.outbox.len() > sent_before {
            here.extend(kept.iter().map(|(timer, _)| (Operator::Restart, timer_name(timer))));
        }
        let transition = (!here.is_empty()).then(|| M::transition(&was, &event, is));
        let here = here.into_iter().map(|(operator, item)| Mutation { operator, item, transition: transition.clone() });
        let anywhere = anywhere.into_iter().map(|(operator, item)| Mutation { operator, item, transition: None });
        // The receiver outlives the walk.
        here.chain(anywhere).for_each(|mutation| drop(self.found.send(mutation)));
        if was.has_call() {
            self.last_call = Some(was);
        }
    }

    fn reset(&mut self) {
        self.last_call = None;
    }
}
