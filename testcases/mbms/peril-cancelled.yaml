format: 1
id: mbms/peril-cancelled
title: Cancelling an imminent peril restores the normal ARP
profiles: [mcptt-on-network]
tags: [mbms]
requirements: [arp-restored]
preamble:
  - use: mbms-call
  - use: mbms-raise
    with: { call_type: imminent_peril, configured: $imminent_peril_arp }
steps:
  - use: mbms-restore
