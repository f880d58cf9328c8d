format: 1
id: mbms/peril
title: An imminent peril makes the bearer's ARP stronger and changes no other QoS
profiles: [mcptt-on-network]
tags: [mbms]
requirements: [arp-raised-for-peril, modify-names-bearer, modify-keeps-qos]
preamble:
  - use: mbms-call
steps:
  - use: mbms-raise
    with: { call_type: imminent_peril, configured: $imminent_peril_arp }
  # The ARP must stay raised.
  - expect: nothing
    for: 2s
