//! The reference UE as a device of its own: real sockets, real time, and a control port.

use super::control::LONGEST_LINE;
use super::socket::{Endpoint, Interface, Port, Sender, longest_nap};
use crate::engine::{BenchError, Stamped};
use crate::spec::{Action, Control, Device, Reply};
use crate::time::{Instant, Span};
use crate::ue::Ue;
use crate::wire::{Route, Signalling};
use std::task::Poll;
use tokio::io::{AsyncBufReadExt, AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, BufReader};
use tokio::net::TcpListener;
use tokio::sync::{mpsc, oneshot};

type Request = (Action, oneshot::Sender<Reply>);

/// Runs until it is stopped. Without `control.tcp` it takes its actions from standard input, as a
/// `control.command` does, and ends when that closes. `ready` is called once the sockets are open.
pub fn serve(device: &Device, mut ue: Ue, ready: impl FnOnce()) -> Result<(), BenchError> {
    let runtime = super::runtime()?;
    let ending = runtime.block_on(async {
        let interface = Interface::of_device(device)?;
        let (mut ports, mut attachment) = match device.codec().signalling() {
            Signalling::OnNetwork => (Vec::new(), Some(Attachment::open(interface, device, &mut ue)?)),
            Signalling::OffNetwork => (vec![Port::for_ue(interface, device, device.port)?], None),
        };
        let mut sender = Sender::open(interface)?;
        let (requests, mut asked) = mpsc::channel::<Request>(16);
        if let Some(Control::Tcp(address)) = device.control {
            let listener = TcpListener::bind(interface.scoped(address)).await;
            let listener = listener.map_err(|error| BenchError(format!("cannot listen on {address}: {error}")))?;
            tokio::spawn(accept(listener, requests));
        } else {
            tokio::spawn(converse(tokio::io::stdin(), tokio::io::stdout(), requests));
        }
        ready();
        loop {
            let nap = ue.deadline().map_or(longest_nap(), |deadline| (deadline - Instant::system()).min(longest_nap()));
            let nap = if attachment.is_some() { nap.min(Endpoint::NAP) } else { nap };
            let woken = std::future::poll_fn(|context| match asked.poll_recv(context) {
                Poll::Ready(request) => Poll::Ready(Some(request)),
                Poll::Pending if ports.iter().any(|port| port.is_readable(context)) => Poll::Ready(None),
                Poll::Pending => Poll::Pending,
            });
            let request = tokio::time::timeout(nap.to_std(), woken).await.ok().flatten();
            // Datagrams that came before the action go first.
            let mut arrived = Vec::new();
            for port in &mut ports {
                port.receive(&mut arrived)?;
            }
            arrived.extend(attachment.iter_mut().flat_map(|attachment| attachment.receive(&mut ue, request.is_some())));
            arrived.sort_by_key(|stamped| stamped.datagram.time);
            for stamped in arrived.iter().filter(|stamped| stamped.datagram.source != sender.local) {
                ue.receive(&stamped.datagram, stamped.datagram.time);
            }
            ue.advance(Instant::system());
            let answer = match request {
                Some(None) => return Ok(()),
                Some(Some((action, answer))) => {
                    ue.act(&action, Instant::system());
                    Some((answer, ue.reply_to(&action)))
                }
                None => None,
            };
            let wanted = ue.media_ports();
            ports.retain(|port| port.number == device.port || wanted.contains(&port.number));
            for number in wanted {
                if ports.iter().all(|port| port.number != number) {
                    // A peer's SDP can name a port that cannot be opened. The call goes on without it.
                    ports.extend(Port::for_ue(interface, device, number).ok());
                }
            }
            for datagram in ue.take_datagrams() {
                // A handset that cannot reach someone carries on, and so does this.
                let route = Route { transport: datagram.transport, remote: datagram.destination };
                let sent = match &mut attachment {
                    Some(attachment) => attachment.endpoint.send(route, datagram.payload),
                    None => sender.send(datagram.destination, datagram.ttl, datagram.payload),
                };
                if let Err(error) = sent {
                    eprintln!("{error}");
                }
            }
            if let Some((answer, reply)) = answer {
                let _ = answer.send(reply);
            }
            tokio::task::yield_now().await;
        }
    });
    // A read of standard input cannot be cancelled, so it is not waited for.
    runtime.shutdown_background();
    ending
}

/// An on-network device's way to the tester, which may start later than it, or start again.
struct Attachment {
    endpoint: Endpoint,
    route: Route,
    tried_at: Instant,
}

impl Attachment {
    const RETRY: Span = Span::millis(100);

    fn open(interface: Interface, device: &Device, ue: &mut Ue) -> Result<Attachment, BenchError> {
        let endpoint = Endpoint::open(interface, 0, true, device.tester, device.timing.response)?;
        let route = ue.bind(endpoint.local).ok_or_else(|| BenchError("this is no on-network device".to_owned()))?;
        Ok(Attachment { endpoint, route, tried_at: Instant::EPOCH })
    }

    /// `is_needed`: an action is waiting, so a missing connection is tried at once.
    fn receive(&mut self, ue: &mut Ue, is_needed: bool) -> Vec<Stamped> {
        let (arrived, now) = (self.endpoint.receive(Instant::NEVER), Instant::system());
        let is_due = is_needed || now - self.tried_at > Attachment::RETRY;
        if is_due && arrived.is_empty() && !self.endpoint.is_open(self.route) {
            self.tried_at = now;
            if self.endpoint.connect(self.route.remote).is_ok() {
                ue.connect(now);
            }
        }
        arrived
    }
}

async fn accept(listener: TcpListener, requests: mpsc::Sender<Request>) {
    loop {
        match listener.accept().await {
            Ok((stream, _)) => {
                let _ = stream.set_nodelay(true);
                let (input, output) = stream.into_split();
                tokio::spawn(converse(input, output, requests.clone()));
            }
            Err(_) => tokio::time::sleep(std::time::Duration::from_millis(100)).await,
        }
    }
}

/// Answers requests until the other end closes or sends an endless line.
async fn converse(
    input: impl AsyncRead + Unpin,
    mut output: impl AsyncWrite + Unpin,
    requests: mpsc::Sender<Request>,
) -> Option<()> {
    let mut input = BufReader::new(input);
    loop {
        let mut line = Vec::new();
        let length = (&mut input).take(LONGEST_LINE as u64).read_until(b'\n', &mut line).await.ok()?;
        if length == 0 || length == LONGEST_LINE {
            return None;
        }
        let reply = match serde_json::from_slice::<Action>(&line) {
            _ if line.trim_ascii().is_empty() => continue,
            Ok(action) => {
                let (answer, answered) = oneshot::channel();
                requests.send((action, answer)).await.ok()?;
                answered.await.ok()?
            }
            Err(error) if error.to_string().starts_with("unknown variant") => Reply::Unsupported,
            Err(error) => Reply::Failed(format!("bad request: {error}")),
        };
        output.write_all((serde_json::to_string(&reply).ok()? + "\n").as_bytes()).await.ok()?;
        output.flush().await.ok()?;
    }
}
