format: 1
id: mbms/cancel-after-peril
title: An emergency that began as an imminent peril is cancelled straight to the normal ARP
profiles: [mcptt-on-network]
tags: [mbms]
requirements: [arp-no-step-to-peril, arp-restored]
preamble:
  - use: mbms-call
  - use: mbms-raise
    with: { call_type: imminent_peril, configured: $imminent_peril_arp }
  - use: mbms-peril-to-emergency
steps:
  - use: mbms-restore
