format: 1
id: mbms/emergency-cancelled
title: Cancelling an emergency restores the normal ARP
profiles: [mcptt-on-network]
tags: [mbms]
requirements: [arp-restored]
preamble:
  - use: mbms-call
  - use: mbms-raise
steps:
  - use: mbms-restore
