<OAI-PMH><ListRecords>
<record><header><identifier>info:ark/99999/a1</identifier></header><metadata>
<oai_dc:dc><dc:title>Mill</dc:title><dc:creator>Lee, Dana</dc:creator><dcterms:created>1985</dcterms:created><dc:identifier>oclc: 12</dc:identifier><dc:language>English</dc:language></oai_dc:dc>
</metadata></record>
<record><header status="deleted"><identifier>oai:a:2</identifier></header></record>
<resumptionToken>next</resumptionToken>
</ListRecords></OAI-PMH>
