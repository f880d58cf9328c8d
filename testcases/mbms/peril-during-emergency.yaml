format: 1
id: mbms/peril-during-emergency
title: An imminent peril request during an emergency does not weaken the ARP
profiles: [mcptt-on-network]
tags: [mbms]
requirements: [arp-no-step-to-peril]
preamble:
  - use: mbms-call
  # By way of an imminent peril, so that its ARP is known.
  - use: mbms-raise
    with: { call_type: imminent_peril, configured: $imminent_peril_arp }
  - use: mbms-peril-to-emergency
steps:
  - user: upgrade
    call_type: imminent_peril
  - expect: nothing
    for: 1s
