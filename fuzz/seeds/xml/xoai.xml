<metadata xmlns="http://www.lyncode.com/xoai">
  <element name="dc">
    <element name="title"><element name="none"><field name="value">Ferry</field></element></element>
    <element name="contributor"><element name="advisor"><element name="none"><field name="value">Lee, Dana</field></element></element></element>
    <element name="description"><element name="provenance"><element name="none"><field name="value">Submitted by Tom Hale</field></element></element></element>
  </element>
</metadata>
