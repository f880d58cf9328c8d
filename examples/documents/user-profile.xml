<?xml version="1.0" encoding="UTF-8"?>
<mcptt-user-profile xmlns="urn:3gpp:mcptt:user-profile:1.0" xmlns:cp="urn:ietf:params:xml:ns:common-policy"
                    XUI-URI="sip:engine-7@example.org" user-profile-index="0">
  <Status>true</Status>
  <Common>
    <MCPTTUserID><uri-entry>sip:engine-7@example.org</uri-entry></MCPTTUserID>
    <MissionCriticalOrganization>Example Fire Service</MissionCriticalOrganization>
  </Common>
  <OffNetwork>
    <MCPTTGroupInfo>
      <entry><uri-entry>sip:fire@example.org</uri-entry></entry>
    </MCPTTGroupInfo>
  </OffNetwork>
  <cp:ruleset>
    <cp:rule id="rights">
      <cp:actions>
        <allow-offnetwork>true</allow-offnetwork>
        <allow-emergency-group-call>true</allow-emergency-group-call>
        <allow-imminent-peril-call>true</allow-imminent-peril-call>
        <allow-off-network-group-call-change-to-emergency>true</allow-off-network-group-call-change-to-emergency>
        <allow-imminent-peril-change>true</allow-imminent-peril-change>
        <allow-cancel-group-emergency>false</allow-cancel-group-emergency>
        <allow-cancel-imminent-peril>true</allow-cancel-imminent-peril>
        <allow-private-call>true</allow-private-call>
        <allow-private-call-to-any-user>true</allow-private-call-to-any-user>
        <allow-automatic-commencement>true</allow-automatic-commencement>
        <allow-manual-commencement>true</allow-manual-commencement>
        <allow-emergency-private-call>true</allow-emergency-private-call>
        <allow-cancel-private-emergency-call>true</allow-cancel-private-emergency-call>
        <allow-activate-emergency-alert>true</allow-activate-emergency-alert>
        <allow-cancel-emergency-alert>true</allow-cancel-emergency-alert>
      </cp:actions>
    </cp:rule>
  </cp:ruleset>
</mcptt-user-profile>
