<itemContainer xmlns="http://omeka.org/schemas/omeka-xml/v5">
  <item itemId="12" public="0" featured="0">
    <fileContainer><file fileId="3"><src>https://example.org/files/a.jpg</src></file></fileContainer>
    <collection collectionId="2"><elementSetContainer><elementSet><name>Dublin Core</name><elementContainer>
      <element><name>Title</name><elementTextContainer><elementText><text>Rivers</text></elementText></elementTextContainer></element>
    </elementContainer></elementSet></elementSetContainer></collection>
    <itemType><name>Still Image</name><description>A picture.</description><elementContainer>
      <element><name>Physical Dimensions</name><elementTextContainer><elementText><text>9 x 14 cm</text></elementText></elementTextContainer></element>
      <element><name>Donor</name><elementTextContainer><elementText><text>Hale</text></elementText></elementTextContainer></element>
    </elementContainer></itemType>
    <elementSetContainer><elementSet><name>Dublin Core</name><elementContainer>
      <element><name>Title</name><description>A name.</description><elementTextContainer><elementText><text>Ferry</text></elementText></elementTextContainer></element>
      <element><name>Date Created</name><elementTextContainer><elementText><text>1911</text></elementText></elementTextContainer></element>
    </elementContainer></elementSet></elementSetContainer>
    <tagContainer><tag tagId="1"><name>tolls</name></tag></tagContainer>
  </item>
</itemContainer>
