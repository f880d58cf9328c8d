//! All that is done to a device on the wire besides sending it datagrams: starting it, passing it
//! actions, noticing its death, and starting it again.

use super::control::{Channel, Said};
use super::process::{Output, Process};
use super::site::{Side, Site};
use super::socket::Interface;
use crate::engine::BenchError;
use crate::spec::{Action, Control, Device, Reply};
use crate::text::{inert, shortened};
use crate::time::{Instant, Span};
use std::task::{Context, Poll};
use tokio::runtime::Runtime;

/// How long a device or its adapter may take to reply to an action.
const REPLY_TIMEOUT: Span = Span::secs(10);
/// How long a launched device may take until it answers.
const STARTUP: Span = Span::secs(30);
/// How long an adapter that has told of a crash may still reply to the request that it was at.
const AFTERMATH: Span = Span::millis(300);

/// What the control channel brought, as `Channel::poll` gives it.
pub type Heard = Result<(Instant, Said), BenchError>;

pub enum News {
    /// With its time on the system's clock.
    Reply(Instant, Reply),
    Crashed(String),
}

pub struct Steering {
    control: Option<Control>,
    launch: Option<Vec<String>>,
    site: Option<Site>,
    output: Output,
    /// `None` after it broke; the next request opens it again.
    channel: Option<Channel>,
    process: Option<Process>,
    /// The action whose reply is awaited, and since when.
    due: Option<(Action, std::time::Instant)>,
    /// What became of the device, until the next reset.
    loss: Option<String>,
    /// Whether a reply may still come that a crash has overtaken.
    is_reply_owed: bool,
    /// The case that a reset names.
    pub case: Option<String>,
    /// False once an adapter has refused a reset that names the case: some take no field that they do not know.
    names_cases: bool,
    pub is_in_case: bool,
}

impl Steering {
    pub fn new(device: &Device, interface: Interface, site: Option<Site>, output: Output) -> Steering {
        let control = device.control.clone().map(|control| interface.scoped_control(control));
        let (channel, process, due, loss, case) = Default::default();
        let launch = device.launch.clone();
        Steering {
            control,
            launch,
            site,
            output,
            channel,
            process,
            due,
            loss,
            is_reply_owed: false,
            case,
            names_cases: true,
            is_in_case: false,
        }
    }

    pub fn enter(&self, side: Side) -> Result<(), BenchError> {
        self.site.as_ref().map_or(Ok(()), |site| site.enter(side))
    }

