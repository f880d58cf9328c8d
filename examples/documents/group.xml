<?xml version="1.0" encoding="UTF-8"?>
<group xmlns="urn:oma:xml:poc:list-service" xmlns:info="urn:3gpp:ns:mcpttGroupInfo:1.0"
       xmlns:cp="urn:ietf:params:xml:ns:common-policy">
  <list-service uri="sip:fire@example.org">
    <display-name xml:lang="en">Fire ground</display-name>
    <list>
      <entry uri="sip:engine-7@example.org"><info:user-priority>2</info:user-priority></entry>
      <entry uri="sip:ladder-2@example.org"><info:user-priority>2</info:user-priority></entry>
      <entry uri="sip:chief@example.org"><info:user-priority>9</info:user-priority></entry>
      <entry uri="sip:deputy@example.org"><info:user-priority>6</info:user-priority></entry>
    </list>
    <cp:ruleset>
      <cp:rule id="everyone">
        <cp:conditions><is-list-member/></cp:conditions>
        <cp:actions>
          <info:allow-MCPTT-emergency-call>true</info:allow-MCPTT-emergency-call>
          <info:allow-imminent-peril-call>true</info:allow-imminent-peril-call>
          <info:allow-MCPTT-emergency-alert>true</info:allow-MCPTT-emergency-alert>
        </cp:actions>
      </cp:rule>
    </cp:ruleset>
    <info:off-network-ProSe-layer-2-group-id>00A1B2</info:off-network-ProSe-layer-2-group-id>
    <info:off-network-IP-multicast-address>239.255.0.9</info:off-network-IP-multicast-address>
    <info:off-network-maximum-duration>PT20M</info:off-network-maximum-duration>
    <info:off-network-in-progress-emergency-state-cancellation-timeout>PT2M</info:off-network-in-progress-emergency-state-cancellation-timeout>
    <info:off-network-in-progress-imminent-peril-state-cancellation-timeout>PT90S</info:off-network-in-progress-imminent-peril-state-cancellation-timeout>
    <info:off-network-hang-timer>PT4M</info:off-network-hang-timer>
    <info:off-network-queue-usage>true</info:off-network-queue-usage>
  </list-service>
</group>
