format: 1
id: mbms/capabilities
title: The connection opens with a CER that offers MB2-C
description: The CER came before the case, so its time in the report is negative.
profiles: [mcptt-on-network]
tags: [mbms]
requirements: [diameter-capabilities]
steps:
  # The second number is the relay application, which stands for all.
  - expect: CER
    ies: { auth_application_id: { one_of: [16777335, 4294967295] } }
