#!/bin/sh
# Runs two shell commands on two hosts joined by a veth pair, with no root and no real network.
#
#   veth.sh 'mcxtest ue --device ipv4.yaml' 'mcxtest run --device ipv4.yaml'
#
# The first command runs on the device's host (192.0.2.2, 2001:db8::2, interface `device`), and the
# second, once the first has opened a UDP port, on the tester's (192.0.2.1, 2001:db8::1, interface
# `tester`). The exit code is the second's. It needs Linux, iproute2 and util-linux.
set -eu
PATH=$PATH:/usr/sbin:/sbin

# A process namespace of its own ends everything that the commands leave running.
[ -n "${VETH_INSIDE:-}" ] || VETH_INSIDE=1 exec unshare -rnpf --mount-proc --kill-child sh "$0" "$@"

await() {
    tries=0
    until "$@"; do
        tries=$((tries + 1))
        [ $tries -lt 1000 ] || { echo "veth.sh: gave up waiting for: $*" >&2; exit 2; }
        sleep 0.01
    done
}

unshare -n sleep 1000000 &
DEVICE_HOST=$!
export DEVICE_HOST
has_own_network() { [ "$(readlink /proc/$DEVICE_HOST/ns/net)" != "$(readlink /proc/$$/ns/net)" ]; }
await has_own_network
there() { nsenter -n -t $DEVICE_HOST "$@"; }

ip link add name tester type veth peer name device netns $DEVICE_HOST
for side in "env tester 1" "there device 2"; do
    set -- "$1" "$2" $side
    $3 ip link set lo up
    $3 ip address add "192.0.2.$5/24" dev "$4"
    $3 ip address add "2001:db8::$5/64" dev "$4" nodad
    $3 ip link set "$4" up
done
# The kernel adds the IPv6 multicast route only once it has noticed the link.
routes_multicast() { "$1" ip -6 route show table local | grep -q 'ff00::/8'; }
await routes_multicast env
await routes_multicast there

there sh -c "$1" &
device=$!
is_listening() { [ -n "$(there ss -Huln)" ] || ! kill -0 $device 2>/dev/null; }
await is_listening
sh -c "$2"
