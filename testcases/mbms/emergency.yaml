format: 1
id: mbms/emergency
title: An emergency makes the bearer's ARP stronger and changes no other QoS
profiles: [mcptt-on-network]
tags: [mbms]
requirements:
  [arp-raised-for-emergency, modify-names-bearer, modify-keeps-qos, bearer-request-complete, gar-complete,
   gar-features, diameter-well-formed]
preamble:
  - use: mbms-call
steps:
  - use: mbms-raise
  # The ARP must stay raised.
  - expect: nothing
    for: 2s
