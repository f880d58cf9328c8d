# An MCPTT server on this host. The tester is its BM-SC, on TCP port 3868.
format: 1
name: Reference server
profile: mcptt-on-network
supports: [mbms]
address: 127.0.0.2
tester: { address: 127.0.0.1 }
group: { id: "sip:fire@example.org" }
# mbms:
#   tmgi: 00000100f110                     # needed only if several bearers could be the group's
#   arp: { normal: 9/1/0, imminent_peril: 5/0/0, emergency: 2/0/1 }   # to demand exact values
control: { tcp: "127.0.0.2:18811" }
