//! How far a run on the wire has come, and how long it has left.

use super::remark;
use crate::script::Case;
use crate::spec::{Control, Device};
use crate::tester::rehearse;
use crate::time::Span;
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use std::collections::VecDeque;
use std::time::Instant;

/// Where there is no bar, a line goes to standard error this often.
const LINE_INTERVAL: Span = Span::secs(30);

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

    /// An operator's prompts leave no room for a bar.
    pub fn new<'a>(device: &Device, can_reset: bool, cases: impl Iterator<Item = &'a Case>) -> Progress {
        let rehearsed: VecDeque<_> = cases.map(|case| rehearse(device, can_reset, case)).collect();
        let style = ProgressStyle::with_template("{wide_bar} {msg}").unwrap_or_else(|_| ProgressStyle::default_bar());
        let is_manual = device.control == Some(Control::Manual);
        let bar =
            if is_manual { ProgressBar::hidden() } else { ProgressBar::new(rehearsed.len() as u64).with_style(style) };
        let mut progress = Progress { bar, total: rehearsed.len(), rehearsed, last_line: None };
        progress.show();
        progress
    }

    /// Prints above the bar.
    pub fn aside(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }

    pub fn advance(&mut self) {
        if self.rehearsed.pop_front().is_some() {
            self.bar.inc(1);
            self.show();
        }
    }

    fn show(&mut self) {
        let left = self.rehearsed.iter().fold(Span::ZERO, |sum, case| sum + *case);
        let text = format!(
            "{} of {} done, about {} left",
            self.total - self.rehearsed.len(),
            self.total,
            HumanDuration(left.to_std())
        );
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
