# repair-dump.pl DUMP FROM TO: replaces a URL prefix in every svn:externals value, with SVN::Dump.
use strict;
use warnings;
use SVN::Dump;

my ($file, $from, $to) = @ARGV;
my $dump = SVN::Dump->new({ file => $file });
binmode STDOUT;
while (my $record = $dump->next_record) {
    my $value = $record->type eq 'node' && $record->has_prop ? $record->get_property('svn:externals') : undef;
    $record->set_property('svn:externals', $value) if defined $value && $value =~ s/\Q$from\E/$to/g;
    print $record->as_string;
}
