//! Several searches side by side, as one.

use super::report::{Explored, Found};
use super::search::{Limits, Search};
use super::target::{Reference, Target};
use std::collections::BTreeSet;
use std::{panic, thread};

/// Explores until the limits are reached, or `tell`, which is given each new failure, says to stop.
pub fn explore(target: &mut Target, limits: &Limits, tell: &mut dyn FnMut(Found) -> bool) -> Result<Explored, String> {
    let others = match target {
        Target::Reference(reference) => vec![reference.clone(); limits.jobs - 1],
        Target::Device(_) => Vec::new(),
    };
    let aside = |job: usize, reference: Reference| {
        let (mut all, mut target) = (Vec::new(), Target::Reference(reference));
        let mut keep = |found| {
            all.push(found);
            true
        };
        let Search { explored, reached, known, .. } = Search::complete(&mut target, limits, job, &mut keep)?;
        Ok::<_, String>((all, explored, reached, known))
    };
    // The searches know nothing of each other's failures, and a case can be written only once.
    let (mut ids, mut is_wanted) = (BTreeSet::new(), true);
    let mut tell_once = |found: Found| {
        if is_wanted && (ids.insert(found.case.id.clone()) || limits.jobs == 1) {
            is_wanted = tell(found);
        }
        is_wanted
    };
    thread::scope(|scope| {
        let jobs: Vec<_> =
            (1..).zip(others).map(|(job, reference)| scope.spawn(move || aside(job, reference))).collect();
        let mut search = Search::complete(target, limits, 0, &mut tell_once)?;
        for job in jobs {
            let (all, explored, reached, known) = job.join().unwrap_or_else(|cause| panic::resume_unwind(cause))?;
            search.explored.add(explored);
            search.reached.merge(reached);
            search.known.merge(known);
            for found in all {
                (search.tell)(found);
                search.explored.failures += 1;
            }
        }
        Ok::<_, String>(search.conclude())
    })
    .map(|explored| match limits.jobs {
        1 => explored,
        _ => Explored { failures: ids.len() as u64, ..explored },
    })
}
