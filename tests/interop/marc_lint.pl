# Prints MARC::Lint's complaints about the ISO 2709 on standard input: a line for each record,
# with a tab between its complaints.
use strict;
use warnings;

use MARC::File::USMARC;
use MARC::Lint;

binmode STDIN;
binmode STDOUT, ':encoding(UTF-8)';
local $/ = "\x1D";
my $lint = MARC::Lint->new;
while ( my $bytes = <STDIN> ) {
    my $record = MARC::File::USMARC->decode($bytes);
    $lint->check_record($record);
    print join( "\t", map { s/\s/ /gr } $record->warnings, $lint->warnings ), "\n";
}
