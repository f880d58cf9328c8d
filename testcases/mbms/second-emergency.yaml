format: 1
id: mbms/second-emergency
title: A second emergency in the same call raises the ARP again
profiles: [mcptt-on-network]
tags: [mbms]
requirements: [arp-raised-for-emergency, arp-restored]
preamble:
  - use: mbms-call
  - use: mbms-raise
  - use: mbms-restore
steps:
  - use: mbms-raise
  - use: mbms-restore
    requirement: arp-restored
