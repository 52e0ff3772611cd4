<mets>
  <dmdSec ID="part"><mdWrap MDTYPE="MODS"><xmlData><mods><titleInfo><title>Preface</title></titleInfo></mods></xmlData></mdWrap></dmdSec>
  <dmdSec ID="whole"><mdWrap MDTYPE="MODS"><xmlData><mods>
    <titleInfo><title>Ferries</title></titleInfo>
    <originInfo eventType="digitization"><publisher>Scan Shop</publisher><dateIssued>2019</dateIssued><dateCaptured>2020</dateCaptured></originInfo>
    <originInfo><publisher>Hale</publisher><dateIssued>1911</dateIssued></originInfo>
  </mods></xmlData></mdWrap></dmdSec>
  <fileSec><fileGrp></fileGrp></fileSec>
  <structMap TYPE="LOGICAL"><div DMDID="whole"><div DMDID="part"/></div></structMap>
</mets>
