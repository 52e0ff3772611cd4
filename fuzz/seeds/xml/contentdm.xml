<metadata>
  <record>
    <title>Ferry log</title>
    <subject>ferries; tolls</subject>
    <unmapped>Shelf 2</unmapped>
    <viewerURL>https://example.org/cdm/7</viewerURL>
    <cdmid>7</cdmid>
    <cdmfile>8.cpd</cdmfile>
    <structure>
      <page><pagetitle>Cover</pagetitle><pageptr>5</pageptr></page>
      <node>
        <nodetitle>May</nodetitle>
        <page><pagetitle>Page 1</pagetitle><pagetext>Rain.</pagetext><pagemetadata><date>1911</date></pagemetadata></page>
      </node>
    </structure>
  </record>
  <record><title>Ford</title><cdmaccess>ip:10.*</cdmaccess><cdmfile>9.jp2</cdmfile></record>
</metadata>
