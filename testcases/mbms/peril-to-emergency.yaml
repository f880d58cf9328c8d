format: 1
id: mbms/peril-to-emergency
title: From imminent peril to emergency the ARP gets no weaker
profiles: [mcptt-on-network]
tags: [mbms]
requirements: [arp-kept-for-emergency]
preamble:
  - use: mbms-call
  - use: mbms-raise
    with: { call_type: imminent_peril, configured: $imminent_peril_arp }
steps:
  - use: mbms-peril-to-emergency
