<modsCollection><mods>
<titleInfo><nonSort>The </nonSort><title>Mill</title><subTitle>a study</subTitle></titleInfo>
<name type="personal"><namePart type="family">Lee</namePart><namePart type="given">Dana</namePart><role><roleTerm type="code">aut</roleTerm></role></name>
<originInfo><publisher>Valley Press</publisher><place><placeTerm>Denton</placeTerm></place><dateCreated point="start">1985</dateCreated><dateCreated point="end">1990</dateCreated></originInfo>
<subject authority="lcsh"><topic>Mills</topic><geographic>Texas</geographic></subject>
<relatedItem type="host"><titleInfo><title>Mills</title></titleInfo></relatedItem>
</mods></modsCollection>
