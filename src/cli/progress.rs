//! How far a run has come, and how long it has left.

use super::{print, remark};
use crate::engine::{Conditions, Entry, Session};
use crate::report::ladder;
use crate::script::Case;
use crate::spec::Control;
use crate::tester::rehearse;
use crate::time::Span;
use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::collections::VecDeque;
use std::time::Instant;

/// Where there is no bar, a line goes to standard error this often.
const LINE_INTERVAL: Span = Span::secs(30);
/// A shorter wait does not look like a hang.
const NOTICEABLE: Span = Span::SECOND;
/// A rehearsal is not exact enough to count the last seconds.
const NEARLY_DONE: Span = Span::secs(5);

pub struct Progress {
    bar: ProgressBar,
    /// How long each remaining case took when rehearsed in virtual time.
    rehearsed: VecDeque<Span>,
    total: usize,
    last_line: Option<Instant>,
}

impl Progress {
    pub fn none() -> Progress {
        Progress { bar: ProgressBar::hidden(), rehearsed: VecDeque::new(), total: 0, last_line: None }
    }

    pub fn start<'a>(&mut self, session: &Session, workers: usize, cases: impl Iterator<Item = &'a Case>) {
        self.rehearsed = cases
            .map(|case| rehearse(session, session.device.timing.reaction, case).1.scaled(1, workers as i64))
            .collect();
        self.total = self.rehearsed.len();
        // An operator's prompts leave no room for a bar.
        if session.device.control != Some(Control::Manual) {
            let style = ProgressStyle::with_template("{wide_bar} {msg}");
            self.bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
            self.bar.set_length(self.total as u64);
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.show();
    }

    /// For a run in virtual time, whose length is not known.
    pub fn count(&mut self, total: usize) {
        let style = ProgressStyle::with_template("{wide_bar} {pos} of {len} done");
        self.bar.set_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        self.bar.set_length(total as u64);
        self.bar.set_draw_target(ProgressDrawTarget::stderr());
    }

    /// For `Session::on_event`.
    pub fn tracer(&self) -> impl Fn(&Conditions, &Entry) + Send + Sync + use<> {
        let bar = self.bar.clone();
        move |conditions, entry| {
            ladder::trace(conditions, entry).into_iter().for_each(|line| bar.suspend(|| print(line)))
        }
    }

    /// For `Session::on_wait`.
    pub fn wait_teller(&self) -> impl Fn(Span) + Send + Sync + use<> {
        let bar = self.bar.clone();
        move |length| {
            if length >= NOTICEABLE {
                bar.suspend(|| {
                    remark(format!("(no `reset`: waiting {length} for the device to forget its last call)"))
                });
            }
        }
    }

    /// Prints above the bar.
    pub fn aside(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }

    pub fn advance(&mut self) {
        self.bar.inc(1);
        if self.rehearsed.pop_front().is_some() {
            self.show();
        }
    }

    fn show(&mut self) {
        let left = self.rehearsed.iter().fold(Span::ZERO, |sum, case| sum + *case);
        let time = if left < NEARLY_DONE {
            "a few seconds".to_owned()
        } else {
            format!("about {}", HumanDuration(left.to_std()))
        };
        let text = format!("{} of {} done, {time} left", self.total - self.rehearsed.len(), self.total);
        if !self.bar.is_hidden() {
            self.bar.set_message(text);
        } else if left > Span::ZERO && self.last_line.is_none_or(|last| Span::from(last.elapsed()) > LINE_INTERVAL) {
            self.last_line = Some(Instant::now());
            remark(format!("({text})"));
        }
    }

    pub fn finish(&self) {
        self.bar.finish_and_clear();
    }
}
