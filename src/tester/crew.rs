//! Several testers at one list of cases. The outcomes come in the order of the list.

use super::{Target, Tester, rehearse};
use crate::engine::{BenchError, Outcome, Session};
use crate::link::{self, Placement, diagnosis};
use crate::random::Seed;
use crate::script::Case;
use crate::spec::{Control, Device, LinkKind};
use crate::time::Span;
use std::cmp::Reverse;
use std::collections::VecDeque;
use std::num::NonZero;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, mpsc};

/// How many cases may be handed out beyond the first unfinished one: in virtual time, and on the wire.
const VIRTUAL_LEAD: usize = 256;
const WIRE_LEAD: usize = 5_000;
/// Cases that take longer on the wire are begun first, or the run would end with one of them alone.
const LONG: Span = Span::secs(5);

/// How a run is staffed.
#[derive(Clone, Copy)]
pub struct Crew {
    /// How many cases run at a time.
    pub workers: usize,
    pub placement: Placement,
    /// How often a case is run at most, while a busy host keeps it from a verdict.
    pub tries: u32,
}

impl Default for Crew {
    fn default() -> Crew {
        Crew { workers: 1, placement: Placement::Host, tries: Crew::TRIES }
    }
}

impl Crew {
    pub const TRIES: u32 = 5;

    /// The nearest to `asked` workers that the device allows, and why that is not what was asked for.
    ///
    /// It may enter a user namespace, which Linux allows only while the process has one thread.
    pub fn arrange(asked: Option<usize>, device: Option<&Device>) -> (Crew, Option<String>) {
        let (crew, one) =
            (|workers, placement| (Crew { workers, placement, ..Crew::default() }, None), Crew::default());
        let Some(device) = device else {
            let cores = || std::thread::available_parallelism().map_or(1, NonZero::get);
            return crew(asked.unwrap_or_else(cores), Placement::Host);
        };
        let workers = asked.unwrap_or(1);
        let obstacle = match (device.link, &device.control, &device.launch) {
            (LinkKind::Lockstep, Some(Control::Command(_)), _) => return crew(workers, Placement::Host),
            (LinkKind::Lockstep, ..) => "a control port leads to one device; name a `command` for more",
            (_, Some(Control::Manual), _) => "an operator works one device",
            (_, _, None) => "the device file has no `launch`, so the tester cannot start copies",
            // Addresses that this host lacks can only be meant for namespaces.
            _ if asked.is_none() && diagnosis::interface(device).is_ok() => return (one, None),
            _ => match link::gain_rights(device) {
                Ok(()) => return crew(workers, Placement::Isolated),
                Err(why) => return (one, Some(format!("running one copy, on this host's own network: {why}"))),
            },
        };
        (one, (workers > 1).then(|| format!("running one case at a time: {obstacle}")))
    }
}

/// A case and its seed, with its position in the list.
type Order<'a> = (usize, &'a Case, Seed);

enum Report {
    Done(usize, Box<Outcome>),
    Broken(BenchError),
    Panicked(Box<dyn std::any::Any + Send>),
}

/// What the workers share.
struct Shop<'a> {
    /// One that all take from, or one for each.
    queues: Vec<Mutex<mpsc::Receiver<Order<'a>>>>,
    is_closing: AtomicBool,
}

impl<'a> Shop<'a> {
    fn work(&self, number: usize, tester: &mut Tester, reports: &mpsc::Sender<Report>) -> Result<(), BenchError> {
        let next = || self.queues[number % self.queues.len()].lock().ok()?.recv().ok();
        while let Some((position, case, seed)) = next().filter(|_| !self.is_closing.load(Ordering::Relaxed)) {
            tester.seed = seed;
            // The receiver outlives the workers.
            let _ = reports.send(Report::Done(position, Box::new(tester.outcome(case))));
            tester.broken.clone().map_or(Ok(()), Err)?;
        }
        Ok(())
    }
}

/// Runs a worker, and reports whatever ends it early.
fn reporting<T>(reports: &mpsc::Sender<Report>, work: impl FnOnce() -> Result<T, BenchError>) -> Option<T> {
    let report = match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(value)) => return Some(value),
        Ok(Err(error)) => Report::Broken(error),
        Err(panic) => Report::Panicked(panic),
    };
    let _ = reports.send(report);
    None
}

