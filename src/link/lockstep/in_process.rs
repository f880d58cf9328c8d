//! A [`Stack`] in this process, as a device on the virtual link.

use super::{Answer, Driven, Incoming, Reply, Request, Stack, Trouble};
use crate::text::{inert, shortened};
use crate::time::Instant;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub struct InProcess<S> {
    pub(super) stack: S,
    /// Makes the stack anew. Without it a panic is our own, and is not caught.
    make: Option<Box<dyn Fn() -> S + Send>>,
    is_spent: bool,
}

impl<S: Stack> InProcess<S> {
    pub fn new(make: impl Fn() -> S + Send + 'static) -> InProcess<S> {
        InProcess { stack: make(), make: Some(Box::new(make)), is_spent: false }
    }

    pub fn trusted(stack: S) -> InProcess<S> {
        InProcess { stack, make: None, is_spent: false }
    }
}

fn call(stack: &mut impl Stack, now: Instant, request: Request) -> Answer {
    let (now, mut reply) = (now.since_epoch().to_std(), Reply::Done);
    match request {
        Request::Reset { seed, case } => reply = stack.reset(now, seed.0, case),
        Request::Act(action) => reply = stack.act(now, action),
        Request::Deliver(datagram) => stack.deliver(now, Incoming(datagram)),
        Request::Wake => stack.wake(now),
    }
    Answer { reply, sent: stack.take_sent(), wake: stack.next_wake().map(|time| Instant::after_epoch(time.into())) }
}

impl<S: Stack> Driven for InProcess<S> {
    fn step(&mut self, now: Instant, request: Request) -> Result<Answer, Trouble> {
        let Some(make) = &self.make else { return Ok(call(&mut self.stack, now, request)) };
        // What a panic leaves half done is never used again.
        let called = catch_unwind(AssertUnwindSafe(|| {
            if std::mem::take(&mut self.is_spent) {
                self.stack = make();
            }
            call(&mut self.stack, now, request)
        }));
        called.map_err(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Trouble::Crashed(format!("it panicked: {}", inert(&shortened(text.unwrap_or("(no message)"), 300))))
        })
    }

    fn abandon(&mut self) {
        self.is_spent = true;
    }
}
