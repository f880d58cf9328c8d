format: 1
fragment: mbms-restore
description: The emergency or imminent peril is cancelled, and the bearer gets its normal ARP back.
steps:
  - user: downgrade
  - expect: GAR MODIFY
    ies: { arp: $normal_arp }
  - expect_no: GAR MODIFY
    ies: { arp: { not: { one_of: [absent, $normal_arp] } } }
    for: 200ms
