<collection><record>
<leader>00000nam a2200000 a 4500</leader>
<controlfield tag="008">850327s1985    txu           000 0 eng d</controlfield>
<datafield tag="100" ind1="1" ind2=" "><subfield code="a">Lee, Dana,</subfield><subfield code="e">author.</subfield></datafield>
<datafield tag="245" ind1="1" ind2="0"><subfield code="a">Mill :</subfield><subfield code="b">a study /</subfield></datafield>
</record></collection>
