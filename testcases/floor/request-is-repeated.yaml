format: 1
id: floor/request-is-repeated
title: The same Floor Request is sent C201 times, T201 apart, before Floor Taken
profiles: [mcptt, mcptt-priority-id]
tags: [floor]
requirements: [floor-request-repeated]
preamble:
  - use: floor-join
steps:
  - use: request-floor
  - use: floor-repeats
