<?xml version="1.0" encoding="UTF-8"?>
<metadata>
<title qualifier="officialtitle" xml:lang="en">Caf&#233; &amp; <![CDATA[Mill]]></title>
<creator qualifier="aut"><name>Lee, Dana</name><type>per</type></creator>
<?catchword {"fields":{"shelf":[{"content":"7"}]}}?>
</metadata>