impl Tester {
    /// Runs each job, a case with its seed and a tag, and hands the outcomes to `take` in the jobs' order.
    ///
    /// It ends early if `take` says so, or if the bench breaks: see `broken`. The cases that were finished
    /// by then are still handed over.
    pub(crate) fn run_all<'a, T, E>(
        &mut self,
        jobs: impl Iterator<Item = (&'a Case, Seed, T)>,
        mut take: impl FnMut(&'a Case, Outcome, T) -> Result<ControlFlow<()>, E>,
    ) -> Result<(), E> {
        let mut jobs = jobs.fuse();
        let first: Vec<_> = jobs.by_ref().take(self.crew.workers).collect();
        let (workers, jobs) = (first.len(), first.into_iter().chain(jobs));
        if workers > 1 {
            return self.run_side_by_side(workers, jobs, take);
        }
        for (case, seed, tag) in jobs {
            self.seed = seed;
            if take(case, self.outcome(case), tag)?.is_break() || self.broken.is_some() {
                break;
            }
        }
        Ok(())
    }

    fn run_side_by_side<'a, T, E>(
        &mut self,
        workers: usize,
        jobs: impl Iterator<Item = (&'a Case, Seed, T)>,
        take: impl FnMut(&'a Case, Outcome, T) -> Result<ControlFlow<()>, E>,
    ) -> Result<(), E> {
        let link = self.session().map(|session| session.device.link);
        let understudy = self.session().filter(|_| link == Some(LinkKind::Wire)).map(|session| {
            let mut like = Session::new(session.device.clone());
            (like.can_reset, like.can_configure) = (session.can_reset, session.can_configure);
            like
        });
        // A device in lockstep has a clock that runs on from case to case. For a run to repeat, each
        // copy must get the same cases again.
        let queues = (0..if link == Some(LinkKind::Lockstep) { workers } else { 1 }).map(|_| mpsc::channel());
        let (orders, queues) = queues.map(|(orders, queue)| (orders, Mutex::new(queue))).unzip();
        let (shop, (reports, reported)) = (&Shop { queues, is_closing: AtomicBool::new(false) }, mpsc::channel());
        let (hire, this) = (&self.hiring(), &mut *self);
        let (ending, others) = std::thread::scope(|scope| {
            let other = |number| {
                let reports = reports.clone();
                scope.spawn(move || {
                    let mut tester = reporting(&reports, hire)?;
                    reporting(&reports, || shop.work(number, &mut tester, &reports));
                    Some(tester.into_caveats())
                })
            };
            let others: Vec<_> = (1..workers).map(other).collect();
            scope.spawn(move || reporting(&reports, || shop.work(0, this, &reports)));
            let mut foreman = Foreman { shop, orders, reported, understudy, open: VecDeque::new(), first_open: 0 };
            let ending = foreman.lead(jobs, take);
            foreman.close();
            (ending, others.into_iter().filter_map(|other| other.join().ok().flatten()).flatten().collect::<Vec<_>>())
        });
        if let Target::Device(bench) = &mut self.target {
            others.iter().for_each(|caveat| bench.note(caveat));
        }
        ending.map(|broken| self.broken = broken)
    }
}

/// Hands the cases out, and puts the outcomes back in order.
struct Foreman<'s, 'a, T> {
    shop: &'s Shop<'a>,
    orders: Vec<mpsc::Sender<Order<'a>>>,
    reported: mpsc::Receiver<Report>,
    /// On the wire: a session to rehearse cases with.
    understudy: Option<Session>,
    open: VecDeque<(&'a Case, T, Option<Box<Outcome>>)>,
    first_open: usize,
}

impl<'a, T> Foreman<'_, 'a, T> {
    fn close(&mut self) {
        self.shop.is_closing.store(true, Ordering::Relaxed);
        self.orders.clear();
    }

    fn hand_out(&mut self, jobs: &mut impl Iterator<Item = (&'a Case, Seed, T)>) {
        let lead = if self.understudy.is_some() { WIRE_LEAD } else { VIRTUAL_LEAD };
        let mut orders = Vec::new();
        for (case, seed, tag) in jobs.take(lead - self.open.len()) {
            orders.push((self.first_open + self.open.len(), case, seed));
            self.open.push_back((case, tag, None));
        }
        if let Some(like) = &self.understudy {
            orders.sort_by_cached_key(|(_, case, _)| Reverse(rehearse(like, Span::ZERO, case).1.max(LONG)));
        }
        for order in orders {
            // The queues outlive the foreman.
            let _ = self.orders[order.0 % self.orders.len()].send(order);
        }
    }

    /// Gives the error that broke a bench, if one did.
    fn lead<E>(
        &mut self,
        mut jobs: impl Iterator<Item = (&'a Case, Seed, T)>,
        mut take: impl FnMut(&'a Case, Outcome, T) -> Result<ControlFlow<()>, E>,
    ) -> Result<Option<BenchError>, E> {
        let mut broken = None;
        loop {
            if broken.is_none() {
                self.hand_out(&mut jobs);
            }
            let report = if self.open.is_empty() && broken.is_none() { return Ok(None) } else { self.reported.recv() };
            let are_all_gone = report.is_err();
            match report {
                Ok(Report::Done(position, outcome)) => self.open[position - self.first_open].2 = Some(outcome),
                Ok(Report::Broken(error)) => {
                    broken.get_or_insert(error);
                    self.close();
                }
                Ok(Report::Panicked(panic)) => resume_unwind(panic),
                Err(_) => {}
            }
            while self.open.front().is_some_and(|(.., outcome)| outcome.is_some() || are_all_gone) {
                self.first_open += 1;
                if let Some((case, tag, Some(outcome))) = self.open.pop_front()
                    && take(case, *outcome, tag)?.is_break()
                {
                    return Ok(broken);
                }
            }
            if are_all_gone {
                return Ok(broken);
            }
        }
    }
}
