<dim:dim xmlns:dim="http://www.dspace.org/xmlns/dspace/dim">
  <dim:field mdschema="dc" element="title">Ferry</dim:field>
  <dim:field mdschema="dc" element="contributor" qualifier="advisor">Lee, Dana</dim:field>
  <dim:field mdschema="dc" element="description" qualifier="provenance">Submitted by Tom Hale</dim:field>
</dim:dim>
