//! A namespace belongs to a thread, and to the sockets and processes that the thread makes while it is there.

use super::Side;
use super::netlink::Netlink;
use crate::engine::BenchError;
use crate::spec::Device;
use crate::time::Span;
use nix::errno::Errno;
use nix::net::if_::InterfaceFlags;
use nix::sched::{CloneFlags, setns, unshare};
use std::fs::{self, File};
use std::io;
use std::net::{Ipv6Addr, SocketAddrV6, UdpSocket};

const LOOPBACK: u32 = 1;
/// The two ends of the veth pair. With one number for both, Linux takes a second to notice the link.
const ENDS: [u32; 2] = [100, 101];

/// Two hosts on one link, with the device file's addresses. Loopback addresses, or one for both, make it one host.
pub struct Site {
    tester: File,
    device: File,
    /// The link lasts as long as the namespaces of both its ends.
    _far_end: File,
}

/// Gets this process the right to make sites: as it is, or else in a user namespace, where it keeps its user.
/// Linux allows the second only to a process with one thread.
pub fn gain_rights(device: &Device) -> Result<(), BenchError> {
    if Site::new(device).is_ok() {
        return Ok(());
    }
    let (user, group) = (nix::unistd::geteuid(), nix::unistd::getegid());
    // A thread that has been joined can still count for a moment.
    let mut entered = Err(Errno::EINVAL);
    retry(|| (entered = unshare(CloneFlags::CLONE_NEWUSER), entered != Err(Errno::EINVAL)).1);
    let mapped = entered.map_err(io::Error::from).and_then(|()| {
        fs::write("/proc/self/setgroups", "deny")?;
        fs::write("/proc/self/uid_map", format!("{user} {user} 1"))?;
        fs::write("/proc/self/gid_map", format!("{group} {group} 1"))
    });
    mapped.map_err(|error| {
        BenchError(format!(
            "cannot make a user namespace: {error}; a container's seccomp profile, AppArmor or the sysctl \
             user.max_user_namespaces can forbid that"
        ))
    })?;
    Site::new(device).map(drop)
}

/// Tries for about two seconds.
fn retry(mut succeeds: impl FnMut() -> bool) -> bool {
    (0..400).any(|_| succeeds() || (std::thread::sleep(Span::millis(5).to_std()), false).1)
}

fn new_host() -> io::Result<(File, Netlink)> {
    unshare(CloneFlags::CLONE_NEWNET)?;
    // A link-local address of the kernel's choosing would come into use a second later, in mid-case.
    let _ = fs::write("/proc/sys/net/ipv6/conf/default/addr_gen_mode", "1");
    let mut netlink = Netlink::open()?;
    netlink.set_up(LOOPBACK)?;
    Ok((File::open("/proc/thread-self/ns/net")?, netlink))
}

fn carries_multicast(name: &str, index: u32, is_v6: bool) -> bool {
    let mut interfaces = nix::ifaddrs::getifaddrs().into_iter().flatten();
    let all_nodes = SocketAddrV6::new(Ipv6Addr::new(0xff02, 0, 0, 0, 0, 0, 0, 1), 9, 0, index);
    interfaces.any(|it| it.interface_name == name && it.flags.contains(InterfaceFlags::IFF_RUNNING))
        && (!is_v6 || UdpSocket::bind("[::]:0").and_then(|socket| socket.connect(all_nodes)).is_ok())
}

impl Site {
    pub fn new(device: &Device) -> Result<Site, BenchError> {
        // On a thread of its own, so that a failure leaves the caller where it was.
        let built = std::thread::scope(|scope| scope.spawn(|| Site::build(device)).join());
        let built = built.unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        built.map_err(|error| BenchError(format!("cannot make a network namespace with a link in it: {error}")))
    }

    fn build(device: &Device) -> io::Result<Site> {
        let (far, mut far_netlink) = new_host()?;
        if device.address.is_loopback() || device.tester.is_loopback() {
            far_netlink.add_default_route(LOOPBACK, device.address)?;
            return Ok(Site { tester: far.try_clone()?, device: far.try_clone()?, _far_end: far });
        }
        let name = device.zone.as_deref().unwrap_or("eth0");
        let (near, mut netlink) = new_host()?;
        netlink.add_veth(name, ENDS, &far)?;
        netlink.set_up(ENDS[0]).and(far_netlink.set_up(ENDS[1]))?;
        let is_one_host = device.address == device.tester;
        let hosts = [(&near, netlink, ENDS[0], device.tester), (&far, far_netlink, ENDS[1], device.address)];
        for (host, mut netlink, index, address) in hosts.into_iter().take(if is_one_host { 1 } else { 2 }) {
            netlink.add_address(index, address)?;
            netlink.add_default_route(index, address)?;
            setns(host, CloneFlags::CLONE_NEWNET)?;
            if !retry(|| carries_multicast(name, index, address.is_ipv6())) {
                return Err(io::Error::other("the link did not come up"));
            }
        }
        let device = if is_one_host { near.try_clone()? } else { far.try_clone()? };
        Ok(Site { tester: near, device, _far_end: far })
    }

    /// Moves the calling thread.
    pub fn enter(&self, side: Side) -> Result<(), BenchError> {
        let host = match side {
            Side::Tester => &self.tester,
            Side::Device => &self.device,
        };
        setns(host, CloneFlags::CLONE_NEWNET).map_err(|error| BenchError(format!("cannot enter a namespace: {error}")))
    }
}