    /// Programs start on the device's host, and its control port is reached from there: it may be on `localhost`.
    fn on_devices_host<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, BenchError>) -> Result<T, BenchError> {
        self.enter(Side::Device)?;
        let outcome = work(self);
        self.enter(Side::Tester).and(outcome)
    }

    /// Starts the device, if that is ours to do, and opens the control channel if it is `needed`.
    pub fn start(&mut self, runtime: &Runtime, needs_control: bool) -> Result<(), BenchError> {
        self.on_devices_host(|this| {
            if let (Some(words), None) = (&this.launch, &this.process) {
                (this.channel, this.process) = (None, Some(Process::launched(words, &this.output)?));
                if matches!(this.control, Some(Control::Tcp(_) | Control::Command(_))) {
                    return this.await_answer(runtime).inspect_err(|_| this.process = None);
                }
            }
            if needs_control && this.channel.is_none() {
                this.channel = Some(Channel::open(this.control.as_ref())?);
            }
            Ok(())
        })
    }

    /// Asks for a reset until the answer is not an error: an adapter can be up before its device is.
    fn await_answer(&mut self, runtime: &Runtime) -> Result<(), BenchError> {
        let began = std::time::Instant::now();
        loop {
            let left = STARTUP - began.elapsed().into();
            let Err(error) = self.try_reset(runtime, left) else { return Ok(()) };
            if let Some(obituary) = self.obituary(Span::millis(20)) {
                return Err(BenchError(format!("the device that `launch` started never answered: {obituary}")));
            }
            if began.elapsed() > STARTUP.to_std() {
                let said = self.output.last_words();
                return Err(BenchError(format!("the launched device did not answer within {STARTUP}{said}\n{error}")));
            }
        }
    }

    fn try_reset(&mut self, runtime: &Runtime, patience: Span) -> Result<(), BenchError> {
        let mut channel = self.channel.take().map_or_else(|| Channel::open(self.control.as_ref()), Ok)?;
        channel.request(&Action::Reset, None, false)?;
        self.channel = Some(channel);
        match self.hear(runtime, patience) {
            Some(Ok((_, Said::Reply(Reply::Failed(error))))) => {
                Err(BenchError(format!("it could not do reset: {}", inert(&shortened(&error, 300)))))
            }
            Some(Ok((_, Said::Reply(_)))) => Ok(()),
            other => {
                self.channel = None;
                Err(other.and_then(Result::err).unwrap_or(BenchError("there was no reply to reset".to_owned())))
            }
        }
    }

    /// The processes on this host that the device's timing depends on.
    pub fn processes(&mut self) -> Vec<u32> {
        let launched = self.process.as_ref().map(Process::id);
        let answering = self.channel.as_mut().and_then(|channel| channel.process(launched.is_none()));
        launched.into_iter().chain(answering).collect()
    }

    pub fn owns_device(&self) -> bool {
        self.launch.is_some()
    }

    pub fn is_reply_due(&self) -> bool {
        self.due.is_some()
    }

    pub fn poll(&mut self, context: &mut Context) -> Poll<Heard> {
        let is_due = self.due.is_some();
        self.channel.as_mut().map_or(Poll::Pending, |channel| channel.poll(context, is_due))
    }

    fn hear(&mut self, runtime: &Runtime, patience: Span) -> Option<Heard> {
        let heard = std::future::poll_fn(|context| self.poll(context));
        runtime.block_on(async { tokio::time::timeout(patience.to_std(), heard).await.ok() })
    }

    /// Gets ready for a reset between two cases, and tells of a crash since the last. A broken channel
    /// is just opened again.
    pub fn start_afresh(&mut self, runtime: &Runtime) -> Result<Option<News>, BenchError> {
        let mut patience = if self.is_reply_owed && self.loss.is_some() { AFTERMATH } else { Span::ZERO };
        let (is_known, mut crash) = (self.loss.is_some(), None);
        for _ in 0..16 {
            let Some(heard) = self.hear(runtime, std::mem::take(&mut patience)) else { break };
            let is_unasked = matches!(heard, Ok((_, Said::Reply(_))));
            crash = crash.or(self.take(heard).or_else(|error| if is_unasked { Err(error) } else { Ok(None) })?);
        }
        Ok(crash.or(self.look(runtime)?).filter(|_| !is_known && self.case.is_some()))
    }

    /// Passes an action on, once the device is there. It says when, on the system's clock, and what is known at once.
    pub fn request(&mut self, action: &Action, runtime: &Runtime) -> Result<(Instant, Option<News>), BenchError> {
        match &self.loss {
            Some(loss) if self.owns_device() && *action != Action::Reset => {
                return Ok((Instant::system(), Some(News::Crashed(loss.clone()))));
            }
            _ => self.loss = None,
        }
        if self.channel.is_none() {
            self.start(runtime, true)?;
        }
        let mut channel = self.channel.take().ok_or_else(|| BenchError("the control channel is closed".to_owned()))?;
        let time = Instant::system();
        let known = match channel.request(action, self.named_case().as_deref(), self.is_in_case) {
            Ok(known) => known,
            Err(error) => return self.take(Err(error)).map(|news| (time, news)),
        };
        self.channel = Some(channel);
        self.due = known.is_none().then(|| (action.clone(), std::time::Instant::now()));
        Ok((time, known.map(|reply| News::Reply(time, reply))))
    }

    pub fn take(&mut self, heard: Heard) -> Result<Option<News>, BenchError> {
        match heard {
            Ok((_, Said::Reply(Reply::Failed(_) | Reply::Unsupported))) if self.is_named_reset_due() => {
                self.reset_unnamed()
            }
            Ok((time, Said::Reply(reply))) if self.due.take().is_some() => Ok(Some(News::Reply(time, reply))),
            Ok((_, Said::Reply(_))) if std::mem::take(&mut self.is_reply_owed) => Ok(None),
            Ok((_, Said::Reply(_))) => Err(self.give_up("it replied when nothing was asked".to_owned())),
            Ok((_, Said::Nothing)) => Ok(None),
            Ok((_, Said::Crashed(detail))) => Ok(Some(self.lose(detail))),
            Err(error) => {
                (self.channel, self.due, self.is_reply_owed) = (None, None, false);
                match self.obituary(Span::SECOND) {
                    Some(obituary) => Ok(Some(self.lose(obituary))),
                    None if self.loss.is_some() => Ok(None),
                    None => Err(error),
                }
            }
        }
    }

    fn named_case(&self) -> Option<String> {
        self.case.clone().filter(|_| self.names_cases)
    }

    fn is_named_reset_due(&self) -> bool {
        let is_adapter = matches!(self.control, Some(Control::Tcp(_) | Control::Command(_)));
        is_adapter && self.named_case().is_some() && matches!(self.due, Some((Action::Reset, _)))
    }

    fn reset_unnamed(&mut self) -> Result<Option<News>, BenchError> {
        self.names_cases = false;
        self.due = Some((Action::Reset, std::time::Instant::now()));
        match self.channel.as_mut().map(|channel| channel.request(&Action::Reset, None, self.is_in_case)) {
            Some(Err(error)) => self.take(Err(error)),
            _ => Ok(None),
        }
    }

    /// Looks for a device that has died or a reply that is overdue.
    pub fn look(&mut self, runtime: &Runtime) -> Result<Option<News>, BenchError> {
        if let Some(obituary) = self.obituary(Span::ZERO) {
            return Ok(Some(self.lose(obituary)));
        }
        let is_overdue = |(_, since): &&(_, std::time::Instant)| since.elapsed() > REPLY_TIMEOUT.to_std();
        let Some((action, _)) = self.due.as_ref().filter(is_overdue).filter(|_| self.control != Some(Control::Manual))
        else {
            return Ok(None);
        };
        let why = format!("no reply to {action} within {REPLY_TIMEOUT}");
        // We may be the ones who were held up, so the reply gets one more chance.
        match self.hear(runtime, Span::millis(100)) {
            Some(heard) => self.take(heard),
            None if self.owns_device() => Ok(Some(self.lose(format!("it hangs: {why}{}", self.output.last_words())))),
            None => Err(self.give_up(why)),
        }
    }

    fn obituary(&mut self, patience: Span) -> Option<String> {
        self.process.as_mut().and_then(|process| process.ends_within(patience).then(|| process.obituary()))
    }

    /// Ends a launched device, so that the next request starts it again.
    pub fn stop(&mut self) {
        if let Some(mut process) = self.process.take() {
            process.kill();
            (self.channel, self.is_reply_owed) = (None, false);
        }
    }

    fn lose(&mut self, detail: String) -> News {
        self.is_reply_owed |= self.due.take().is_some();
        self.stop();
        self.loss = Some(detail.clone());
        News::Crashed(detail)
    }

    fn give_up(&mut self, why: String) -> BenchError {
        (self.due, self.is_reply_owed) = (None, false);
        self.channel.take().map_or(BenchError(why.clone()), |channel| channel.broken(why))
    }
}
